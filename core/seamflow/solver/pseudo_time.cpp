#include "seamflow/solver/pseudo_time.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

namespace seamflow {
namespace {

constexpr int most_steps = 150;

/// A step need not be accurate; one that takes more iterations than this is too long. A front needs more at
/// any length.
constexpr Newton::Effort smooth_effort{.reduction = 0.1, .iterations = 4};
constexpr Newton::Effort front_effort{.residual = 1e-3, .iterations = 20};

/// The next step over the last, by the iterations that the last one took; at least twice if it changed
/// little.
constexpr std::array growth{10.0, 3.0, 1.5, 1.0, 0.7};

}  // namespace

bool settle_in_pseudo_time(Newton& newton, State& state, Log& log) {
    System& system = newton.system();
    const Traits traits = system.traits();
    const Newton::Effort& step_effort = traits.takes_full_steps ? front_effort : smooth_effort;
    double step = 1e-4 * traits.shortest_time;
    system.set_state(state, {});
    std::vector<double> stored = system.stored();
    for (int attempt = 0; attempt < most_steps && step > 1e-12 * traits.shortest_time; ++attempt) {
        State next = state;
        std::vector<double> history(stored.size());
        std::ranges::transform(stored, history.begin(), [&](double amount) { return amount / step; });
        const int before = newton.iterations();
        const bool is_last = step > 30 * traits.longest_time;
        if (!(is_last ? newton.solve(next, {}) : newton.solve(next, {0, 1 / step, history}, step_effort))) {
            // Near the steady state a limiter's kinks hold the steps up, which a full solve can cope with.
            if (!is_last && newton.try_to_solve(state, {}, {.largest_start = 1e-4})) {
                return true;
            }
            step /= 4;
            continue;
        }
        std::ranges::transform(state, next, state.begin(), std::minus());
        const bool is_calm = system.relative_change(state, next) < 0.02;
        state = std::move(next);
        if (is_last) {
            return true;
        }
        stored = system.stored();
        log.progress(fmt::format("  pseudo-time step {} of {:.3g} s", attempt + 1, step));
        step *= std::max(
            growth.at((newton.iterations() - before) * smooth_effort.iterations / step_effort.iterations),
            is_calm ? 2.0 : 0.0);
    }
    return false;
}

}  // namespace seamflow
