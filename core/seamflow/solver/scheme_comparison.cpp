// Where a step is solved by both implicit Euler and BDF2, so that each shows the other's error.

#include <algorithm>
#include <functional>

#include <fmt/core.h>

#include "seamflow/solver/step_errors.hpp"
#include "seamflow/solver/time_stepper.hpp"

namespace seamflow {

// For the fields of one system after another, in their present states.
std::vector<bool> TimeStepper::reversals(const Formula& formula) const {
    std::vector<bool> all;
    for (Index system = 0; system < count(solvers_); ++system) {
        const std::vector<bool> own = reversed_rates(
            system_at(system), {system_at(system).stored(), stored_[0][system], stored_[1][system]},
            formula.difference);
        all.insert(all.end(), own.begin(), own.end());
    }
    return all;
}

// BDF2 carries a quantity that runs out beyond its end, and its rate then turns to bring it back. Implicit
// Euler cannot, so it tells a true turn from a false one, and takes the step in place of a false one.
std::optional<std::string> TimeStepper::keep_signs_of_rates(Trial& trial) {
    const std::vector<bool> reversed = reversals(trial.formula);
    if (std::ranges::count(reversed, true) == 0) {
        return std::nullopt;
    }
    Trial by_euler{trial.level, formula_for(trial.level.time, 0, 1)};
    if (solve(by_euler) || std::ranges::equal(reversed, reversals(by_euler.formula), std::less_equal())) {
        return solve(trial);  // it only puts the systems back
    }
    by_euler.error = trial.error ? std::optional(error_of(by_euler)) : std::nullopt;
    trial = std::move(by_euler);
    return std::nullopt;
}

// Now and then BDF2 takes the same step, to show what the first order costs. The run's first half is left
// out: a sudden start always has a large error, which fades.
void TimeStepper::check_euler(Trial& trial) {
    constexpr int steps_between_checks = 16;
    constexpr double notable_error = 0.05;
    const double end = trial.level.time;
    if (settings_.scheme != TimeScheme::euler || history_.steps < next_euler_check_ ||
        end < settings_.end / 2 || usable_levels() < 2 ||
        end - time() > largest_growth * (time() - history_.levels[1].time)) {
        return;
    }
    Trial by_bdf2{trial.level, formula_for(end, 0, 2)};
    const bool is_solved = !solve(by_bdf2);
    double error = 0;
    for (Index system = 0; is_solved && system < count(solvers_); ++system) {
        error =
            std::max(error, relative_error_of_euler(system_at(system), trial.level.states[system],
                                                    by_bdf2.level.states[system], state(system),
                                                    settings_.end / (end - time()), largest_sizes(system)));
    }
    solve(trial);  // it only puts the systems back
    next_euler_check_ = history_.steps + steps_between_checks;
    if (error > notable_error && std::ranges::count(log_.warnings(), "euler_error", warning_name) == 0) {
        log_.warn(
            "euler_error",
            fmt::format("implicit Euler's steps are too long for how fast the solution changes: at t = {:g} "
                        "s a step's "
                        "change is off by {:.0f} %, which damps and delays peaks and waves; set time.scheme "
                        "= \"bdf2\", or {}",
                        end, 100 * error, settings_.adaptive ? "lower time.tolerance" : "shorten time.step"));
    }
}

}  // namespace seamflow
