#pragma once

#include <vector>

#include "seamflow/model/domain/free_flow_domain.hpp"

namespace seamflow {

/// Names one of the free flow's faces alike on all ranks, and in all its periodic images.
Key face_key(const FreeFlowDomain& cells, Index face);

/// One neighbour's part in the gradient along the interface of a quantity u that each face has one value of:
/// the gradient at `face` is the sum of weight * (u[neighbour] - u[face]).
struct GradientTerm {
    Key face;
    Key neighbour;
    Vec3 weight;  ///< 1/m
};

/// Collective. The terms of all ranks' interface faces, sorted by face. They fit a plane to the neighbours by
/// least squares, and leave out those around an edge of the interface.
std::vector<GradientTerm> interface_gradients(const FreeFlowDomain& cells, const Communicator& communicator);

}  // namespace seamflow
