#include "seamflow/model/domain/interface_gradients.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "seamflow/base/tensor_algebra.hpp"

namespace seamflow {
namespace {

/// Faces that meet at more than 40 degrees lie on two sides of an edge.
constexpr double least_cosine = 0.766;

struct AdjacentFace {
    Index face;
    Vec3 offset;  ///< from centre to centre
};

/// Finds the interface's faces that touch one of them.
class InterfaceAdjacency {
public:
    explicit InterfaceAdjacency(const FreeFlowDomain& cells) : cells_(cells) {
        for (const FreeFlowDomain::Wall& wall : cells.interface_walls()) {
            faces_.insert(wall.face);
            if (cells.mesh_part() != nullptr) {
                for (const Index point : mesh().face_corners(mesh_face(wall.face))) {
                    faces_at_[point].push_back(wall.face);
                }
            }
        }
    }

    std::vector<AdjacentFace> around(Index face) const {
        return cells_.mesh_part() == nullptr ? on_grid(face) : on_mesh(face);
    }

private:
    const Mesh& mesh() const { return cells_.mesh_part()->mesh; }

    Index mesh_face(Index face) const {
        return mesh().faces_of(cells_.cell_face(face).cell)[cells_.cell_face(face).position];
    }

    std::vector<AdjacentFace> on_grid(Index face) const {
        const auto [cell, position] = cells_.cell_face(face);
        std::vector<AdjacentFace> found;
        for (const Index side : cells_.faces_of(cell)) {
            if (const Index next = cells_.face(side).outer;
                next != none && faces_.contains(cells_.face_of({next, position}))) {
                found.push_back({cells_.face_of({next, position}), cells_.offset(side)});
            }
        }
        return found;
    }

    std::vector<AdjacentFace> on_mesh(Index face) const {
        std::set<Index> seen{face};
        std::vector<AdjacentFace> found;
        for (const Index point : mesh().face_corners(mesh_face(face))) {
            for (const Index other : faces_at_.at(point)) {
                if (seen.insert(other).second) {
                    found.push_back(
                        {other, mesh().face(mesh_face(other)).centre - mesh().face(mesh_face(face)).centre});
                }
            }
        }
        return found;
    }

    const FreeFlowDomain& cells_;
    std::set<Index> faces_;
    std::map<Index, std::vector<Index>> faces_at_;  ///< each point of a mesh
};

/// Of a sum of dyads of unit tangents. Where these nearly line up, they say nothing of the slope across them.
Tensor tangential_inverse(Tensor moments, const Vec3& normal) {
    constexpr double least_spread = 0.02;  // of the smaller eigenvalue over the larger, about
    const double trace = moments[0][0] + moments[1][1] + moments[2][2];
    const double squares =
        dot(moments[0], moments[0]) + dot(moments[1], moments[1]) + dot(moments[2], moments[2]);
    if ((trace * trace - squares) / 2 < least_spread * trace * trace) {
        return {{moments[0] / (trace * trace), moments[1] / (trace * trace), moments[2] / (trace * trace)}};
    }
    add_dyad(normal, normal, moments);
    return inverse(moments, 3);
}

void add_gradient_terms(const FreeFlowDomain& cells, Index face, const std::vector<AdjacentFace>& neighbours,
                        std::vector<GradientTerm>& terms) {
    std::vector<SurfacePoint> points(neighbours.size());
    std::ranges::transform(neighbours, points.begin(), [&](const AdjacentFace& other) {
        return SurfacePoint{other.offset, cells.face(other.face).normal()};
    });
    const std::vector<Vec3> weights = surface_gradient(cells.face(face).normal(), points);
    for (std::size_t other = 0; other < neighbours.size(); ++other) {
        if (norm(weights[other]) > 0) {
            terms.push_back({face_key(cells, face), face_key(cells, neighbours[other].face), weights[other]});
        }
    }
}

}  // namespace

std::vector<Vec3> surface_gradient(const Vec3& normal, const std::vector<SurfacePoint>& points) {
    std::vector<Vec3> weights(points.size());
    Tensor moments;
    for (std::size_t point = 0; point < points.size(); ++point) {
        const Vec3 way = points[point].offset - dot(points[point].offset, normal) * normal;
        if (dot(normal, points[point].normal) >= least_cosine && norm(way) > 0) {
            weights[point] = way / dot(way, way);
            add_dyad(weights[point], way, moments);
        }
    }
    if (moments[0][0] + moments[1][1] + moments[2][2] > 0) {
        const Tensor inverted = tangential_inverse(moments, normal);
        std::ranges::transform(weights, weights.begin(),
                               [&](const Vec3& weight) { return inverted * weight; });
    }
    return weights;
}

Key face_key(const FreeFlowDomain& cells, Index face) {
    constexpr Key most_faces = 1024;
    return most_faces * cells.key(cells.cell_face(face).cell) + cells.cell_face(face).position;
}

// Only a face's owner is sure to see all its neighbours.
std::vector<GradientTerm> interface_gradients(const FreeFlowDomain& cells, const Communicator& communicator) {
    const InterfaceAdjacency adjacency(cells);
    std::vector<GradientTerm> terms;
    for (const FreeFlowDomain::Wall& wall : cells.interface_walls()) {
        if (wall.is_owned) {
            add_gradient_terms(cells, wall.face, adjacency.around(wall.face), terms);
        }
    }
    terms = communicator.gather_all(terms);
    std::ranges::stable_sort(terms, {}, &GradientTerm::face);
    return terms;
}

}  // namespace seamflow
