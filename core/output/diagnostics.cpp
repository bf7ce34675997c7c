#include "seamflow/output/diagnostics.hpp"

#include <fmt/core.h>

#include "seamflow/model/mass_budget.hpp"
#include "seamflow/physics/permeability.hpp"

namespace seamflow {
namespace {

/// Calls `visit(kind, error, volume)` for each unknown whose exact value is given.
template <class Visit>
void for_each_error(const CoupledModel& model, const State& state, double time, const Visit& visit) {
    const GivenFlow& exact = model.setup().exact;
    model.parts().for_each_unknown([&](Index unknown, const Vec3& position, double volume) {
        const UnknownKind kind = model.kind(unknown);
        const std::optional<Field>& pressure =
            kind == UnknownKind::porous_pressure ? exact.porous_pressure : exact.free_flow_pressure;
        if (is_velocity(kind) && exact.velocity) {
            visit(kind, state[unknown] - (*exact.velocity)[static_cast<int>(kind)](position, time), volume);
        } else if (!is_velocity(kind) && pressure) {
            visit(kind,
                  state[unknown] -
                      ((*pressure)(position, time) - model.parts().fluid.resting_pressure(position)),
                  volume);
        }
    });
}

double mean_pressure_error(const CoupledModel& model, const State& state, double time) {
    std::vector<double> sums{0, 0};
    for_each_error(model, state, time, [&](UnknownKind kind, double error, double volume) {
        sums[0] += is_velocity(kind) ? 0 : volume * error;
        sums[1] += is_velocity(kind) ? 0 : volume;
    });
    model.communicator().sum_each(sums);
    return sums[1] > 0 ? sums[0] / sums[1] : 0;
}

/// What a domain without inflow or sources moves around, in kg/s.
double largest_face_flux(const Discretization& parts) {
    double largest = 0;
    if (parts.grid) {
        parts.grid->for_each_owned_cell([&](const Ijk& cell, Index /*site*/) {
            for (int axis = 0; axis < parts.grid->grid().dimension; ++axis) {
                largest = std::max(largest, std::abs(parts.free_flow->mass_flux({cell, axis, 1})));
            }
        });
    }
    for (Index face = 0; !parts.grid && face < parts.medium->mesh().faces(); ++face) {
        largest = parts.medium->mesh().is_active_face(face)
                      ? std::max(largest, std::abs(parts.darcy->mass_flux(face)))
                      : largest;
    }
    return parts.layout->communicator().max(largest);
}

void warn_of_backflow(const CoupledModel& model, const FreeFlowCase& setup, Log& log) {
    const Discretization& parts = model.parts();
    std::vector<double> flows(2 * setup.boundary.values.size(), 0);  // out, then in, for each condition
    for (const BoundaryFace& face : parts.boundary->owned_faces) {
        if (face.kind == BoundaryKind::pressure) {
            const double outflow = parts.free_flow->mass_flux(face.face);
            flows[2 * face.entry + (outflow > 0 ? 0 : 1)] += std::abs(outflow);
        }
    }
    model.communicator().sum_each(flows);
    for (std::size_t condition = 0; condition < setup.boundary.values.size(); ++condition) {
        const double out = flows[2 * condition];
        const double in = flows[2 * condition + 1];
        if (in > 0.01 * out && in < 0.9 * out) {
            log.warn(
                fmt::format("{}: backflow of {:.0f} % of the outflow; a vortex may cross this outlet, so "
                            "move it downstream",
                            setup.boundary.selections[condition].place, 100 * in / out));
        }
    }
}

void warn_of_wiggles(const CoupledModel& model, Log& log) {
    const Discretization& parts = model.parts();
    const CartesianGrid& grid = parts.grid->grid();
    const FluidProperties fluid = model.setup().fluid->at(0);
    double largest = 0;
    parts.grid->for_each_owned_cell([&](const Ijk& cell, Index /*site*/) {
        const Vec3 velocity = parts.free_flow->cell_mean(cell).velocity;
        for (int axis = 0; axis < grid.dimension; ++axis) {
            largest = std::max(largest, fluid.density * std::abs(velocity[axis]) *
                                            grid.axes[axis].width(cell[axis]) / fluid.viscosity);
        }
    });
    // Wiggles can start above 2, but only where the velocity changes within a cell along the flow.
    if (largest = model.communicator().max(largest); largest > 10) {
        log.warn(
            fmt::format("central convection at a cell Reynolds number of {:.0f} may oscillate; refine the "
                        "grid, or use van_leer",
                        largest));
    }
}

}  // namespace

Errors measure_errors(const CoupledModel& model, const State& state, double time) {
    const double offset = model.closed_domain() != nullptr ? mean_pressure_error(model, state, time) : 0;
    std::vector<double> norms(5, 0);
    for_each_error(model, state, time, [&](UnknownKind kind, double error, double volume) {
        norms[static_cast<std::size_t>(kind)] +=
            volume * std::pow(is_velocity(kind) ? error : error - offset, 2);
    });
    model.communicator().sum_each(norms);
    std::ranges::transform(norms, norms.begin(), [](double square) { return std::sqrt(square); });
    const GivenFlow& exact = model.setup().exact;
    return {{norms.begin(), norms.begin() + (exact.velocity ? model.setup().dimension : 0)},
            exact.free_flow_pressure ? std::optional(norms[3]) : std::nullopt,
            exact.porous_pressure ? std::optional(norms[4]) : std::nullopt};
}

Speeds largest_speeds(const CoupledModel& model) {
    const Discretization& parts = model.parts();
    Speeds own;
    if (parts.grid) {
        parts.grid->for_each_owned_cell([&](const Ijk& cell, Index /*site*/) {
            own.free_flow = std::max(own.free_flow, norm(parts.free_flow->cell_mean(cell).velocity));
        });
    }
    for (Index cell = 0; parts.medium && cell < parts.medium->part.owned_cells; ++cell) {
        own.porous =
            std::max(own.porous, norm(parts.darcy->velocity(cell, parts.medium->mesh().centre(cell))));
    }
    return {model.communicator().max(own.free_flow), model.communicator().max(own.porous)};
}

double mass_balance(const CoupledModel& model, const MassBudget& budget, double storage_rate) {
    const double spread = model.closed_domain() != nullptr ? model.closed_domain()->balancing_source() : 0;
    const double throughput =
        std::max({budget.throughput(), std::abs(storage_rate), largest_face_flux(model.parts())});
    return throughput > 0 ? std::abs(budget.surplus() + spread - storage_rate) / throughput : 0;
}

bool warn_of_pore_inertia(const CoupledModel& model, Log& log) {
    const Discretization& parts = model.parts();
    if (!parts.medium || model.setup().porous->has_forchheimer) {
        return false;
    }
    double largest = 0;
    for (Index cell = 0; cell < parts.medium->part.owned_cells; ++cell) {
        const Tensor& permeability = parts.medium->permeability[cell];
        const Vec3 velocity = parts.darcy->velocity(cell, parts.medium->mesh().centre(cell));
        const double per_length = parts.darcy->fluid(cell).density.value * norm(velocity) /
                                  parts.darcy->fluid(cell).viscosity.value;
        // The permeability along the flow is |v|^2 / v.K^-1 v. The trace bounds it, and costs less.
        if (per_length * std::sqrt(permeability[0][0] + permeability[1][1] + permeability[2][2]) >
            std::max(largest, 1.0)) {
            largest = std::max(
                largest, per_length * norm(velocity) /
                             norm(inverse_square_root(permeability, model.setup().dimension) * velocity));
        }
    }
    if (largest = model.communicator().max(largest); largest > 1) {
        log.warn(
            fmt::format("the pore Reynolds number reaches {:.3g}, and above 1 Darcy's law understates the "
                        "drag; set porous.forchheimer",
                        largest));
    }
    return largest > 1;
}

void warn_of_doubts(const CoupledModel& model, Log& log) {
    if (const Case& setup = model.setup(); setup.free_flow && setup.has_inertia) {
        warn_of_backflow(model, *setup.free_flow, log);
        if (setup.free_flow->convection == Convection::central) {
            warn_of_wiggles(model, log);
        }
    }
}

}  // namespace seamflow
