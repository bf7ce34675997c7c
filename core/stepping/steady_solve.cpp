#include "seamflow/stepping/steady_solve.hpp"

#include "seamflow/base/errors.hpp"
#include "seamflow/stepping/continuation.hpp"
#include "seamflow/stepping/pseudo_time.hpp"

namespace seamflow {

namespace {

/// At rest beside a given inflow, convection takes from the Jacobian's diagonal what no outflow gives back,
/// and the first step is both useless and hard to compute. Stokes flow is a better start.
bool starts_against_inflow(const Case& setup) {
    const auto moves = [](const FreeFlowCondition& condition) {
        return condition.kind == BoundaryKind::velocity &&
               !std::ranges::all_of(condition.velocity, &Field::is_zero);
    };
    return setup.free_flow && setup.has_inertia && !setup.initial.velocity &&
           std::ranges::any_of(setup.free_flow->boundary.values, moves);
}

}  // namespace

void solve_steady(CoupledModel& model, Newton& newton, State& state, Log& log) {
    const Case& setup = model.setup();
    if (State trial = state;
        starts_against_inflow(setup) && newton.solve(trial, {.inertia = 0}, {.reduction = 1e-2})) {
        state = std::move(trial);
    }
    if (State trial = state; newton.solve(trial, {})) {
        state = std::move(trial);
        return;
    }
    if (setup.free_flow && setup.has_inertia) {
        if (continue_from_stokes(newton, state, log)) {
            return;
        }
        log.inform("note: continuation has stalled, so the flow is followed in pseudo-time");
        if (settle_in_pseudo_time(model, newton, state, log)) {
            return;
        }
    }
    throw ConvergenceError(
        setup.file.string(), "the steady solve did not converge: " + newton.failure(),
        "The flow may have no steady state: give it a [time] table. Otherwise refine the grid, use upwind "
        "convection, or check the fluid's laws.");
}

}  // namespace seamflow
