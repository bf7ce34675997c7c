#include "seamflow/results/advice/flow_scales.hpp"

namespace seamflow {
namespace {

/// The hydraulic diameter of a slot, or of a square duct.
double diameter_of(double cross_section, int dimension) {
    return dimension == 2 ? 2 * cross_section : std::sqrt(cross_section);
}

auto owned_walls(const Domain& domain) {
    return domain.pieces() |
           std::views::filter([](const Piece& piece) { return piece.is_owned && !piece.is_porous(); });
}

double hydraulic_diameter(const Solution& solution) {
    const FreeFlowDomain& cells = *solution.domain.free_flow();
    std::vector<double> sums{0, 0};
    for (Index cell = 0; cell < cells.owned_cells(); ++cell) {
        sums[0] += cells.volume(cell);
    }
    for (const Piece& wall : owned_walls(solution.domain)) {
        const bool slips = wall.patch != none && solution.setup.free_flow->boundary.values[wall.patch].kind ==
                                                     BoundaryKind::symmetry;
        sums[1] += wall.is_interface || (wall.is_shut && !slips) ? wall.area() : 0;
    }
    solution.communicator().sum_each(sums);
    const bool is_endless = cells.is_periodic(0) || cells.is_periodic(1) || cells.is_periodic(2);
    const double diameter = sums[1] == 0 ? 0 : 4 * sums[0] / sums[1];
    return is_endless ? diameter : std::min(diameter, std::pow(sums[1], 1.0 / (cells.dimension() - 1)));
}

std::vector<double> telling_times(const Case& setup) {
    return setup.flow_changes_in_time() ? std::vector{0.0, 0.37 * setup.time->end, setup.time->end}
                                        : std::vector{0.0};
}

/// N/m^3 along the axis; zero unless the flow can pass both ends.
double drive_along(const Solution& solution, int axis) {
    const Case& setup = solution.setup;
    const Box bounds = solution.domain.free_flow()->bounds();
    const double force = setup.free_flow->force[axis].given()(0.5 * (bounds.min + bounds.max));
    if (solution.domain.free_flow()->is_periodic(axis)) {
        return force + setup.fluid->at(0).density * setup.gravity[axis];
    }
    std::vector<double> sums(4, 0);  // area and force, at each end
    for (const Piece& wall : owned_walls(solution.domain)) {
        if (const Law* pressure =
                wall.is_open ? &setup.free_flow->boundary.values[wall.patch].pressure : nullptr;
            pressure != nullptr && !pressure->follows_state() && wall.area_vector[axis] != 0) {
            double* sum = &sums[wall.area_vector[axis] > 0 ? 2 : 0];
            sum[0] += wall.area();
            sum[1] +=
                wall.area() * (pressure->given()(wall.centre) - solution.flow.resting_pressure(wall.centre));
        }
    }
    solution.communicator().sum_each(sums);
    return sums[0] > 0 && sums[2] > 0 ? force + (sums[1] / sums[0] - sums[3] / sums[2]) / bounds.extent(axis)
                                      : 0;
}

}  // namespace

FlowScale present_flow(const Solution& solution) {
    const Domain& domain = solution.domain;
    std::vector<double> sums{0, 0};
    for (Index cell = 0; cell < domain.free_flow()->owned_cells(); ++cell) {
        sums[0] += domain.volume(cell);
        sums[1] += domain.volume(cell) * norm(solution.flow.at({cell, {}, true}).velocity);
    }
    solution.communicator().sum_each(sums);
    return {sums[1] / sums[0], hydraulic_diameter(solution)};
}

FlowScale given_inflow(const Solution& solution) {
    const double diameter = hydraulic_diameter(solution);
    FlowScale largest;
    for (const double time : telling_times(solution.setup)) {
        std::vector<double> sums{0, 0};
        for (const Piece& wall : owned_walls(solution.domain)) {
            const double inflow = -dot(solution.flow.given_velocity(wall, time), wall.area_vector);
            sums[0] += inflow > 0 ? wall.area() : 0;
            sums[1] += std::max(inflow, 0.0);
        }
        solution.communicator().sum_each(sums);
        if (sums[1] > largest.speed * sums[0]) {
            largest = {sums[1] / sums[0], std::min(diameter, diameter_of(sums[0], solution.setup.dimension))};
        }
    }
    return largest;
}

// The least of what viscosity, Bernoulli's law and the duration allow.
FlowScale driven_flow(const Solution& solution) {
    const FreeFlowDomain& cells = *solution.domain.free_flow();
    const Case& setup = solution.setup;
    const FluidProperties fluid = setup.fluid->at(0);
    const double diameter = hydraulic_diameter(solution);
    FlowScale largest;
    for (int axis = 0; axis < setup.dimension; ++axis) {
        const double drive = std::abs(drive_along(solution, axis));
        const double gap =
            drive > 0 ? std::min(diameter, diameter_of(cells.open_cross_section(axis), setup.dimension)) : 0;
        const double speed = std::min(
            {drive * gap * gap / (48 * fluid.viscosity),
             cells.is_periodic(axis) ? infinity
                                     : std::sqrt(2 * drive * cells.bounds().extent(axis) / fluid.density),
             setup.time && !setup.time->has_steady_flow ? drive * setup.time->end / fluid.density
                                                        : infinity});
        largest = speed > largest.speed ? FlowScale{speed, gap} : largest;
    }
    return largest;
}

// The least critical numbers are those of free or open boundaries with given fluxes: 120, and 3 in a medium.
bool may_convect(const Solution& solution) {
    const Case& setup = solution.setup;
    const Domain& domain = solution.domain;
    const double height =
        std::abs(dot(setup.gravity, domain.bounds().max - domain.bounds().min)) / norm(setup.gravity);
    std::vector<double> least(
        3, infinity);  // of the density, of its negative, and of the difference that it takes
    for (const Index cell : domain.owned_cells()) {
        const double density = setup.fluid_laws.weight().value(solution.state_at(domain.centre_of(cell), 0));
        least[0] = std::min(least[0], density);
        least[1] = std::min(least[1], -density);
        for (const SpeciesCase& species : setup.species) {
            const Index porous = domain.porous_cell(cell);
            const double resistance =
                domain.is_porous(cell)
                    ? 3 * domain.medium()->diffusion_tensor(species, porous, {})[0][0] /
                          (height * norm(domain.medium()->permeability[porous] * Vec3(1, 1, 1)))
                    : 120 * species.diffusivity / std::pow(height, 3);
            least[2] = std::min(least[2], resistance * solution.flow.viscosity(cell) / norm(setup.gravity));
        }
    }
    solution.communicator().min_each(least);
    return -least[1] - least[0] >= least[2];
}

double largest_given_speed(const Solution& solution) {
    double largest = 0;
    for (const double time : telling_times(solution.setup)) {
        for (const Piece& wall : owned_walls(solution.domain)) {
            largest = std::max(largest, norm(solution.flow.given_velocity(wall, time)));
        }
    }
    return solution.communicator().max(largest);
}

}  // namespace seamflow
