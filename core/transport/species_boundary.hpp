#pragma once

#include "seamflow/transport/network.hpp"

namespace seamflow {

/// The condition of one species on each piece of the outer boundary: first the free flow's owned boundary
/// faces, then the medium's facets. A piece's given value follows the nodes in the vector that all flux maps
/// apply to.
class SpeciesBoundary {
public:
    /// Collective.
    SpeciesBoundary(const Network& network, const SpeciesCase& setup, Log& log);

    struct Piece {
        SpeciesCondition::Kind kind = SpeciesCondition::Kind::open;
        const Field* value = nullptr;  ///< null on the interface
        Vec3 point;
        double area = 0;
        bool is_wall = false;  ///< no fluid can cross it
        Index column = none;
    };

    const Piece& of_facet(Index facet) const { return pieces_[first_facet_ + facet]; }
    const Piece& of(const Passage& passage) const {
        return passage.kind == Passage::Kind::facet ? of_facet(passage.index) : pieces_[passage.index];
    }
    Index columns() const { return first_column_ + count(pieces_); }

    /// Writes each piece's value, or its whole flux over the capacity, to its column.
    void evaluate(double time, std::vector<double>& values) const;

private:
    void add_free_flow(const Discretization& parts, Log& log);
    void add_medium(const Discretization& parts, Log& log);
    void add(const SpeciesCondition* condition, const Field& initial, const Vec3& point, double area,
             bool is_wall);

    const SpeciesCase& setup_;
    Index first_column_;
    Index first_facet_ = 0;
    std::vector<Piece> pieces_;
};

}  // namespace seamflow
