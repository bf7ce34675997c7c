#pragma once

#include <algorithm>

#include "seamflow/physics/flow_conditions.hpp"

namespace seamflow {

/// What fluid carries across a face beyond the upstream cell's value, with its derivatives.
struct Carried {
    double surplus = 0;
    double by_ahead = 0;     ///< the downstream cell's value less the upstream one's
    double by_upstream = 0;  ///< what each cell's polynomial adds on the way from its centre to the face
    double by_downstream = 0;
    double by_wide_ahead = 0;  ///< what cancels a part of those two, and so stays out of the matrix with them
};

/// The face lies at the share `way` of the distance between the centres. Van Leer's limiter takes only the
/// polynomial's linear part, which is the mean of the slopes ahead and behind, and makes that their harmonic
/// mean. Toward a smaller cell the mean is weighted, so that the face's value stays between the two cells'.
/// With no `feedback` it is a frozen multiple of the slope behind, which never points downwind.
inline Carried carried(Convection scheme, double ahead, double upstream, double downstream, double way,
                       double feedback) {
    switch (scheme) {
        case Convection::quadratic:
            return {upstream, 0, 1, 0};
        case Convection::central:
            return {(ahead + upstream + downstream) / 2, 0.5, 0.5, 0.5};
        case Convection::van_leer:
            if (const double before = way * ahead, behind = 2 * upstream - before; before * behind > 0) {
                const double weight = std::max(way, 0.5);
                const double share = weight * behind / ((1 - weight) * before + weight * behind);
                const double by_behind = (1 - share) * (1 - feedback * share) / (1 - weight);
                return {before * share / weight, feedback * way * share * share / weight, 2 * by_behind, 0,
                        -way * by_behind};
            }
            return {};
        case Convection::upwind:
            break;
    }
    return {};
}

}  // namespace seamflow
