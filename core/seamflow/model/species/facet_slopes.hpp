#pragma once

#include <map>
#include <utility>
#include <vector>

#include "seamflow/model/domain/porous_domain.hpp"

namespace seamflow {

/// Interpolates along the interface between the values that the porous scheme has on its facets.
class FacetSlopes {
public:
    explicit FacetSlopes(const PorousDomain& medium);

    /// The facets and weights whose sum is the value at a point of `facet`, which must be an active cell's.
    std::vector<std::pair<Index, double>> weights_at(Index facet, const Vec3& point) const;

private:
    /// Of a face's facets on the interface, the one that is nearest to the point.
    Index nearest_facet(Index face, const Vec3& point) const;

    const PorousDomain& medium_;
    std::map<Index, std::vector<Index>> faces_at_;  ///< each point of the interface
};

}  // namespace seamflow
