#include "seamflow/solver/newton.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "seamflow/base/parallel/signals.hpp"
#include "seamflow/base/stopwatch.hpp"

namespace seamflow {
namespace {

constexpr double loosest_forcing = 0.02;
constexpr double tolerable_drift = 1e-3;  ///< the share of a step that a kept Jacobian may miss
constexpr double nearby = 1e-2;           ///< relative residual below which the scales hold
constexpr double last_stretch = 30;       ///< over the goal, from where a linear solve goes all the way
constexpr int most_halvings = 4;
constexpr int most_retreats = 30;  ///< halvings to get back within the laws' ranges

/// By how much the next linear solve should reduce the residual: no further than the nonlinearity will let it
/// fall (after Eisenstat and Walker). `mismatch` is the part of the new residual that the linear model did
/// not foresee.
double next_forcing(double before, double after, double mismatch) {
    const double quadratic_estimate = (mismatch / before) * (after / before);
    return std::clamp(std::max(quadratic_estimate, 1e-4 * mismatch / after), 1e-8, loosest_forcing);
}

/// A step that fails counts twice, and a quick one makes up for all before it.
int slow_steps_after(const auto& next, double size_before, int slow_steps) {
    if (!next) {
        return slow_steps + 2;
    }
    return next->size < 0.2 * size_before ? 0 : slow_steps + static_cast<int>(next->size > 0.3 * size_before);
}

void move(const State& start, const std::vector<double>& step, double length, State& state) {
    std::transform(step.begin(), step.end(), start.begin(), state.begin(),
                   [&](double change, double value) { return value - length * change; });
}

void report_iteration(int iteration, double residual, const Instant& instant, Log& log) {
    const std::string report =
        fmt::format("  Newton iteration {}: relative residual {:.2e}", iteration, residual);
    instant.is_steady() ? log.progress(report) : log.detail(report);
}

Method method_for(PreconditionerChoice choice) {
    if (choice == PreconditionerChoice::ilu) {
        return Method::ilu;
    }
    return choice == PreconditionerChoice::direct ? Method::direct : Method::multigrid;
}

}  // namespace

Newton::Newton(System& system, const SolverSettings& settings, Log& log)
    : system_(system),
      traits_(system.traits()),
      settings_(settings),
      log_(log),
      linear_solver_(method_for(settings.preconditioner), log),
      defers_(traits_.prefers_matrix_alone) {}

Newton::Iterate Newton::evaluate(State& state, const Instant& instant, Derivatives derivatives) {
    const ScopedTimer timer(assembly_seconds_);
    system_.assemble(state, instant, derivatives);
    Iterate result{system_.weights(settings_.tolerance, Floor::round_off), system_.residuals(), 0,
                   instant.inertia == 0};
    result.size = norm_at(result, result.residuals);
    if (!std::isfinite(result.size)) {
        trouble_ = system_.trouble();
    }
    return result;
}

double Newton::norm_at(const Iterate& where, const std::vector<double>& residuals) const {
    return weighted_norm(residuals, where.weights, system_.communicator());
}

bool Newton::solve_linear(std::vector<double>& residuals, const Iterate& where, double forcing,
                          std::vector<double>& step) {
    stop_if_signalled(system_.communicator());
    ++iterations_;
    const ScopedTimer timer(solve_seconds_);
    linear_solver_.set_system(system_.jacobian());
    if (traits_.has_limiter && !defers_ && !where.is_guess) {  // no stronger method helps against that part
        std::vector<double> whole = residuals;
        if (linear_solver_.solve(residuals, where.weights, forcing, step, {false, true})) {
            return true;
        }
        residuals = std::move(whole);
    }
    return linear_solver_.solve(residuals, where.weights, forcing, step, {true, !traits_.has_limiter});
}

Imbalance Newton::imbalance_of(const Iterate& where) const {
    return std::isfinite(where.size) ? Imbalance{where.size * settings_.tolerance,
                                                 worst_balance(system_, where.residuals, where.weights)}
                                     : Imbalance();
}

Imbalance Newton::imbalance_at(State state) {
    return imbalance_of(evaluate(state, {}));
}

bool Newton::fail(const std::string& what, const Iterate& where, const Instant& instant) {
    const Imbalance left = imbalance_of(where);
    if (instant.is_steady() && !where.is_guess && left.residual < closest_failure_.residual) {
        closest_failure_ = left;
    }
    return fail(std::isfinite(left.residual) ? what + " at " + left.text() : what);
}

bool Newton::fail(const std::string& what) {
    failure_ = what + (trouble_.empty() ? "" : ", after " + trouble_);
    log_.detail("  " + failure_);
    linear_solver_.start_over();
    return false;
}

bool Newton::solve(State& state, const Instant& instant, const Effort& effort) {
    constexpr int most_rounds = 30;
    for (int round = 0; round < most_rounds; ++round) {
        if (!iterate(state, instant, effort)) {
            return false;
        }
        if (effort.is_partial()) {
            return true;
        }
        if (!system_.settle(state)) {
            if (!defers_) {
                polish(state, instant);
            }
            trouble_.clear();
            return true;
        }
    }
    return fail("the values that are held fixed in Newton's method did not settle");
}

bool Newton::try_to_solve(State& state, const Instant& instant, const Effort& effort) {
    State trial = state;
    const bool has_converged = solve(trial, instant, effort);
    if (has_converged) {
        state = std::move(trial);
    }
    return has_converged;
}

// Storage dominates the matrix of a short time step, and the factors for one of twice the length overshoot as
// much.
void Newton::announce(const Instant& instant) {
    const auto [least, most] = std::minmax(instant.storage_weight, last_instant_.storage_weight);
    const bool is_unlike = instant.inertia != last_instant_.inertia || most > 1.4 * least;
    if (traits_.takes_full_steps || (is_unlike && !instant.is_steady())) {
        linear_solver_.expect_new_matrix();
    }
    last_instant_ = {.storage_weight = instant.storage_weight, .inertia = instant.inertia};
}

bool Newton::iterate(State& state, const Instant& instant, const Effort& effort) {
    Iterate current = evaluate(state, instant);
    const double goal =
        std::max({1.0, effort.residual / settings_.tolerance, effort.reduction * current.size});
    const int most_iterations = effort.iterations > 0 ? std::min(effort.iterations, settings_.max_iterations)
                                                      : settings_.max_iterations;
    if (current.size > goal && current.size * settings_.tolerance > effort.largest_start) {
        return false;
    }
    announce(instant);
    const double first_size = current.size;
    Course course{goal, traits_.is_linear ? 1e-10 : effort.forcing, effort.aim, effort.is_partial()};
    course.is_routine =
        !instant.is_steady() && !effort.is_partial() && !traits_.is_linear && !traits_.takes_full_steps;
    for (int slow_steps = 0; !(current.size <= goal); ++course.iteration) {
        const bool may_defer = !effort.is_partial() && traits_.has_limiter &&
                               (traits_.has_fixed_matrix || current.size * settings_.tolerance < 1e-3);
        if (may_defer && (defers_ || slow_steps >= 2 || course.iteration == most_iterations)) {
            defers_ = true;
            return defer(state, instant, std::move(current), goal, first_size);
        }
        report_iteration(course.iteration, current.size * settings_.tolerance, instant, log_);
        if (course.iteration == most_iterations || !std::isfinite(current.size)) {
            return fail(fmt::format("Newton's method ended after {} iterations", course.iteration), current,
                        instant);
        }
        std::optional<Iterate> next = advance(state, instant, current, course);
        if (course.is_singular) {
            return fail(
                "every linear solver failed, as on a nearly singular system or one too large for the direct "
                "solver in this memory,",
                current, instant);
        }
        if (!next && !may_defer && course.has_fresh_jacobian) {
            return fail("the line search found no better state", current, instant);
        }
        slow_steps = may_defer ? slow_steps_after(next, current.size, slow_steps) : slow_steps;
        course.has_fresh_jacobian |= !next;
        current = next ? std::move(*next) : evaluate(state, instant);
    }
    return true;
}

// A solve that would end just short of convergence goes all the way, and none goes much beyond. In a run of
// like time steps the curvature is known well enough to tell what the nonlinearity would undo.
double Newton::forcing_for(const Iterate& current, const Course& course) const {
    const double size = current.size / course.goal;
    const double drift = course.is_routine ? curvature_ * current.size : 0;
    const double forcing =
        std::max(course.forcing, course.iteration == 0 ? std::min(drift, loosest_forcing) : 0);
    const double to_goal = std::min(course.aim / size, 0.1);
    return forcing * size < last_stretch && drift * size < 2 ? to_goal : std::max(forcing, to_goal);
}

// Derivatives are most of an assembly's cost. They are left out after a step that should be the last, or that
// should leave them nearly as they are.
Derivatives Newton::derivatives_after(const Iterate& current, const Course& course) const {
    const double drift = curvature_ * current.size;
    const bool should_end =
        course.forcing * current.size < last_stretch * course.goal && drift * current.size < course.goal;
    const bool is_near = current.size * settings_.tolerance < nearby;
    return (should_end && course.is_partial) || (is_near && (should_end || drift < tolerable_drift / 2))
               ? Derivatives::kept
               : Derivatives::renewed;
}

std::optional<Newton::Iterate> Newton::advance(State& state, const Instant& instant, Iterate& current,
                                               Course& course) {
    std::vector<double> foreseen =
        std::move(current.residuals);  // the system has them too, and memory peaks here
    std::vector<double> step;
    course.is_singular = !solve_linear(foreseen, current, forcing_for(current, course), step);
    current.residuals = system_.residuals();
    const Derivatives derivatives = derivatives_after(current, course);
    std::optional<Iterate> next =
        course.is_singular ? std::nullopt
                           : search_line(state, step, current, instant, course.iteration == 0, derivatives);
    if (!next) {
        return next;
    }
    std::ranges::transform(next->residuals, foreseen, foreseen.begin(), std::minus());
    const double before = norm_at(*next, current.residuals);
    const double mismatch = norm_at(*next, foreseen);
    course.forcing = next_forcing(before, next->size, mismatch);
    if (course.has_fresh_jacobian && mismatch > course.goal) {
        curvature_ = mismatch / (before * before);
    }
    if ((instant.is_steady() || traits_.takes_full_steps) && mismatch > 0.03 * before &&
        !traits_.has_fixed_matrix) {
        linear_solver_.expect_new_matrix();
    }
    const bool has_drifted =
        mismatch > tolerable_drift * before || current.size * settings_.tolerance >= nearby;
    const bool renews = derivatives == Derivatives::kept && has_drifted && next->size > course.goal;
    course.has_fresh_jacobian = derivatives == Derivatives::renewed || renews;
    return renews ? std::optional(evaluate(state, instant)) : std::move(next);
}

// The norm changes with the state, and a decrease in either state's counts. A first guess such as rest may
// have no meaningful norm at all, so the first step need only lower the relative residual.
std::optional<Newton::Iterate> Newton::search_line(State& state, const std::vector<double>& step,
                                                   const Iterate& current, const Instant& instant,
                                                   bool is_first, Derivatives derivatives) {
    const State start = state;
    const bool is_bold = traits_.takes_full_steps && current.size * settings_.tolerance > 1e-3;
    for (int halvings = 0, retreats = 0; halvings <= most_halvings && retreats <= most_retreats;) {
        const double length = std::ldexp(1.0, -halvings - retreats);
        move(start, step, length, state);
        system_.restrain(start, state);
        Iterate trial = evaluate(state, instant, derivatives);
        const double armijo = 1 - 1e-4 * length;
        if (!std::isfinite(trial.size)) {
            ++retreats;
        } else if (trial.size < armijo * norm_at(trial, current.residuals) ||
                   norm_at(current, trial.residuals) < armijo * current.size ||
                   (is_first && trial.size < current.size) ||
                   (is_bold && norm_at(current, trial.residuals) < 100 * current.size)) {
            return trial;
        } else {
            ++halvings;
        }
    }
    state = start;
    return std::nullopt;
}

std::optional<double> Newton::step(State& state, const Instant& instant, double forcing) {
    Iterate current = evaluate(state, instant);
    if (current.size <= 1) {
        return 0;
    }
    if (current.size * settings_.tolerance > 1e-3) {  // a slow flow has nearly the matrix of its first guess
        linear_solver_.expect_new_matrix();
    }
    std::vector<double> step;
    if (std::isfinite(current.size) && solve_linear(current.residuals, current, forcing, step)) {
        const State start = state;
        for (int retreats = 0; retreats <= most_retreats; ++retreats) {
            move(start, step, std::ldexp(1.0, -retreats), state);
            system_.restrain(start, state);
            if (system_.set_state(state, instant); system_.trouble().empty()) {
                return system_.relative_change(step, start);
            }
            trouble_ = system_.trouble();
        }
    }
    fail("the iteration diverged");
    return std::nullopt;
}

// Under a high pressure the round-off of the residual may be as large as the terms of a slow flow. The exact
// correction for it moves the pressure by less than its last digit, but it also removes the error of the
// velocities, which the noise would hide. So the iteration goes on without that floor, judged by its steps.
void Newton::polish(State& state, const Instant& instant) {
    constexpr double visible_error = 1e-6;
    constexpr int most_rounds = 8;
    for (int round = 0; round < most_rounds; ++round) {
        const std::vector<double> strict =
            system_.weights(std::max(visible_error, settings_.tolerance), Floor::zero);
        std::vector<double> residuals = system_.residuals();
        const double size = weighted_norm(residuals, strict, system_.communicator());
        if (size <= 1 || system_.is_at_rest()) {
            return;
        }
        log_.detail("  round-off hides the residual, so the step decides");
        std::vector<double> step;
        linear_solver_.set_system(system_.jacobian());
        if (const ScopedTimer timer(solve_seconds_);
            !linear_solver_.solve(residuals, strict, std::max(0.01 / size, 1e-10), step, {false, true})) {
            break;
        }
        const double change = system_.relative_change(step, state);
        move(state, step, 1, state);
        evaluate(state, instant);
        if (change < 1e-4) {
            return;
        }
    }
    log_.warn(
        "round_off",
        "the pressure is so high against the differences that drive the flow that double precision cannot "
        "balance them, and the velocities may be noise; lower the contrast in permeability");
}

}  // namespace seamflow
