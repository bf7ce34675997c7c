#pragma once

#include <optional>
#include <vector>

#include "seamflow/coupling/porous_scheme.hpp"
#include "seamflow/model/decomposition.hpp"

namespace seamflow {

/// A point at which the solution is interpolated. One rank has it in an owned cell, or none if it is outside.
struct Probe {
    Vec3 point;
    bool is_inside = false;        ///< on any rank
    std::optional<Ijk> grid_cell;  ///< set on the rank that has it in the free flow
    Index porous_cell = none;      ///< set on the rank that has it in the medium
    Index sample = none;
};

/// Collective. A point on the interface goes to the free flow. Those in the medium are appended to `samples`.
std::vector<Probe> locate_probes(const std::vector<Vec3>& points, const GridPart* free_flow,
                                 const MeshPart* porous, std::vector<Sample>& samples,
                                 const Communicator& communicator);

}  // namespace seamflow
