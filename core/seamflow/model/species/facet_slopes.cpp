#include "seamflow/model/species/facet_slopes.hpp"

#include <algorithm>
#include <set>

#include "seamflow/model/domain/interface_gradients.hpp"

namespace seamflow {

FacetSlopes::FacetSlopes(const PorousDomain& medium) : medium_(medium) {
    std::set<Index> faces;
    for (const Overlap& overlap : medium.interface.overlaps) {
        faces.insert(medium.facets[overlap.facet].face);
    }
    for (const Index face : faces) {
        for (const Index point : medium.mesh().face_corners(face)) {
            faces_at_[point].push_back(face);
        }
    }
}

Index FacetSlopes::nearest_facet(Index face, const Vec3& point) const {
    return std::ranges::min(medium_.facets_of_face[face], {}, [&](Index facet) {
        return medium_.facet_kinds[facet] == FacetKind::interface ? norm(medium_.facets[facet]
                                                                             .outline.centroid() -
                                                                         point)
                                                                  : infinity;
    });
}

std::vector<std::pair<Index, double>> FacetSlopes::weights_at(Index facet, const Vec3& point) const {
    const Mesh& mesh = medium_.mesh();
    const Facet& own = medium_.facets[facet];
    std::vector<std::pair<Index, double>> weights{{facet, 1}};
    std::set<Index> faces;
    for (const Index corner : mesh.face_corners(own.face)) {
        faces.insert(faces_at_.at(corner).begin(), faces_at_.at(corner).end());
    }
    faces.erase(own.face);
    std::vector<Index> others;
    std::vector<SurfacePoint> points;
    for (const Index face : faces) {
        others.push_back(nearest_facet(face, own.outline.centroid()));
        points.push_back(
            {medium_.facets[others.back()].value_point - own.value_point, mesh.face(face).normal()});
    }
    const std::vector<Vec3> slopes = surface_gradient(mesh.face(own.face).normal(), points);
    for (std::size_t other = 0; other < others.size(); ++other) {
        // At 1:1 the way is round-off, which must not widen the stencil.
        if (const double weight = dot(slopes[other], point - own.value_point); std::abs(weight) > 1e-9) {
            weights.emplace_back(others[other], weight);
            weights.front().second -= weight;
        }
    }
    return weights;
}

}  // namespace seamflow
