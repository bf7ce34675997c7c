#pragma once

#include <map>
#include <span>
#include <vector>

#include "seamflow/model/domain/domain.hpp"
#include "seamflow/model/flow/darcy_flow.hpp"

namespace seamflow {

/// 1/m: what a Darcy flux mu v through a facet of the interface meets on its way to the cell's centre,
/// d / n.K n. `least_depth` is the least d, over the facet's size.
double facet_resistance(const PorousDomain& medium, Index facet, double least_depth);

/// The pressure on the interface as an unknown of each of the free flow's faces there, for when several
/// cells of the medium lie under one of them. It is linear along each face,
///
///     P(x) = P_F + G_F . (x - x_F),
///
/// with the slope G_F from the neighbouring faces; steps in P would pump fluid through a fine bed. The porous
/// scheme takes P as a given value, so each facet passes as much as its own permeability lets it.
class Mortar {
public:
    /// Numbers the owned unknowns.
    Mortar(const Domain& whole, Numbering& numbering);

    /// Collective.
    void connect(Numbering& numbering);

    /// The faces of the interface whose rows this rank has, in the order of those.
    const std::vector<Index>& owned_faces() const { return owned_faces_; }
    Index unknown(Index face) const { return unknowns_[face]; }

    /// Sets, for each facet, P where the porous scheme wants it.
    void write_facet_values(std::span<const double> state, Dependents& values) const;

    /// Sets, for each overlap, mu v times its area, into the medium. `darcy` must have the facets' values.
    void write_darcy_fluxes(std::span<const double> state, const DarcyFlow& darcy,
                            std::span<const double> resistances, Dependents& fluxes) const;

private:
    struct Neighbour {
        Index unknown;
        Vec3 weight;
    };

    Index unknown_of(Key face, Numbering& numbering) const;
    double covered_area(Index facet) const;

    /// Adds `factor` times P, at `shift` from the overlap's centre, to the open item of `sum`.
    void add_pressure(std::span<const double> state, Index overlap, const Vec3& shift, double factor,
                      Dependents& sum) const;

    const Domain& whole_;
    const PorousDomain& medium_;
    const Interface& interface_;
    std::vector<Index> owned_faces_;
    std::map<Key, Index> owned_unknowns_;
    std::vector<Index> unknowns_;  ///< for each face
    std::vector<std::vector<Neighbour>> neighbours_;
    std::vector<Vec3> offsets_;  ///< of each overlap's centre from its face's
};

}  // namespace seamflow
