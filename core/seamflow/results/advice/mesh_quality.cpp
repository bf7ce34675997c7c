#include "seamflow/results/advice/mesh_quality.hpp"

#include <numbers>
#include <utility>

#include <fmt/core.h>

namespace seamflow {
namespace {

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
    Worst growth{1};
    double skewness = 0;
    for (Index index = 0; index < mesh.faces(); ++index) {
        if (const Face& face = mesh.face(index); face.outer != none && face.inner < part.owned_cells) {
            const Vec3 line = mesh.centre(face.outer) - mesh.centre(face.inner);
            const double ratio = mesh.volume(face.outer) / mesh.volume(face.inner);
            slant.include(std::atan2(norm(cross(line, face.normal())), dot(line, face.normal())) * 180 /
                              std::numbers::pi,
                          face.inner);
            growth.include(std::max(ratio, 1 / ratio), face.inner);
            skewness = std::max(skewness,
                                norm(cross(line, face.centre - mesh.centre(face.inner))) / dot(line, line));
        }
    }
    const std::string most_slanted = slant.share(mesh, communicator);
    const std::string most_grown = growth.share(mesh, communicator);
    return {slant.value, communicator.max(skewness), growth.value, most_slanted, most_grown};
}

std::string MeshQuality::describe() const {
    return fmt::format(
        "non-orthogonality up to {:.0f}°, skewness up to {:.2f}, neighbours' volumes up to {:.3g} to 1",
        slant, skewness, growth);
}

void MeshQuality::warn(Log& log) const {
    if (slant > 80) {
        log.warn(
            "non_orthogonality",
            fmt::format("{}: a face here is {:.0f}° off the line between its cells, which costs accuracy and "
                        "slows the solver; "
                        "make thin cells rectangular, or the warp gentler",
                        most_slanted, slant));
    }
    if (growth > 30) {
        log.warn("cell_growth",
                 fmt::format("{}: this cell and its neighbour differ {:.0f} times in volume, which costs "
                             "accuracy; let the size change gradually",
                             most_grown, growth));
    }
}

}  // namespace seamflow
