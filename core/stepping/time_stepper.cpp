#include "seamflow/stepping/time_stepper.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"

namespace seamflow {
namespace {

constexpr std::size_t kept_levels = 3;
constexpr int most_failures = 10;

/// BDF2 is stable while steps grow by less than 1 + sqrt(2).
constexpr double largest_growth = 2;

}  // namespace

TimeStepper::TimeStepper(CoupledModel& model, Newton& newton, TimeSettings settings, Log& log)
    : model_(model),
      newton_(newton),
      settings_(std::move(settings)),
      log_(log),
      wanted_step_(std::min(settings_.step, settings_.max_step)) {
    State state = model_.initial_state();
    model_.set_state(state, 0);
    levels_.push_front({0, std::move(state), model_.stored()});
}

bool TimeStepper::is_at_output() const {
    return std::ranges::binary_search(settings_.outputs, time());
}

void TimeStepper::advance() {
    for (int failures = 0;;) {
        const double target = next_time();
        const double step = target - time();
        const Formula formula = formula_for(step);
        State state = extrapolated(target, failures == 0 ? std::max(usable_levels(), 1) : 1);
        if (!newton_.solve(state, {target, formula.weight, formula.history})) {
            wanted_step_ = step / 2;
            if (++failures > most_failures || step < 1e-9 * std::max(settings_.step, time())) {
                throw ConvergenceError(
                    model_.setup().file.string(),
                    fmt::format("the step from t = {:g} s did not converge, even at {:.3g} s: {}", time(),
                                step, newton_.failure()),
                    "Look at the fields before that time, and at the boundary values and fluid laws just "
                    "after it.");
            }
            log_.inform(fmt::format(
                "note: the step to t = {:g} s failed, and is tried again at half the length", target));
        } else if (adapt(step, settings_.adaptive ? error_of(state, target, formula) : std::nullopt,
                         formula.order)) {
            accept(std::move(state), target, formula);
            return;
        }
    }
}

// Fixed steps end on multiples of the step, so that round-off does not add up and an output time does not
// shift the later ones. A step that would leave a sliver before such a time goes all the way, or shares the
// rest with the next.
double TimeStepper::next_time() const {
    double stop = *std::ranges::upper_bound(settings_.outputs, time());
    if (!settings_.adaptive) {
        const double multiple = (std::floor(time() / settings_.step + 1e-9) + 1) * settings_.step;
        const bool is_just_after_output = is_at_output() && multiple - time() < 0.1 * settings_.step;
        const double next_multiple = is_just_after_output ? multiple + settings_.step : multiple;
        stop = stop < next_multiple + 0.1 * settings_.step ? stop : next_multiple;
    }
    const double rest = stop - time();
    if (rest <= (settings_.adaptive ? 1 + 1e-9 : 1.25) * wanted_step_) {
        return stop;
    }
    return time() + std::min(wanted_step_, rest / 2);
}

TimeStepper::Formula TimeStepper::formula_for(double step) const {
    const double ratio =
        settings_.scheme == TimeScheme::bdf2 && levels_.size() > 1 ? step / (time() - levels_[1].time) : 0;
    Formula formula{ratio > 0 ? 2 : 1, (1 + 2 * ratio) / (1 + ratio) / step, levels_[0].stored};
    for (std::size_t row = 0; row < formula.history.size(); ++row) {
        const double older = ratio > 0 ? levels_[1].stored[row] : 0;
        formula.history[row] =
            ((1 + ratio) * levels_[0].stored[row] - ratio * ratio / (1 + ratio) * older) / step;
    }
    return formula;
}

// The initial state need not satisfy the equations, so nothing is extrapolated from it.
int TimeStepper::usable_levels() const {
    return std::min(steps_, count(levels_));
}

State TimeStepper::extrapolated(double time, int levels) const {
    State result(state().size(), 0);
    for (int level = 0; level < levels; ++level) {
        double lagrange = 1;
        for (int other = 0; other < levels; ++other) {
            lagrange *= other == level
                            ? 1
                            : (time - levels_[other].time) / (levels_[level].time - levels_[other].time);
        }
        std::ranges::transform(result, levels_[level].state, result.begin(),
                               [&](double sum, double value) { return sum + lagrange * value; });
    }
    return result;
}

// Milne's device: the step's error is a known share of its distance from the extrapolation of the same order.
// It is judged for what has a memory, the velocity and a compressible medium's pressure, against their
// largest size so far.
std::optional<double> TimeStepper::error_of(const State& state, double time, const Formula& formula) {
    if (usable_levels() <= formula.order) {
        return std::nullopt;
    }
    const State predicted = extrapolated(time, formula.order + 1);
    std::vector<double> sums(4, 0);
    for (Index unknown = 0; unknown < model_.unknowns(); ++unknown) {
        const bool is_stored_pressure =
            model_.kind(unknown) == UnknownKind::porous_pressure && model_.parts().fluid.is_compressible();
        if (is_velocity(model_.kind(unknown)) || is_stored_pressure) {
            sums[is_stored_pressure ? 2 : 0] += std::pow(state[unknown] - predicted[unknown], 2);
            sums[is_stored_pressure ? 3 : 1] += std::pow(state[unknown], 2);
        }
    }
    model_.communicator().sum_each(sums);
    double distance = 0;
    for (std::size_t field = 0; field < 2; ++field) {
        largest_sizes_[field] = std::max(largest_sizes_[field], sums[2 * field + 1]);
        distance = std::max(
            distance, largest_sizes_[field] > 0 ? std::sqrt(sums[2 * field] / largest_sizes_[field]) : 0);
    }
    return distance / (1 + formula.weight * (time - levels_[formula.order].time)) / settings_.tolerance;
}

// Chooses the next step, and says whether this one stands. `error` is in units of the tolerance.
bool TimeStepper::adapt(double step, std::optional<double> error, int order) {
    if (!error) {
        wanted_step_ = std::min({largest_growth * wanted_step_, settings_.step, settings_.max_step});
        return true;
    }
    // At a jump in a boundary value no step is short enough, so the shortest one always stands.
    const double shortest = std::max(1e-4 * settings_.step, 1e-12 * settings_.end);
    const double factor = std::clamp(0.9 * std::pow(*error, -1.0 / (order + 1)), 0.2, largest_growth);
    wanted_step_ = std::min(std::max(factor * step, shortest), settings_.max_step);
    return *error <= 1.5 || step <= 2 * shortest;
}

void TimeStepper::accept(State state, double time, const Formula& formula) {
    levels_.push_front({time, std::move(state), model_.stored()});
    levels_.resize(std::min(levels_.size(), kept_levels));
    ++steps_;
    double rate = 0;
    for (Index row = 0; row < model_.unknowns(); ++row) {
        rate += is_velocity(model_.kind(row))
                    ? 0
                    : formula.weight * levels_[0].stored[row] - formula.history[row];
    }
    storage_rate_ = model_.communicator().sum(rate);
}

}  // namespace seamflow
