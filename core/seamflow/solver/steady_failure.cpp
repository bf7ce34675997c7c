#include "seamflow/solver/steady_failure.hpp"

#include <fmt/core.h>

namespace seamflow {
namespace {

/// A relative residual below this is too small to come from a motion that a user would see.
constexpr double nearly_steady = 1e-5;

/// A relative change in one step that is well above what its rough solve leaves.
constexpr double least_motion = 1e-3;

struct Diagnosis {
    std::string seen;
    std::string remedy;
};

/// It goes back and forth for most of its way, and is not slowing down.
bool keeps_swinging(const March& march) {
    constexpr int least_steps = 10;  // fewer cannot hold two swings
    const March::Stretch& latest = march.latest;
    return !march.has_broken_down && latest.steps >= least_steps &&
           latest.path > least_motion * latest.steps && latest.path > 4 * latest.net &&
           latest.last_rate > latest.first_rate / 10;
}

/// It goes one way, either ever faster or long after diffusion would have settled it.
bool runs_away(const March& march, double settling_time) {
    const March::Stretch& latest = march.latest;
    const bool accelerates = latest.last_rate > 10 * latest.first_rate;
    const bool drifts = march.time > 100 * settling_time;
    return latest.last_change > least_motion && latest.path < 2 * latest.net && (accelerates || drifts);
}

Diagnosis stall_at(const Imbalance& closest, double tolerance) {
    return {
        fmt::format("it stalls at {}, short of solver.tolerance = {:g}", closest.text(), tolerance),
        fmt::format("That is nearly a steady state. If it is near enough, set solver.tolerance = 1e{:.0f}.",
                    std::ceil(std::log10(2 * closest.residual)))};
}

Diagnosis course_of(const March& march, const Imbalance& left, const Newton& newton) {
    const March::Stretch& latest = march.latest;
    if (march.steps == 0) {
        return {"not even the shortest step in pseudo-time succeeds: " + march.last_failure,
                "Look for a fault in the set-up: a law that jumps or has no value at `initial`, or "
                "degenerate cells."};
    }
    const std::string reached =
        fmt::format("after {} steps and {:.3g} s of pseudo-time", march.steps, march.time);
    const std::string rest = std::isfinite(left.residual) ? ", and leaves " + left.text() : "";
    if (keeps_swinging(march)) {
        return {
            fmt::format("{} the solution keeps swinging: it changes by {:.2g} % in a step, back and forth{}",
                        reached, 100 * latest.path / latest.steps, rest),
            "There may be no steady state: give the case a [time] table to see whether it swings in real "
            "time too. Coarse cells can also cause this; try finer ones, or another `convection`."};
    }
    const std::string last_failure =
        march.has_broken_down ? "; the next step failed: " + march.last_failure : rest;
    if (runs_away(march, newton.system().traits().longest_time)) {
        return {fmt::format("{} the solution keeps running away in one direction{}", reached, last_failure),
                "There may be no steady state: check that something can balance each source and force, or "
                "give the case a [time] table."};
    }
    if (march.has_broken_down) {
        return {fmt::format("{} even the shortest step fails: {}", reached, march.last_failure),
                "Check the laws for a jump or a limit that the solution reaches."};
    }
    return {
        fmt::format("{} the solution has not settled{}{}{}", reached, rest,
                    march.last_failure.empty() ? "" : "; a longer step failed: ", march.last_failure),
        "The solver gave up, which does not show that there is no solution. Try an `initial` state nearer to "
        "it, laws without jumps, another `convection`, finer cells or --preconditioner direct."};
}

Diagnosis diagnose(Newton& newton, const State& state, const std::optional<March>& march) {
    const Imbalance left = march ? newton.imbalance_at(state) : Imbalance();
    const Imbalance& closest =
        left.residual < newton.closest_failure().residual ? left : newton.closest_failure();
    if (closest.residual < nearly_steady && closest.residual > newton.settings().tolerance &&
        !(march && runs_away(*march, newton.system().traits().longest_time))) {
        return stall_at(closest, newton.settings().tolerance);
    }
    if (march) {
        return course_of(*march, left, newton);
    }
    return {newton.failure(), newton.system().traits().is_linear
                                  ? "The equations are linear, so look for degenerate cells, extreme "
                                    "contrasts, or a part that no boundary holds."
                                  : "Check the laws and `initial`. A higher solver.max_iterations may help "
                                    "if the residual was still falling, which --verbose shows."};
}

}  // namespace

ConvergenceError steady_failure(const std::string& headline, Newton& newton, const State& state,
                                const std::optional<March>& march) {
    const Diagnosis diagnosis = diagnose(newton, state, march);
    return {newton.system().place(), headline + ": " + diagnosis.seen, diagnosis.remedy};
}

}  // namespace seamflow
