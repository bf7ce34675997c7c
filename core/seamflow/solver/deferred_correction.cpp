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

}  // namespace

// What is left out only moves things between cells. So after a last, exact step with the matrix, all is
// conserved, however far the iteration has come.
bool Newton::defer(State& state, const Instant& instant, Iterate current, double goal) {
    constexpr int most_iterations = 400;
    constexpr int patience = 40;
    const double enough = (traits_.prefers_matrix_alone ? slack : slack / 100) * goal;
    std::optional<Anderson> anderson;
    std::vector<double> weights;
    std::vector<double> step;
    double best = infinity;
    for (int iteration = 0, last_gain = 0;
         current.size > enough && iteration < std::min(most_iterations, last_gain + patience); ++iteration) {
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
    if (!(current.size < tolerable_slack * goal)) {
        return fail("van Leer's limiter did not settle", current, instant);
    }
    if (current.size > 10 * slack * goal) {
        log_.warn("limiter_residual",
                  fmt::format("{}: van Leer's limiter settled only to a relative residual of 1e{:.0f}",
                              system_.place(), std::ceil(std::log10(current.size * settings_.tolerance))));
    }
    if (current.size > goal &&
        solve_linear(current.residuals, current, std::min(0.5 * goal / current.size, 0.1), step)) {
        std::transform(step.begin(), step.end(), state.begin(), state.begin(),
                       [](double change, double value) { return value - change; });
    }
    return std::isfinite(evaluate(state, instant).size) || fail("the last step failed");
}

}  // namespace seamflow
