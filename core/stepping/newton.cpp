#include "seamflow/stepping/newton.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "seamflow/base/stopwatch.hpp"
#include "seamflow/parallel/signals.hpp"

namespace seamflow {
namespace {

constexpr double first_forcing = 1e-3;
constexpr int most_halvings = 4;

/// By how much the next linear solve should reduce the residual: no further than the nonlinearity will let it
/// fall (after Eisenstat and Walker). `mismatch` is the part of the new residual that the linear model did
/// not foresee.
double next_forcing(double before, double after, double mismatch) {
    const double quadratic_estimate = (mismatch / before) * (after / before);
    return std::clamp(std::max(quadratic_estimate, 1e-4 * mismatch / after), 1e-8, 0.1);
}

/// A solve that would end just short of convergence goes all the way, and none goes much beyond.
double final_forcing(double forcing, double size) {
    return forcing * size < 30 ? std::min(0.5 / size, 0.1) : forcing;
}

}  // namespace

Method method_for(PreconditionerChoice choice) {
    if (choice == PreconditionerChoice::ilu) {
        return Method::ilu;
    }
    return choice == PreconditionerChoice::direct ? Method::direct : Method::multigrid;
}

Newton::Newton(CoupledModel& model, const SolverSettings& settings, Log& log)
    : model_(model),
      settings_(settings),
      log_(log),
      linear_solver_(model.linear_system(), method_for(settings.preconditioner), log) {}

Newton::Iterate Newton::evaluate(State& state, const Instant& instant) {
    model_.assemble(state, instant);
    ResidualNorm norm(model_, settings_.tolerance);
    const double size = norm(model_.residuals().values);
    return {std::move(norm), model_.residuals().values, size};
}

bool Newton::fail(const std::string& what, double residual) {
    failure_ = fmt::format("{} at a relative residual of {:.2g}", what, residual);
    log_.detail("  " + failure_);
    linear_solver_.start_over();
    return false;
}

bool Newton::solve(State& state, const Instant& instant, const Effort& effort) {
    Iterate current = evaluate(state, instant);
    const double goal =
        std::max({1.0, effort.residual / settings_.tolerance, effort.reduction * current.size});
    const int most_iterations = effort.iterations > 0 ? std::min(effort.iterations, settings_.max_iterations)
                                                      : settings_.max_iterations;
    double forcing = first_forcing;
    if (std::exchange(last_inertia_, instant.inertia) != instant.inertia) {
        linear_solver_.expect_new_matrix();
    }
    for (int iteration = 0; !(current.size <= goal); ++iteration) {
        const double relative = current.size * settings_.tolerance;
        const std::string report =
            fmt::format("  Newton iteration {}: relative residual {:.2e}", iteration, relative);
        instant.is_steady() ? log_.progress(report) : log_.detail(report);
        if (iteration == most_iterations || !std::isfinite(current.size)) {
            return fail(fmt::format("Newton's method ended after {} iterations", iteration), relative);
        }
        stop_if_signalled(model_.communicator());
        ++iterations_;
        std::vector<double> foreseen = current.residuals;
        std::vector<double> step;
        if (const ScopedTimer timer(solve_seconds_); !linear_solver_.solve(
                foreseen, current.norm.weights(), final_forcing(forcing, current.size / goal), step)) {
            return fail("the linear system is singular, or too large for the direct solver in this memory,",
                        relative);
        }
        std::optional<Iterate> next = search_line(state, step, current, instant, iteration == 0);
        if (!next) {
            return fail("the line search found no better state", relative);
        }
        std::ranges::transform(next->residuals, foreseen, foreseen.begin(), std::minus());
        forcing = next_forcing(next->norm(current.residuals), next->size, next->norm(foreseen));
        if (instant.is_steady() && next->norm(foreseen) > 0.03 * next->norm(current.residuals)) {
            linear_solver_.expect_new_matrix();
        }
        current = std::move(*next);
    }
    return true;
}

// The norm changes with the state, and a decrease in either state's counts. A first guess such as rest may
// have no meaningful norm at all, so the first step need only lower the relative residual.
std::optional<Newton::Iterate> Newton::search_line(State& state, const std::vector<double>& step,
                                                   const Iterate& current, const Instant& instant,
                                                   bool is_first) {
    const State start = state;
    for (int halvings = 0; halvings <= most_halvings; ++halvings) {
        const double length = std::ldexp(1.0, -halvings);
        std::transform(step.begin(), step.end(), start.begin(), state.begin(),
                       [&](double change, double value) { return value - length * change; });
        Iterate trial = evaluate(state, instant);
        const double armijo = 1 - 1e-4 * length;
        if (trial.size < armijo * trial.norm(current.residuals) ||
            current.norm(trial.residuals) < armijo * current.size ||
            (is_first && trial.size < current.size)) {
            return trial;
        }
    }
    return std::nullopt;
}

}  // namespace seamflow
