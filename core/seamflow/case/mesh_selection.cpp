#include "seamflow/case/mesh_selection.hpp"

#include <algorithm>

namespace seamflow {

Vec3 widths_behind(const Polygon& face, double thickness) {
    const Box bounds = face.bounds();
    const Vec3 depth = (thickness / face.area()) * face.area_vector();
    Vec3 widths;
    for (int axis = 0; axis < 3; ++axis) {
        widths[axis] = bounds.extent(axis) + std::abs(depth[axis]);
    }
    return widths;
}

FaceCandidates::FaceCandidates(const Mesh& mesh, const Box& bounds, const std::vector<Selection>& selections)
    : mesh_(mesh), bounds_(bounds), groups_(mesh.data().face_groups, selections) {
    if (mesh.data().face_groups.contains(sealed_faces)) {
        sealed_ = mesh.data().face_groups.at(sealed_faces);
        std::ranges::sort(sealed_);
    }
}

bool FaceCandidates::is_sealed(Index face) const {
    return std::ranges::binary_search(sealed_, face_name(mesh_.face_corners(face)));
}

Candidate FaceCandidates::at(Index face, const Vec3& centre) const {
    Candidate candidate{.centre = centre,
                        .size = mesh_.thickness(face),
                        .groups = groups_.of(face_name(mesh_.face_corners(face))),
                        .is_inner = mesh_.is_cut(face),
                        .widths = widths_behind(mesh_.polygon(face), mesh_.thickness(face))};
    for (int axis = 0; axis < mesh_.dimension(); ++axis) {
        const double outward = mesh_.face(face).normal()[axis];
        const double plane = (outward > 0 ? bounds_.max : bounds_.min)[axis];
        if (std::abs(outward) > 0.99 &&
            std::abs(centre[axis] - plane) <= 10 * matching_tolerance * candidate.size) {
            candidate.axis = axis;
            candidate.side = outward > 0 ? 1 : -1;
        }
    }
    return candidate;
}

}  // namespace seamflow
