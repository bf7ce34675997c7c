#pragma once

#include "seamflow/model/balance/solution.hpp"
#include "seamflow/model/species/network.hpp"
#include "seamflow/physics/wall_law.hpp"

namespace seamflow {

/// What turbulence does to a species's diffusion in the free flow.
class EddyMixing {
public:
    EddyMixing(const Closure& closure, const Domain& domain, const Case& setup, const SpeciesCase& species);

    /// The diffusivity along a passage over the molecular one. Only the eddy viscosity has derivatives.
    Linearized<2> factor(const Passage& passage) const;

private:
    /// Over the molecular one, and its derivative by the eddy viscosity.
    std::array<double, 2> eddy_diffusivity(double eddy_viscosity) const;
    double across_wall_layer(const Passage& passage) const;
    double least_near_wall(Index cell, Index other) const;

    const Closure& closure_;
    const Domain& domain_;
    const Case& setup_;
    double diffusivity_;
    double turbulent_schmidt_;
    double viscosity_;  ///< m^2/s, at which the law has its Schmidt number
    ScalarWallLaw law_;
};

}  // namespace seamflow
