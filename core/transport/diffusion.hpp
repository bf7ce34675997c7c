#pragma once

#include "seamflow/transport/species_boundary.hpp"

namespace seamflow {

/// Linear maps from the nodes and the given boundary values.
struct Diffusion {
    SparseRows fluxes;   ///< along each passage
    SparseRows samples;  ///< the concentration at each of the Darcy flow's samples
    std::string warning;
};

/// Collective. Two points serve the free flow's orthogonal grid. The medium's tensor, with the dispersion of
/// the present flow, goes through the case's porous scheme.
Diffusion discretize_diffusion(const Network& network, const SpeciesBoundary& boundary,
                               const SpeciesCase& species, const Case& setup);

/// m^2/s in the free flow; never quite zero, so that every node keeps an equation.
double free_flow_diffusivity(const SpeciesCase& species);

}  // namespace seamflow
