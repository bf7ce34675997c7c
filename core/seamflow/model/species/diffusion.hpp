#pragma once

#include <string>

#include "seamflow/coupling/weighed_fluxes.hpp"
#include "seamflow/model/balance/solution.hpp"
#include "seamflow/model/species/network.hpp"
#include "seamflow/model/species/species_boundary.hpp"

namespace seamflow {

/// Linear maps from the values at the sites.
struct Diffusion {
    SparseRows fluxes;   ///< along each passage
    SparseRows samples;  ///< the concentration at each of the domain's samples
    std::string warning;
    std::optional<WeighedFluxes> weighed = {};  ///< in place of `fluxes`, if the porous scheme is nonlinear
};

/// Collective. For each cell of the medium, with the dispersion of the present flow.
std::vector<Tensor> dispersion_tensors(const Domain& domain, const SpeciesCase& species,
                                       const FlowReadings& flow);

/// Collective. Two points serve the free flow on a grid; on a mesh it has a porous scheme of its own. The
/// medium's tensors go through the case's porous scheme, which must be a nonlinear one for `weighs`.
Diffusion discretize_diffusion(const Network& network, const SpeciesBoundary& boundary,
                               const SpeciesCase& species, const Case& setup,
                               const std::vector<Tensor>& tensors, bool weighs);

}  // namespace seamflow
