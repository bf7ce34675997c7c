#pragma once

#include <vector>

#include "seamflow/model/domain/domain.hpp"

namespace seamflow {

/// For each owned cell of the free flow, of the nearest piece with a wall law, on any rank and in any period.
struct NearestWalls {
    std::vector<double> distances;  ///< from the centre; without a wall, a thousand times the domain's size
    std::vector<double> roughnesses;
};

/// Collective.
NearestWalls nearest_walls(const Case& setup, const Domain& domain);

}  // namespace seamflow
