#include "seamflow/study/held_flow.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/case/expression_in_time.hpp"
#include "seamflow/solver/steady_solve.hpp"

namespace seamflow {
namespace {

/// Relative, in the mean over the run.
constexpr double tolerable_lag = 0.02;

/// Newton's method from the last flow converges within these, or not at all.
constexpr int iterations_from_last = 10;

/// Calls `visit(field, unknown)` for the owned unknowns that belong to a field.
void visit_flow_fields(const Numbering& numbering, const auto& visit) {
    for (Index unknown = 0; unknown < numbering.owned(); ++unknown) {
        if (const UnknownKind kind = numbering.kind(unknown);
            is_velocity(kind) || kind == UnknownKind::porous_pressure) {
            visit(is_velocity(kind) ? 0 : 1, unknown);
        }
    }
}

}  // namespace

HeldFlow::HeldFlow(Model& model, Newton& newton, State state, Log& log)
    : model_(model), newton_(newton), log_(log), setup_(model.solution().setup), now_{std::move(state), {}} {
    model_.hold_flow_at(0);
    newton_.system().assemble(now_.state, {}, Derivatives::renewed);
    now_.stored = newton_.system().stored();
    accepted_ = now_;
    largest_sizes_ = sizes(now_.state);
}

bool HeldFlow::data_change_until(double time) const {
    const Interval times{std::min(time, time_), std::max(time, time_)};
    return time != time_ && std::ranges::any_of(setup_.time_data, [&](const TimeDatum& datum) {
               return datum.is_of_flow && course_of(datum.formula, times, std::nullopt).varies;
           });
}

std::optional<std::string> HeldFlow::solve_at(double time) {
    if (is_solved_ && !data_change_until(time)) {
        return std::nullopt;
    }
    model_.hold_flow_at(time_ = time);
    is_solved_ = false;
    if (!newton_.try_to_solve(now_.state, {}, {.iterations = iterations_from_last})) {
        try {
            now_.state = solve_steady(newton_, log_);
        } catch (const ConvergenceError&) {
            return "time.steady_flow needs a steady flow for the data of that time, but " + newton_.failure();
        }
    }
    now_.stored = newton_.system().stored();
    is_solved_ = has_changed_ = true;
    if (changes_ >= next_measured_change_) {
        measure_response();
    }
    return std::nullopt;
}

HeldFlow::ByField HeldFlow::distances(const State& one, const State& other) const {
    std::vector<double> sums{0, 0};
    visit_flow_fields(newton_.system().numbering(), [&](int field, Index unknown) {
        sums[field] += std::pow(one[unknown] - other[unknown], 2);
    });
    newton_.system().communicator().sum_each(sums);
    return {std::sqrt(sums[0]), std::sqrt(sums[1])};
}

// The level of the pressure drives nothing.
HeldFlow::ByField HeldFlow::sizes(const State& state) const {
    std::vector<double> sums{0, 0};
    visit_flow_fields(newton_.system().numbering(), [&](int field, Index unknown) {
        sums[0] += field;
        sums[1] += field * state[unknown];
    });
    newton_.system().communicator().sum_each(sums);
    State level(state.size());
    visit_flow_fields(newton_.system().numbering(),
                      [&](int field, Index unknown) { level[unknown] = field == 0 ? 0 : sums[1] / sums[0]; });
    return distances(state, level);
}

// An implicit Euler step of length T from the last flow, with inertia and storage, falls short of the new
// steady one by tau / (T + tau) of the change. With T the whole run, that is linear in the response time tau
// as long as the lag is tolerable.
void HeldFlow::measure_response() {
    constexpr double forcing = 1e-2;
    const double span = setup_.time->end;
    const ByField changes = distances(now_.state, accepted_.state);
    std::vector<double> history = accepted_.stored;
    std::ranges::transform(history, history.begin(), [&](double amount) { return amount / span; });
    if (State lagging = now_.state; newton_.step(lagging, {0, 1 / span, history}, forcing).value_or(0) > 0) {
        const ByField lags = distances(lagging, now_.state);
        for (std::size_t field = 0; field < lags.size(); ++field) {
            response_times_[field] = changes[field] > 0 ? span * lags[field] / changes[field] : 0;
        }
        next_measured_change_ = 2 * changes_ + 1;
    }
    newton_.system().assemble(now_.state, {}, Derivatives::renewed);
}

// A change that the flow follows within tau leaves it off by that much for that long.
void HeldFlow::accept() {
    if (!std::exchange(has_changed_, false)) {
        return;
    }
    const ByField changes = distances(now_.state, accepted_.state);
    const ByField present = sizes(now_.state);
    accepted_ = now_;
    ++changes_;
    for (std::size_t field = 0; field < changes.size(); ++field) {
        largest_sizes_[field] = std::max({largest_sizes_[field], present[field], changes[field]});
        lag_integrals_[field] += response_times_[field] * changes[field];
    }
}

// Under a wind, the pressure of the air in the pores hardly bears on drying.
void HeldFlow::judge_lag() const {
    const auto lag_of = [&](int field) {
        return largest_sizes_[field] > 0 ? lag_integrals_[field] / largest_sizes_[field] / setup_.time->end
                                         : 0;
    };
    if (const int field = lag_of(0) > lag_of(1) || (setup_.evaporation && setup_.free_flow) ? 0 : 1;
        lag_of(field) > tolerable_lag) {
        log_.warn(
            "held_flow_lags",
            fmt::format("{}: time.steady_flow lets the flow follow its data at once, but {} would take "
                        "{:.2g} s or more, and differ by about {:.2g} % in the mean over the run; leave "
                        "out steady_flow",
                        std::ranges::find_if(setup_.time_data, &TimeDatum::is_of_flow)->place,
                        field == 0 ? "the free flow" : "the pressure in the medium", response_times_[field],
                        100 * std::min(lag_of(field), 1.0)));
    }
}

}  // namespace seamflow
