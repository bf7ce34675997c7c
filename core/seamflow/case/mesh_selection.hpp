// The cells and faces of a mesh as selections see them.
#pragma once

#include <map>

#include "seamflow/case/selection.hpp"
#include "seamflow/mesh/mesh.hpp"

namespace seamflow {

/// Which of the groups that some selections name a cell or a face is in. They must outlive it.
template <class Member>
class Memberships {
public:
    Memberships(const std::map<std::string, std::vector<Member>>& groups,
                const std::vector<Selection>& selections) {
        for (const Selection& selection : selections) {
            if (selection.kind == Selection::Kind::group) {
                for (const Member& member : groups.at(selection.name)) {
                    names_.emplace(member, selection.name);
                }
            }
        }
    }

    std::vector<std::string_view> of(const Member& member) const {
        std::vector<std::string_view> names;
        for (auto [entry, end] = names_.equal_range(member); entry != end; ++entry) {
            names.push_back(entry->second);
        }
        return names;
    }

private:
    std::multimap<Member, std::string_view> names_;
};

/// Along each axis, of a cell that has this face and this thickness behind it.
Vec3 widths_behind(const Polygon& face, double thickness);

class FaceCandidates {
public:
    /// The sides are those of `bounds`.
    FaceCandidates(const Mesh& mesh, const Box& bounds, const std::vector<Selection>& selections);

    /// Whether an inactive cell lies beyond it. Nothing selects such a face.
    bool is_sealed(Index face) const;

    /// `centre` is the face's, or its original's if it is a periodic image.
    Candidate at(Index face, const Vec3& centre) const;

private:
    const Mesh& mesh_;
    Box bounds_;
    Memberships<FaceName> groups_;
    std::vector<FaceName> sealed_;  ///< sorted
};

}  // namespace seamflow
