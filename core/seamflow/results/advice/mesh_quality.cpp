#include "seamflow/results/advice/mesh_quality.hpp"

#include <numbers>
#include <utility>

#include <fmt/core.h>

namespace seamflow {
namespace {

/// Degrees.
constexpr double steep_slant = 80;

/// The greatest of some measure, and where it is.
struct Worst {
    double value = 0;
    Index cell = none;

    void include(double other, Index at) { *this = other > value ? Worst{other, at} : *this; }

    std::string share(const Mesh& mesh, const Communicator& communicator) {
        const double own = std::exchange(value, communicator.max(value));
        return communicator.first_text(own == value && cell != none ? mesh.place(cell) : "");
    }
};

}  // namespace

MeshQuality MeshQuality::of(const MeshPart& part, const Communicator& communicator) {
    const Mesh& mesh = part.mesh;
    Worst slant;
    double growth = 1;
    double skewness = 0;
    std::vector<double> faces{0, 0};  // all, and the steep ones
    for (Index index = 0; index < mesh.faces(); ++index) {
        if (const Face& face = mesh.face(index); face.outer != none && face.inner < part.owned_cells) {
            const Vec3 line = mesh.centre(face.outer) - mesh.centre(face.inner);
            const double ratio = mesh.volume(face.outer) / mesh.volume(face.inner);
            const double angle = std::atan2(norm(cross(line, face.normal())), dot(line, face.normal())) *
                                 180 / std::numbers::pi;
            const double share = face.outer < part.owned_cells ? 1 : 0.5;  // another rank has it too
            slant.include(angle, face.inner);
            faces = {faces[0] + share, faces[1] + (angle > steep_slant ? share : 0)};
            growth = std::max({growth, ratio, 1 / ratio});
            skewness = std::max(skewness,
                                norm(cross(line, face.centre - mesh.centre(face.inner))) / dot(line, line));
        }
    }
    communicator.sum_each(faces);
    const std::string most_slanted = slant.share(mesh, communicator);
    return {slant.value, communicator.max(skewness), communicator.max(growth),
            faces[1] / std::max(faces[0], 1.0), most_slanted};
}

std::string MeshQuality::describe() const {
    return fmt::format(
        "non-orthogonality up to {:.0f}°, skewness up to {:.2f}, neighbours' volumes up to {:.3g} to 1",
        slant, skewness, growth);
}

// A few slanted faces move no result.
void MeshQuality::warn(Log& log) const {
    if (share_of_steep_faces > 0.01) {
        log.warn(
            "non_orthogonality",
            fmt::format(
                "{}: a face here is {:.0f}° off the line between its cells, and {:.0f} % of all faces are "
                "over {:.0f}° off, which costs accuracy and slows the solver; make thin cells "
                "rectangular, or the warp gentler",
                most_slanted, slant, 100 * share_of_steep_faces, steep_slant));
    }
}

}  // namespace seamflow
