#pragma once

#include <vector>

#include "seamflow/model/domain/free_flow_domain.hpp"

namespace seamflow {

/// A point on a surface, as seen from another.
struct SurfacePoint {
    Vec3 offset;
    Vec3 normal;
};

/// The gradient along a surface is the sum of these weights, in 1/m, times the rise to each of the `points`.
/// They fit a plane by least squares, and leave out the points around an edge.
std::vector<Vec3> surface_gradient(const Vec3& normal, const std::vector<SurfacePoint>& points);

/// Names one of the free flow's faces alike on all ranks, and in all its periodic images.
Key face_key(const FreeFlowDomain& cells, Index face);

/// One neighbour's part in the gradient along the interface of a quantity u that each face has one value of:
/// the gradient at `face` is the sum of weight * (u[neighbour] - u[face]).
struct GradientTerm {
    Key face;
    Key neighbour;
    Vec3 weight;  ///< 1/m
};

/// Collective. The terms of all ranks' interface faces, sorted by face.
std::vector<GradientTerm> interface_gradients(const FreeFlowDomain& cells, const Communicator& communicator);

}  // namespace seamflow
