#include "seamflow/stepping/steady_solve.hpp"

#include "seamflow/base/errors.hpp"
#include "seamflow/stepping/continuation.hpp"
#include "seamflow/stepping/pseudo_time.hpp"

namespace seamflow {

void solve_steady(CoupledModel& model, Newton& newton, State& state, Log& log) {
    if (State trial = state; newton.solve(trial, {})) {
        state = std::move(trial);
        return;
    }
    const Case& setup = model.setup();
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
