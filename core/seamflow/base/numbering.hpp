#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "seamflow/base/index.hpp"

namespace seamflow {

/// What an unknown is; its row holds the momentum balance for a velocity and the mass balance for a pressure.
enum class UnknownKind : std::uint8_t {
    velocity_x,
    velocity_y,
    velocity_z,
    free_flow_pressure,
    porous_pressure,
    darcy_velocity,  ///< a component of a porous cell's, with Forchheimer's law; its row defines it
    concentration    ///< to a linear solver, each further scalar of a system has the next value
};

inline bool is_scalar(UnknownKind kind) {
    return kind >= UnknownKind::concentration;
}

inline bool is_porous(UnknownKind kind) {
    return kind == UnknownKind::porous_pressure || kind == UnknownKind::darcy_velocity;
}

inline UnknownKind velocity_along(int axis) {
    return static_cast<UnknownKind>(axis);
}
/// Of the free flow.
inline bool is_velocity(UnknownKind kind) {
    return kind <= UnknownKind::velocity_z;
}

/// Gives local indices to the unknowns that one rank sees: first those it owns, then *ghosts*, which other
/// ranks own. An unknown is named by its kind and a key, such as its cell's.
class Numbering {
public:
    /// All owned unknowns must be added before the first ghost.
    Index add_owned(UnknownKind kind, Key key);

    /// The index of a ghost, which is added if it is new.
    Index ghost(UnknownKind kind, Key key);

    Index owned() const { return size() - static_cast<Index>(ghosts_.size()); }
    Index size() const { return count(names_); }
    UnknownKind kind(Index unknown) const { return static_cast<UnknownKind>(names_[unknown] & (kinds - 1)); }
    Key key(Index unknown) const { return names_[unknown] / kinds; }

    /// Kind and key in one number, for each unknown.
    const std::vector<Key>& names() const { return names_; }

private:
    static constexpr Key kinds = 8;
    static Key name(UnknownKind kind, Key key) { return key * kinds + static_cast<Key>(kind); }

    std::vector<Key> names_;
    std::unordered_map<Key, Index> ghosts_;
};

}  // namespace seamflow
