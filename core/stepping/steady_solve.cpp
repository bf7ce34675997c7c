#include "seamflow/stepping/steady_solve.hpp"

#include <utility>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"

namespace seamflow {
namespace {

constexpr int most_attempts = 60;

/// The stages on the way are only first guesses for the next.
constexpr double stage_tolerance = 1e-4;

struct Stage {
    double inertia;
    State state;
};

/// Along the secant through the last two stages, over the logarithm of the inertia.
State predicted(const Stage& older, const Stage& last, double inertia) {
    State state = last.state;
    if (older.inertia > 0) {
        const double reach = std::log(inertia / last.inertia) / std::log(last.inertia / older.inertia);
        std::ranges::transform(state, older.state, state.begin(), [&](double now, double before) { return now + reach * (now - before); });
    }
    return state;
}

}  // namespace

void solve_steady(CoupledModel& model, Newton& newton, State& state, Log& log) {
    const Case& setup = model.setup();
    const bool can_continue = setup.free_flow && setup.has_inertia;
    Stage older{0, {}};
    Stage last{0, std::move(state)};
    double inertia = 1;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
        state = predicted(older, last, inertia);
        const double tolerance = inertia == 1 ? setup.solver.tolerance : std::max(stage_tolerance, setup.solver.tolerance);
        if (newton.solve(state, {.history = {}, .inertia = inertia}, tolerance)) {
            if (inertia == 1) {
                return;
            }
            const double growth = last.inertia > 0 ? std::min(std::pow(inertia / last.inertia, 1.3), 3.0) : 2;
            older = std::exchange(last, {inertia, state});
            inertia = growth * inertia > 0.95 ? 1 : growth * inertia;
        } else if (can_continue && inertia > 1.01 * last.inertia && inertia > 1e-9) {
            inertia = last.inertia > 0 ? std::sqrt(inertia * last.inertia) : inertia / 5;
        } else {
            break;
        }
        log.inform(fmt::format("continuation: solving with {:.3g} % of the inertia", 100 * inertia));
    }
    const double reached = last.inertia;
    const std::string progress = reached > 0 ? fmt::format("; continuation reached {:.3g} % of the Reynolds number", 100 * reached) : "";
    throw ConvergenceError(setup.file.string(), "the steady solve did not converge: " + newton.failure() + progress,
                           "The flow may have no steady state: give it a [time] table. Otherwise refine the grid, use upwind "
                           "convection, or check the fluid's laws.");
}

}  // namespace seamflow
