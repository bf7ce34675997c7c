#include "seamflow/solver/pseudo_time.hpp"

#include <algorithm>
#include <array>
#include <utility>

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

/// Keeps the last 15 to 30 steps in view, which is enough for a few swings.
class MarchRecord {
public:
    MarchRecord(const System& system, const State& start) : system_(system), older_{start}, newer_{start} {}

    void add_step(const State& reached, double change, double length) {
        constexpr int least_steps = 15;
        ++march_.steps;
        march_.time += length;
        for (March::Stretch* stretch : {&older_.stretch, &newer_.stretch}) {
            stretch->last_change = change;
            stretch->last_rate = change / length;
            stretch->first_rate = stretch->steps++ == 0 ? stretch->last_rate : stretch->first_rate;
            stretch->path += change;
        }
        if (newer_.stretch.steps == least_steps) {
            older_ = std::exchange(newer_, {reached});
        }
    }

    void add_failure(const std::string& cause) { march_.last_failure = cause; }

    March unsettled_at(const State& last, bool has_broken_down) {
        State way(last.size());
        std::ranges::transform(last, older_.start, way.begin(), std::minus());
        march_.has_broken_down = has_broken_down;
        march_.latest = older_.stretch;
        march_.latest.net =
            std::max(system_.relative_change(way, older_.start), system_.relative_change(way, last));
        return march_;
    }

private:
    struct Window {
        State start;
        March::Stretch stretch = {};
    };

    const System& system_;
    March march_;
    Window older_;
    Window newer_;
};

}  // namespace

March settle_in_pseudo_time(Newton& newton, State& state, Log& log) {
    System& system = newton.system();
    const Traits traits = system.traits();
    const Newton::Effort& step_effort = traits.takes_full_steps ? front_effort : smooth_effort;
    double step = 1e-4 * traits.shortest_time;
    system.set_state(state, {});
    std::vector<double> stored = system.stored();
    const double shortest_step = 1e-12 * traits.shortest_time;
    MarchRecord record(system, state);
    for (int attempt = 0; attempt < most_steps && step > shortest_step; ++attempt) {
        State next = state;
        std::vector<double> history(stored.size());
        std::ranges::transform(stored, history.begin(), [&](double amount) { return amount / step; });
        const int before = newton.iterations();
        const bool is_last = step > 30 * traits.longest_time;
        if (!(is_last ? newton.solve(next, {}) : newton.solve(next, {0, 1 / step, history}, step_effort))) {
            record.add_failure(newton.failure());
            // Near the steady state a limiter's kinks hold the steps up, which a full solve can cope with.
            if (!is_last && newton.try_to_solve(state, {}, {.largest_start = 1e-4})) {
                return {.has_settled = true};
            }
            step /= 4;
            continue;
        }
        std::ranges::transform(state, next, state.begin(), std::minus());
        const double change = system.relative_change(state, next);
        const bool is_calm = change < 0.02;
        state = std::move(next);
        if (is_last) {
            return {.has_settled = true};
        }
        record.add_step(state, change, step);
        stored = system.stored();
        log.progress(fmt::format("  pseudo-time step {} of {:.3g} s", attempt + 1, step));
        step *= std::max(
            growth.at((newton.iterations() - before) * smooth_effort.iterations / step_effort.iterations),
            is_calm ? 2.0 : 0.0);
    }
    return record.unsettled_at(state, step <= shortest_step);
}

}  // namespace seamflow
