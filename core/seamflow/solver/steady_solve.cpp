#include "seamflow/solver/steady_solve.hpp"

#include "seamflow/solver/relaxation.hpp"
#include "seamflow/solver/steady_failure.hpp"

namespace seamflow {
namespace {

void follow_in_pseudo_time(Newton& newton, State& state, const std::string& headline, Log& log) {
    if (const March march = settle_in_pseudo_time(newton, state, log); !march.has_settled) {
        throw steady_failure(headline, newton, state, march);
    }
}

void find_steady_state(Newton& newton, State& state, Log& log) {
    const std::string headline = "the steady solve did not converge";
    const Traits traits = newton.system().traits();
    guess_first(newton, state, {});
    if (traits.approach == Traits::Approach::newton && newton.try_to_solve(state, {}, {})) {
        return;
    }
    if (traits.approach != Traits::Approach::pseudo_time && traits.has_feedback &&
        relax(newton, state, log)) {
        return;
    }
    if (traits.is_linear || traits.longest_time == 0) {
        throw steady_failure(headline, newton, state, std::nullopt);
    }
    if (traits.approach != Traits::Approach::pseudo_time) {
        log.inform("note: the iteration does not settle, so the solution is followed in pseudo-time");
    }
    follow_in_pseudo_time(newton, state, headline, log);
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
    find_steady_state(newton, state, log);
    if (system.disturb(state)) {
        follow_in_pseudo_time(newton, state,
                              "the steady solve did not converge once the state of rest was disturbed", log);
    }
    return state;
}

}  // namespace seamflow
