#include "seamflow/solver/steady_solve.hpp"

#include "seamflow/base/errors.hpp"
#include "seamflow/solver/pseudo_time.hpp"
#include "seamflow/solver/relaxation.hpp"

namespace seamflow {
namespace {

bool find_steady_state(Newton& newton, State& state, Log& log) {
    const Traits traits = newton.system().traits();
    guess_first(newton, state, {});
    if (traits.approach == Traits::Approach::newton && newton.try_to_solve(state, {}, {})) {
        return true;
    }
    if (traits.approach != Traits::Approach::pseudo_time && traits.has_feedback &&
        relax(newton, state, log)) {
        return true;
    }
    if (traits.is_linear || traits.longest_time == 0) {
        return false;
    }
    if (traits.approach != Traits::Approach::pseudo_time) {
        log.inform("note: the iteration does not settle, so the solution is followed in pseudo-time");
    }
    return settle_in_pseudo_time(newton, state, log);
}

}  // namespace

// It is solved well, since behind a tight medium a small error in the pressure would be a great one in the
// velocity.
void guess_first(Newton& newton, State& state, Instant instant) {
    if (newton.system().traits().needs_first_guess) {
        instant.inertia = 0;
        newton.try_to_solve(state, instant, {.residual = 1e-3, .forcing = 1e-6, .aim = 0.05});
    }
}

State solve_steady(Newton& newton, Log& log) {
    System& system = newton.system();
    State state = system.initial_state();
    if (!find_steady_state(newton, state, log) ||
        (system.disturb(state) && !settle_in_pseudo_time(newton, state, log))) {
        throw ConvergenceError(
            system.place(), "the steady solve did not converge: " + newton.failure(),
            "There may be no steady state: give the case a [time] table. Otherwise refine the grid, use "
            "upwind convection, or check the laws and `initial`. A higher solver.max_iterations, or "
            "--preconditioner direct, may help too.");
    }
    return state;
}

}  // namespace seamflow
