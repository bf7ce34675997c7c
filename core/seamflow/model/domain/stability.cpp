#include "seamflow/model/domain/stability.hpp"

#include <algorithm>
#include <ranges>

namespace seamflow {
namespace {

/// On triangles and parallelograms a scheme is symmetric for any tensor.
bool has_irregular_cells(const Mesh& mesh) {
    return std::ranges::any_of(std::views::iota(0, mesh.cells()), [&](Index cell) {
        const std::span<const Index> corners = mesh.corners(cell);
        const auto way = [&](int from, int to) {
            return mesh.point(corners[to]) - mesh.point(corners[from]);
        };
        return corners.size() > 4 ||
               (corners.size() == 4 &&
                norm(way(0, 1) - way(3, 2)) > 1e-9 * std::min(norm(way(0, 1)), norm(way(0, 3))));
    });
}

/// The flow is not yet known, so dispersion is tried along four directions, at a speed at which it outweighs
/// diffusion.
std::vector<Vec3> trial_velocities(const SpeciesCase& species) {
    return species.disperses() ? std::vector<Vec3>{{1, 0}, {1, 1}, {0, 1}, {-1, 1}} : std::vector<Vec3>(1);
}

bool is_unstable_for(const SpeciesCase& species, const StabilityCheck& check, const PorousDomain& medium) {
    std::vector<FacetKind> kinds = medium.facet_kinds;
    std::ranges::replace(kinds, FacetKind::interface, FacetKind::value);
    std::vector<Tensor> tensors(medium.mesh().cells());
    return std::ranges::any_of(trial_velocities(species), [&](const Vec3& velocity) {
        for (Index cell = 0; cell < count(tensors); ++cell) {
            tensors[cell] = medium.diffusion_tensor(species, cell, velocity);
        }
        return check.needs_triangles({medium.mesh(), tensors, medium.facets, kinds, {}});
    });
}

}  // namespace

const StabilityCheck* stability_check(const Case& setup, const std::optional<MeshData>& mesh) {
    const bool can_be_cut = mesh && mesh->dimension == 2 && !setup.porous->keeps_cells &&
                            std::ranges::count(mesh->shapes, CellShape::triangle) < mesh->cells();
    return can_be_cut ? dynamic_cast<const StabilityCheck*>(setup.porous->scheme.get()) : nullptr;
}

bool needs_triangles(const StabilityCheck& check, const PorousDomain& medium, const Case& setup) {
    const auto is_unstable = [&](const SpeciesCase& species) {
        return species.is_mobile && species.role < SpeciesCase::Role::precipitate &&
               is_unstable_for(species, check, medium);
    };
    return check.needs_triangles(medium.darcy_problem()) ||
           (!setup.species.empty() && has_irregular_cells(medium.mesh()) &&
            std::ranges::any_of(setup.species, is_unstable));
}

}  // namespace seamflow
