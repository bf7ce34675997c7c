#include <algorithm>

#include <fmt/core.h>

#include "seamflow/solver/anderson.hpp"
#include "seamflow/solver/newton.hpp"
#include "seamflow/solver/unknown_sizes.hpp"

namespace seamflow {
namespace {

/// Over the tolerance. The last step makes the balances exact, so this only limits how well the limiter is
/// known.
constexpr double slack = 1e4;
constexpr double tolerable_slack = 1e8;

/// The most that an unsettled limiter may leave of what a time step has to do, or of the first residual of a
/// steady solve, which may start where another has ended.
constexpr double tolerable_share_of_step = 0.05;
constexpr double tolerable_share_of_start = 0.5;

/// The storage terms of the present state, which are what the time step has changed.
std::vector<double> rates_of_change(const System& system, const Instant& instant) {
    std::vector<double> rates = system.stored();
    for (Index row = 0; row < count(rates); ++row) {
        rates[row] = instant.rate_of_change(rates[row], row);
    }
    return rates;
}

}  // namespace

// What is left out only moves things between cells. So after a last, exact step with the matrix, all is
// conserved, however far the iteration has come. A slow change has a residual that is small beside the terms
// before anything is solved, so what is left is also held against that change, or against the first residual.
bool Newton::defer(State& state, const Instant& instant, Iterate current, double goal, double first_size) {
    constexpr int most_iterations = 400;
    // A time step that is far from settling is done sooner at half the length.
    const auto patience = [&] {
        return instant.is_steady() || traits_.has_fixed_matrix || current.size < tolerable_slack * goal ? 40
                                                                                                        : 8;
    };
    const double enough = (traits_.prefers_matrix_alone ? slack : slack / 100) * goal;
    std::optional<Anderson> anderson;
    std::vector<double> weights;
    std::vector<double> step;
    double best = infinity;
    for (int iteration = 0, last_gain = 0;
         current.size > enough && iteration < std::min(most_iterations, last_gain + patience());
         ++iteration) {
        log_.detail(fmt::format("  limiter iteration {}: relative residual {:.2e}", iteration,
                                current.size * settings_.tolerance));
        last_gain = current.size < 0.7 * best ? iteration : last_gain;
        best = last_gain == iteration ? current.size : best;
        if (!solve_linear(current.residuals, current, 0.1, step)) {
            current.residuals = system_.residuals();
            break;
        }
        const State start = state;
        if (!anderson) {
            anderson.emplace(system_.communicator());
            weights = inverse_sizes(state, *system_.jacobian());
        }
        anderson->advance(state, step, weights);
        system_.restrain(start, state);
        for (int retreats = 0; !std::isfinite((current = evaluate(state, instant)).size) && retreats < 30;
             ++retreats) {
            std::ranges::transform(state, start, state.begin(),
                                   [](double far, double near) { return (far + near) / 2; });
            anderson.reset();
        }
    }
    const double tolerable =
        instant.is_steady() ? std::max(tolerable_share_of_start * first_size, 10 * slack * goal)
                            : tolerable_share_of_step *
                                  std::max(first_size, norm_at(current, rates_of_change(system_, instant)));
    if (!(current.size <= std::clamp(tolerable, enough, tolerable_slack * goal))) {
        return fail("van Leer's limiter did not settle", current, instant);
    }
    if (current.size > goal && !take_last_step(state, instant, current, goal)) {
        return false;
    }
    if (current.size > 10 * slack * goal) {
        log_.warn(
            "limiter_residual",
            fmt::format("{}: van Leer's limiter settled only to a relative residual of 1e{:.0f}; {}, or "
                        "set the species' convection = \"upwind\", which smears more",
                        system_.place(), std::ceil(std::log10(current.size * settings_.tolerance)),
                        instant.is_steady() ? "refine the cells at steep fronts" : "shorten time.step"));
    }
    return std::isfinite(evaluate(state, instant).size) || fail("the last step failed");
}

bool Newton::take_last_step(State& state, const Instant& instant, Iterate& current, double goal) {
    std::vector<double> step;
    if (!solve_linear(current.residuals, current, std::min(0.5 * goal / current.size, 0.1), step)) {
        current.residuals = system_.residuals();
        return fail("every linear solver failed", current, instant);
    }
    std::transform(step.begin(), step.end(), state.begin(), state.begin(),
                   [](double change, double value) { return value - change; });
    return true;
}

}  // namespace seamflow
