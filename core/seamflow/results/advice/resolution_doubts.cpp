#include "seamflow/results/advice/resolution_doubts.hpp"

#include <fmt/core.h>

#include "seamflow/results/advice/medium_doubts.hpp"

namespace seamflow {
namespace {

/// Wiggles can start above 2, but only where the velocity changes within a cell along the flow.
constexpr double coarse_cell_reynolds = 10;

double kinematic_viscosity(const Case& setup) {
    return setup.fluid->at(0).viscosity / setup.fluid->at(0).density;
}

double viscosity_in(const Solution& solution, Index cell) {
    return kinematic_viscosity(solution.setup) +
           (solution.turbulence == nullptr ? 0 : solution.turbulence->in(cell).eddy_viscosity);
}

/// W per kg/m^3, as below.
double porous_dissipation(const Solution& solution, Index cell) {
    const Tensor& permeability = solution.domain.medium()->permeability[solution.domain.porous_cell(cell)];
    const Vec3 velocity = solution.flow.at(solution.domain.centre_of(cell)).velocity;
    const double along = permeability_along(permeability, velocity, solution.setup.dimension);
    return along > 0 ? kinematic_viscosity(solution.setup) * solution.domain.volume(cell) *
                           dot(velocity, velocity) / along
                     : 0;
}

/// What upwinding's viscosity |u| h / 2 dissipates where it exceeds the real one, over what that does in both
/// subdomains. Developed flow does not change along its direction, and loses nothing however long the cells
/// are.
double upwind_dissipation(const Solution& solution) {
    const Domain& domain = solution.domain;
    std::vector<double> sums{0, 0};
    for (const Index cell : domain.owned_cells()) {
        if (domain.is_porous(cell)) {
            sums[0] += porous_dissipation(solution, cell);
            continue;
        }
        const Vec3 velocity = solution.flow.at(domain.centre_of(cell)).velocity;
        const double real = viscosity_in(solution, cell);
        for (int axis = 0; axis < solution.setup.dimension; ++axis) {
            const double width = domain.free_flow()->bounds(cell).extent(axis);
            const Vec3 slope =
                (solution.flow.at({cell, domain.position(cell) + (width / 2) * unit_vector(axis)}).velocity -
                 velocity) /
                (width / 2);
            const double numerical = std::abs(velocity[axis]) * width / 2;
            const double least_slope = 1e-4 * norm(velocity) / width;  // uniform flow has only round-off
            sums[0] += real * (dot(slope, slope) + least_slope * least_slope) * domain.volume(cell);
            sums[1] += numerical > real ? numerical * dot(slope, slope) * domain.volume(cell) : 0;
        }
    }
    solution.communicator().sum_each(sums);
    return sums[1] > 0 ? sums[1] / sums[0] : 0;
}

/// `effect` says how much upwinding dissipates.
void warn_of_convection(Convection scheme, double cell_reynolds, const std::string& effect, Log& log) {
    if (scheme == Convection::upwind) {
        log.warn(
            "numerical_viscosity",
            fmt::format(
                "at a cell Reynolds number of {:.0f}, the numerical viscosity of upwind convection {}, and "
                "shortens eddies and wakes; set free_flow.convection = \"van_leer\", or refine the grid",
                cell_reynolds, effect));
    } else if (scheme == Convection::central) {
        log.warn(
            "central_wiggles",
            fmt::format("central convection at a cell Reynolds number of {:.0f} may oscillate; refine the "
                        "grid, or use van_leer",
                        cell_reynolds));
    }
}

}  // namespace

void warn_of_coarse_cells(const Solution& solution, Log& log) {
    const FreeFlowDomain& cells = *solution.domain.free_flow();
    double largest = 0;
    for (Index cell = 0; cell < cells.owned_cells(); ++cell) {
        const Vec3 velocity = solution.flow.at({cell, {}, true}).velocity;
        const Box bounds = cells.bounds(cell);
        for (int axis = 0; axis < cells.dimension(); ++axis) {
            largest = std::max(largest,
                               std::abs(velocity[axis]) * bounds.extent(axis) / viscosity_in(solution, cell));
        }
    }
    largest = solution.communicator().max(largest);
    const Convection scheme = solution.setup.free_flow->convection;
    if (scheme == Convection::upwind ? largest <= 2
                                     : scheme != Convection::central || largest <= coarse_cell_reynolds) {
        return;
    }
    // Central convection oscillates in just those cells in which upwinding would dissipate.
    if (const double dissipation = upwind_dissipation(solution); dissipation > 0.01) {
        warn_of_convection(scheme, largest,
                           fmt::format("dissipates {:.0f} % as much as the real one", 100 * dissipation),
                           log);
    }
}

void foresee_coarse_cells(const Solution& solution, double speed, Log& log) {
    const FreeFlowDomain& cells = *solution.domain.free_flow();
    Vec3 mean;  // of the cells' extents
    const double all = solution.communicator().sum(cells.owned_cells());
    for (Index cell = 0; cell < cells.owned_cells(); ++cell) {
        mean += (cells.bounds(cell).max - cells.bounds(cell).min) / all;
    }
    double widest = 0;
    for (int axis = 0; axis < cells.dimension(); ++axis) {
        widest = std::max(widest, solution.communicator().sum(mean[axis]));
    }
    if (const double cell_reynolds = speed * widest / kinematic_viscosity(solution.setup);
        cell_reynolds > coarse_cell_reynolds) {
        warn_of_convection(solution.setup.free_flow->convection, cell_reynolds, "may outweigh the real one",
                           log);
    }
}

}  // namespace seamflow
