#pragma once

#include "seamflow/transport/species_boundary.hpp"

namespace seamflow {

/// Upwinded fluxes along each passage, as a linear map from the nodes and the given boundary values. `flows`
/// are in m^3/s.
SparseRows upwind_fluxes(const Network& network, const SpeciesBoundary& boundary,
                         const std::vector<double>& flows);

/// What van Leer's limiter adds to the upwinded flux between two cells of one subdomain. On the boundary and
/// the interface upwinding stays; being confined to a surface, its error is of second order in the solution.
class VanLeer {
public:
    explicit VanLeer(const Network& network);

    /// Collective. One for each passage.
    std::vector<double> corrections(const std::vector<double>& values,
                                    const std::vector<double>& flows) const;

private:
    struct Link {
        Index passage;
        Vec3 area_vector;
        Vec3 offset;   ///< from one centre to the other
        double share;  ///< of that way, up to the face
    };

    std::array<std::vector<double>, 3> gradients(const std::vector<double>& values) const;

    const Network& network_;
    std::vector<Link> links_;
};

}  // namespace seamflow
