#pragma once

#include <vector>

#include "seamflow/model/evaporation/moisture.hpp"
#include "seamflow/model/species/diffusion.hpp"

namespace seamflow {

/// Darcy's law for the liquid, -(rho k_r / mu)^up K grad(p - p_c - rho g.x), by the case's porous scheme. It
/// goes on to the facets of the interface, and to those that are exposed to a given humidity, and evaporates
/// there: under a wet surface the pores pass no vapour.
class LiquidFlow {
public:
    /// Collective.
    LiquidFlow(const Network& network, const SpeciesBoundary& boundary, Moisture& moisture,
               LawEvaluator& laws);

    /// Where a porous cell or a facet has its value.
    Vec3 position(Index site) const;

    bool is_exposed(Index site) const {
        return !domain_.is_cell(site) && boundary_[site].surface == Surface::exposed;
    }

    /// Collective. The highest potential that the boundary gives at first, if it gives any.
    std::optional<double> given_potential() const;

    /// Sets the capillary pressure where the case gives the liquid's pressure.
    void take_boundary(double time);

    /// Writes the liquid's fluxes, its seepage and its discharge.
    void update();

private:
    Variable permeability_factor(const Passage& passage) const;
    Variable drive_along(Index passage) const;
    double half_resistance(Index cell, Index face) const;
    Variable mobility_between(Index upstream, Index downstream, const Crossing& crossing) const;
    Variable given_flux(const Passage& way) const;
    Variable flux_along(Index passage) const;
    Variable seepage_through(const Piece& facet) const;
    void update_facet(const Piece& facet);

    const Network& network_;
    const Domain& domain_;
    const SpeciesBoundary& boundary_;
    Moisture& moisture_;
    LawEvaluator& laws_;
    SparseRows maps_;                   ///< by passage, from the potentials
    std::vector<Variable> potentials_;  ///< Pa, by site
    std::vector<Variable> factors_;     ///< of the permeability, by porous cell
};

}  // namespace seamflow
