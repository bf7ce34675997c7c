#include "seamflow/stepping/steady_solve.hpp"

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"

namespace seamflow {
namespace {

constexpr int most_attempts = 40;

/// The stages on the way are only first guesses for the next.
constexpr double stage_tolerance = 1e-4;

}  // namespace

void solve_steady(CoupledModel& model, Newton& newton, State& state, Log& log) {
    const Case& setup = model.setup();
    const bool can_continue = setup.free_flow && setup.has_inertia;
    double reached = 0;
    double inertia = 1;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
        State trial = state;
        const double tolerance = inertia == 1 ? setup.solver.tolerance : std::max(stage_tolerance, setup.solver.tolerance);
        if (newton.solve(trial, {.history = {}, .inertia = inertia}, tolerance)) {
            state = std::move(trial);
            if (inertia == 1) {
                return;
            }
            const double growth = reached > 0 ? std::min(std::pow(inertia / reached, 1.5), 4.0) : 2.5;
            reached = inertia;
            inertia = growth * inertia > 0.9 ? 1 : growth * inertia;
        } else if (can_continue && inertia > 1.02 * reached && inertia > 1e-9) {
            inertia = reached > 0 ? std::sqrt(inertia * reached) : inertia / 5;
        } else {
            break;
        }
        log.inform(fmt::format("continuation: solving with {:.3g} % of the inertia", 100 * inertia));
    }
    const std::string progress = reached > 0 ? fmt::format("; continuation reached {:.3g} % of the Reynolds number", 100 * reached) : "";
    throw ConvergenceError(setup.file.string(), "the steady solve did not converge: " + newton.failure() + progress,
                           "The flow may have no steady state: give it a [time] table. Otherwise refine the grid, use upwind "
                           "convection, or check the fluid's laws.");
}

}  // namespace seamflow
