#include "seamflow/results/advice/turbulence_doubts.hpp"

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/results/advice/medium_doubts.hpp"

namespace seamflow {
namespace {

/// Up to here a channel's speed is within 1 % of that with cells as tall as the roughness.
constexpr double most_cells_in_roughness = 3;

double greatest_wall_distance(const Solution& solution) {
    double greatest = 0;
    for (Index cell = 0; cell < solution.domain.free_flow()->owned_cells(); ++cell) {
        greatest = std::max(greatest, solution.turbulence->in(cell).wall_distance);
    }
    return solution.communicator().max(greatest);
}

/// Of the cells at the walls with this roughness, weighed by their faces.
double mean_cell_height(const Solution& solution, const Roughness& roughness) {
    std::vector<double> sums{0, 0};
    for (const Piece& wall : solution.domain.pieces()) {
        if (const std::optional<Roughness> own =
                wall.has_wall_law && wall.is_owned ? roughness_of(wall, solution.setup) : std::nullopt;
            own && own->place == roughness.place) {
            sums[0] += wall.area();
            sums[1] += wall.area() * 2 * solution.turbulence->on(wall).distance;
        }
    }
    solution.communicator().sum_each(sums);
    return sums[0] > 0 ? sums[1] / sums[0] : infinity;
}

/// The face of a cell that lies opposite a wall with this normal, within 4 degrees; or none.
Index face_opposite(const FreeFlowDomain& cells, Index cell, const Vec3& normal) {
    for (const Index face : cells.faces_of(cell)) {
        if (dot(cells.face(face).normal(), normal) < -0.9975) {
            return face;
        }
    }
    return none;
}

/// sqrt(K) u_tau / nu, of their means over the interface.
double permeability_reynolds(const Solution& solution, std::optional<double> friction_velocity) {
    const Domain& domain = solution.domain;
    std::vector<double> sums(4, 0);  // the area and its u_tau, then the area and its root of K
    for (const Piece& piece : domain.pieces()) {
        if (piece.is_owned && piece.is_interface) {
            const Vec3 normal = piece.area_vector / piece.area();
            double* sum = &sums[piece.is_porous() ? 2 : 0];
            sum[0] += piece.area();
            sum[1] +=
                piece.area() *
                (piece.is_porous()
                     ? std::sqrt(dot(normal,
                                     domain.medium()->permeability[domain.porous_cell(piece.cell)] * normal))
                     : friction_velocity.value_or(solution.turbulence->on(piece).velocity));
        }
    }
    solution.communicator().sum_each(sums);
    const FluidProperties fluid = solution.setup.fluid->at(0);
    return sums[0] > 0 ? sums[1] / sums[0] * sums[3] / sums[2] * fluid.density / fluid.viscosity : 0;
}

/// Whether the shear along the interface does a hundredth as much work as the drag within the medium. Where
/// it does less, as at a filter or a hedge that the flow passes through, the wall law moves no result.
bool is_driven_by_shear(const Solution& solution) {
    const Domain& domain = solution.domain;
    std::vector<double> powers{0, 0};
    for (const Piece& wall : domain.pieces()) {
        if (wall.is_owned && wall.is_interface && !wall.is_porous()) {
            const Vec3 velocity = solution.flow.at(domain.centre_of(wall.cell)).velocity;
            powers[0] += solution.turbulence->on(wall).shear * norm(cross(velocity, wall.area_vector));
        }
    }
    for (Index index = 0; index < domain.medium()->part.owned_cells; ++index) {
        const Index cell = domain.porous_site(index);
        const Vec3 velocity = solution.flow.at(domain.centre_of(cell)).velocity;
        if (const double permeability =
                permeability_along(domain.medium()->permeability[index], velocity, solution.setup.dimension);
            permeability > 0) {
            powers[1] +=
                domain.volume(cell) * solution.flow.viscosity(cell) * dot(velocity, velocity) / permeability;
        }
    }
    solution.communicator().sum_each(powers);
    return powers[0] > 0.01 * powers[1];
}

/// Whether the interface, in the mean, is within 30 degrees of the direction in which fluid is sent in.
bool lies_along_given_flow(const Solution& solution) {
    std::vector<double> sent(3, 0);
    for (const Piece& wall : solution.domain.pieces()) {
        if (wall.is_owned && !wall.is_porous()) {
            const Vec3 velocity = solution.flow.given_velocity(wall, 0);
            for (int axis = 0; axis < 3; ++axis) {
                sent[axis] += wall.area() * velocity[axis];
            }
        }
    }
    solution.communicator().sum_each(sent);
    const Vec3 direction(sent[0], sent[1], sent[2]);
    double excess = 0;  // of the area that faces the flow, over half of the whole
    for (const Piece& wall : solution.domain.pieces()) {
        if (wall.is_owned && wall.is_interface && !wall.is_porous()) {
            excess += std::abs(dot(direction, wall.area_vector)) - norm(direction) * wall.area() / 2;
        }
    }
    return solution.communicator().sum(excess) <= 0;
}

}  // namespace

// Near a wall omega falls as 1/y. Faces that lie askew to the flow carry it outward, where it damps the
// eddies.
void warn_of_unlayered_walls(const Solution& solution, Log& log) {
    const FreeFlowDomain& cells = *solution.domain.free_flow();
    std::vector<double> areas{0, 0};
    for (const Piece& wall : solution.domain.pieces()) {
        if (wall.has_wall_law && wall.is_owned) {
            areas[0] += wall.area();
            areas[1] +=
                face_opposite(cells, wall.cell, wall.area_vector / wall.area()) == none ? wall.area() : 0;
        }
    }
    solution.communicator().sum_each(areas);
    if (areas[1] > 0.15 * areas[0]) {
        log.warn(
            "wall_layers",
            fmt::format("{}: at {:.0f} % of the walls the cells do not lie in layers, so friction may come "
                        "out half as great as it "
                        "is, and exchange with a bed far too great; put five or more layers of "
                        "quadrilaterals, prisms or hexahedra "
                        "there, as Gmsh's BoundaryLayer field does",
                        solution.setup.turbulence->place, 100 * areas[1] / areas[0]));
    }
}

void judge_roughness(const Solution& solution, Log& log) {
    std::vector<std::optional<Roughness>> all{solution.setup.interface.roughness};
    std::ranges::transform(solution.setup.free_flow->boundary.values, std::back_inserter(all),
                           &FreeFlowPatch::roughness);
    const double depth = greatest_wall_distance(solution);
    for (const std::optional<Roughness>& roughness : all) {
        if (!roughness) {
            continue;
        }
        if (roughness->height > depth) {
            throw InputError(
                roughness->place,
                fmt::format("a roughness of {:g} m is too tall: no cell is more than {:.3g} m from a wall",
                            roughness->height, depth),
                "Give it in metres; or draw elements of that size as solids, or as a porous layer.");
        }
        if (const double height = mean_cell_height(solution, *roughness);
            roughness->height > most_cells_in_roughness * height) {
            log.warn("tall_roughness",
                     fmt::format(
                         "{}: a roughness of {:g} m is too tall for the grid, whose cells at that wall are "
                         "{:.3g} m high; friction may be off by 2 to 4 %, and values within the roughness "
                         "are only the wall law's continuation, so make those cells taller than it",
                         roughness->place, roughness->height, height));
        }
    }
}

// Eddies enter a bed whose permeability Reynolds number exceeds 1 (Breugem, Boersma and Uittenbogaard, 2006).
void warn_of_permeable_bed(const Solution& solution, std::optional<double> friction_velocity, Log& log) {
    const double reynolds = permeability_reynolds(solution, friction_velocity);
    if (reynolds <= 1 ||
        !(friction_velocity ? lies_along_given_flow(solution) : is_driven_by_shear(solution))) {
        return;
    }
    const InterfaceCase& bed = solution.setup.interface;
    log.warn(
        "permeable_bed",
        fmt::format("the bed {} too permeable for a wall law: sqrt(K) u_tau / nu is {} {:.2g}, and above 1 "
                    "eddies enter it, so friction and exchange may be several times those found here{}",
                    friction_velocity ? "may be" : "is", friction_velocity ? "up to" : "about", reynolds,
                    bed.slip == SlipLaw::no_slip && bed.roughness
                        ? ""
                        : "; interface.slip = \"no_slip\" with the grains' size as interface.roughness comes "
                          "closest"));
}

// By the bulk Richardson number g h (rho_max - rho_min) / (rho v^2).
void warn_of_stratification(const Solution& solution, Log& log) {
    std::vector<double> least(3, infinity);  // of the density, of its negative, and of the speed's
    const Box bounds = solution.domain.free_flow()->bounds();
    for (Index cell = 0;
         cell < solution.domain.free_flow()->owned_cells() && solution.setup.fluid_laws.has_local_weight;
         ++cell) {
        const Spot centre = solution.domain.centre_of(cell);
        const double density = solution.setup.fluid_laws.weight().value(solution.state_at(centre, 0));
        least = {std::min(least[0], density), std::min(least[1], -density),
                 std::min(least[2], -norm(solution.flow.at(centre).velocity))};
    }
    solution.communicator().min_each(least);
    const double buoyancy =
        std::abs(dot(solution.setup.gravity, bounds.max - bounds.min)) * (-least[1] / least[0] - 1);
    if (buoyancy > 0.25 * least[2] * least[2]) {
        log.warn(
            "turbulent_buoyancy",
            solution.setup.turbulence->place +
                ": buoyancy is strong against the flow's speed, but in this model it neither makes nor damps "
                "turbulence; mixing is too strong where the fluid is stably layered, and too weak where it "
                "is "
                "not");
    }
}

}  // namespace seamflow
