#include "seamflow/stepping/continuation.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace seamflow {
namespace {

constexpr int most_attempts = 40;

/// The stages on the way are only first guesses for the next.
constexpr Newton::Effort stage_effort{.residual = 1e-4, .iterations = 12};

struct Stage {
    double inertia;
    State state;
};

/// Along the secant through the last two stages, over the logarithm of the inertia.
State predicted(const Stage& older, const Stage& last, double inertia) {
    State state = last.state;
    if (older.inertia > 0) {
        const double reach = std::log(inertia / last.inertia) / std::log(last.inertia / older.inertia);
        std::ranges::transform(state, older.state, state.begin(),
                               [&](double now, double before) { return now + reach * (now - before); });
    }
    return state;
}

}  // namespace

bool continue_from_stokes(Newton& newton, State& state, Log& log) {
    Stage older{0, {}};
    Stage last{0, state};
    double inertia = 0.2;
    for (int attempt = 0; attempt < most_attempts && inertia > std::max(1.02 * last.inertia, 1e-9);
         ++attempt) {
        log.inform(fmt::format("continuation: solving with {:.3g} % of the inertia", 100 * inertia));
        state = predicted(older, last, inertia);
        if (!newton.solve(state, {.history = {}, .inertia = inertia},
                          inertia == 1 ? Newton::Effort() : stage_effort)) {
            inertia = last.inertia > 0 ? std::sqrt(inertia * last.inertia) : inertia / 5;
            continue;
        }
        if (inertia == 1) {
            return true;
        }
        const double growth = last.inertia > 0 ? std::min(std::pow(inertia / last.inertia, 1.3), 3.0) : 2;
        older = std::exchange(last, {inertia, state});
        inertia = growth * inertia > 0.95 ? 1 : growth * inertia;
    }
    state = std::move(last.state);
    return false;
}

}  // namespace seamflow
