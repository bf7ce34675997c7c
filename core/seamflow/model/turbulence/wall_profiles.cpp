#include "seamflow/model/turbulence/wall_profiles.hpp"

#include <algorithm>
#include <cmath>

namespace seamflow {
namespace {

/// Over sand the profiles start below the wall: by 0.03 to 0.16 of the grains' size, according to their k+.
constexpr double origin_in_grains = 0.1;

}  // namespace

// The strain's factor is the slope of ln y at the centre over its difference quotient.
//
// Omega is 1/y^2 where viscosity diffuses it, and 1/y where eddies do. A plain difference overstates the flux
// out of the first cell by up to three quarters, and omega then behaves as if the wall lay further out. So
// each factor is the power's slope at the face over its difference quotient. It is divided by the ratio of
// the sources' mean in the cell to their value at its centre; they go as 1/y^4 and 1/y^2.
ProfileFactors profile_factors(double ratio, double share) {
    const double half_height = share * (ratio - 1);  // of the cell; lengths are over its centre's y
    const double face = 1 + half_height;
    const double ends = std::max(1 - half_height * half_height, 0.0);  // the product of y at the cell's ends
    const double slope_of_inverse = ratio / (face * face);
    const double slope_of_inverse_square = slope_of_inverse * 2 * ratio / (face * (1 + ratio));
    return {ratio == 1 ? 1 : (ratio - 1) / std::log(ratio),
            slope_of_inverse_square * ends * ends * ends / (1 + half_height * half_height / 3),
            slope_of_inverse * ends};
}

std::vector<ProfileFactors> profile_factors(const Domain& domain, const CellLinks& links,
                                            const NearestWalls& walls) {
    std::vector<Vec3> distances(domain.sites());
    for (Index cell = 0; cell < count(walls.distances); ++cell) {
        distances[cell][0] = walls.distances[cell];
    }
    domain.share(distances);
    std::vector<ProfileFactors> factors;
    for (Index cell = 0; cell < count(walls.distances); ++cell) {
        const auto from_origin = [&](Index site) {
            return distances[site][0] + origin_in_grains * walls.roughnesses[cell];
        };
        for (const Link& link : links[cell]) {
            factors.push_back(domain.is_cell(link.site)
                                  ? profile_factors(from_origin(link.site) / from_origin(cell), link.share)
                                  : ProfileFactors());
        }
    }
    return factors;
}

}  // namespace seamflow
