#pragma once

#include <vector>

#include "seamflow/model/turbulence/cell_links.hpp"
#include "seamflow/model/turbulence/wall_distance.hpp"

namespace seamflow {

/// Near a wall the velocity goes as the logarithm of the distance y, and omega as a power of it. No grid
/// resolves these in its first cells, since on any of them the second centre is three times as far out as the
/// first. These factors on a difference between two cells make it exact for those profiles. They tend to 1
/// away from the wall, and are 1 along it.
struct ProfileFactors {
    double strain = 1;
    double molecular = 1;  ///< of omega's diffusion
    double turbulent = 1;
};

/// The other cell's centre is `ratio` times as far from the wall, and the face lies at `share` of the way.
ProfileFactors profile_factors(double ratio, double share);

/// Collective. For each link.
std::vector<ProfileFactors> profile_factors(const Domain& domain, const CellLinks& links,
                                            const NearestWalls& walls);

}  // namespace seamflow
