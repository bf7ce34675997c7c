#include "seamflow/solver/relaxation.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace seamflow {
namespace {

constexpr int most_relaxed_steps = 60;
constexpr double wanted_change = 0.3;  ///< relative, in one step

/// The share of the feedback that is left out follows the size of the steps. With none at all, a separated
/// flow may swing for ever.
double next_feedback(double feedback, double change) {
    return std::clamp(1 - (1 - feedback) * std::clamp(change / wanted_change, 0.3, 4.0), 0.25, 0.99);
}

enum class Course { converged, failed, wild };

Course take_relaxed_steps(Newton& newton, State& state, double forcing, double wild_change, Log& log) {
    double feedback = 0.3;
    double small_change = 0.02;
    double last_change = infinity;
    for (int step = 1; step <= most_relaxed_steps; ++step) {
        const State before = state;
        const std::optional<double> change = newton.step(state, {.feedback = feedback}, forcing);
        if (feedback > 0.8 && change.value_or(infinity) > std::max(1.5 * last_change, 0.1)) {  // too bold
            state = before;
            feedback = std::max(1 - 5 * (1 - feedback), 0.5);
            continue;
        }
        if (!change || (step > 1 && *change > wild_change)) {
            return change ? Course::wild : Course::failed;
        }
        log.progress(
            fmt::format("  step {} toward the steady state changes it by {:.3g} %", step, 100 * *change));
        if (*change < small_change) {
            if (newton.try_to_solve(state, {}, {.iterations = 12})) {
                return Course::converged;
            }
            small_change /= 10;
        }
        feedback = next_feedback(feedback, *change);
        last_change = *change;
    }
    return Course::failed;
}

}  // namespace

// Rough linear solves serve, but for very flat cells, where a small residual may stand for a wild velocity.
bool relax(Newton& newton, State& state, Log& log) {
    if (newton.try_to_solve(state, {}, {.largest_start = 3e-3})) {
        return true;
    }
    State trial = state;
    Course course = take_relaxed_steps(newton, trial, 0.02, 10, log);
    if (course == Course::wild) {
        trial = state;
        course = take_relaxed_steps(newton, trial, 1e-5, infinity, log);
    }
    if (course == Course::converged) {
        state = std::move(trial);
    }
    return course == Course::converged;
}

}  // namespace seamflow
