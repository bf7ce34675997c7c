#include "seamflow/solver/steady_solve.hpp"

#include <utility>
#include <vector>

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

// It is solved well, since behind a tight medium a small error in the pressure would be a great one in the
// velocity. A drag that grows with the speed is not felt at rest, so the line search may cut the first step
// short of the given inflow, and never make up for it. That step is then taken whole.
void solve_without_inertia(Newton& newton, State& state, Instant instant) {
    constexpr Newton::Effort usual{.residual = 1e-3, .forcing = 1e-6, .aim = 0.05};
    constexpr Newton::Effort thorough{.residual = 1e-3, .forcing = 1e-8, .aim = 1e-5};
    instant.inertia = 0;
    if (newton.try_to_solve(state, instant, usual)) {
        return;
    }
    if (State trial = state;
        newton.step(trial, instant, usual.forcing) && newton.solve(trial, instant, thorough)) {
        state = std::move(trial);
    }
}

/// The owned velocity unknowns with their values; none if the fluid is at rest.
std::vector<std::pair<Index, double>> given_velocities(const System& system, const State& state) {
    const auto is_given = [&](Index unknown) { return is_velocity(system.numbering().kind(unknown)); };
    bool moves = false;
    for (Index unknown = 0; unknown < system.numbering().owned(); ++unknown) {
        moves = moves || (is_given(unknown) && state[unknown] != 0);
    }
    moves = system.communicator().any(moves);
    std::vector<std::pair<Index, double>> given;
    for (Index unknown = 0; moves && unknown < system.numbering().owned(); ++unknown) {
        if (is_given(unknown)) {
            given.emplace_back(unknown, state[unknown]);
        }
    }
    return given;
}

}  // namespace

// A velocity that the case gives is kept, and gets only its pressure.
void guess_first(Newton& newton, State& state, Instant instant) {
    if (!newton.system().traits().needs_first_guess) {
        return;
    }
    const auto given = given_velocities(newton.system(), state);
    solve_without_inertia(newton, state, instant);
    for (const auto& [unknown, velocity] : given) {
        state[unknown] = velocity;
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
