// The geometry of a sub-face: the part of a face that is nearest to one of its corners.
#pragma once

#include <optional>

#include "seamflow/mesh/mesh.hpp"

namespace seamflow {

/// `corner` counts within the face. The outline runs through the corner, the middles of the two edges at it,
/// and the middle of the face.
Polygon sub_face_outline(const Mesh& mesh, Index face, int corner);

/// The point at which the potential is continuous: the face's centre for xi = 0, the corner for xi = 1.
Vec3 continuity_point(const Mesh& mesh, Index face, int corner, std::optional<double> xi);

}  // namespace seamflow
