#include "seamflow/solver/time_stepper.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/parallel/signals.hpp"
#include "seamflow/solver/backward_difference.hpp"
#include "seamflow/solver/steady_solve.hpp"

namespace seamflow {
namespace {

constexpr std::size_t kept_levels = 3;
constexpr int most_failures = 10;

/// BDF2 is stable while steps grow by less than 1 + sqrt(2).
constexpr double largest_growth = 2;

}  // namespace

double integrate_steps(std::span<const double> times, std::span<const double> rates, TimeScheme scheme) {
    double last = 0;
    double older = 0;
    double last_step = infinity;
    for (std::size_t index = 0; index < times.size(); ++index) {
        const double step = times[index] - (index == 0 ? 0 : times[index - 1]);
        const BackwardDifference difference(step, scheme == TimeScheme::bdf2 ? step / last_step : 0);
        older = std::exchange(last, (rates[index] + difference.history(last, older)) / difference.weight());
        last_step = step;
    }
    return last;
}

TimeStepper::TimeStepper(std::vector<Newton*> solvers, const TimeSettings& settings, StepHistory history,
                         Log& log)
    : solvers_(std::move(solvers)),
      settings_(settings),
      communicator_(system_at(0).communicator()),
      log_(log),
      history_(std::move(history)) {
    if (history_.levels.empty()) {
        history_ = {{{}}, 0, std::min(settings_.step, settings_.max_step), {}};
        for (const Newton* solver : solvers_) {
            history_.levels.front().states.push_back(solver->system().initial_state());
            history_.largest_sizes.resize(history_.largest_sizes.size() + solver->system().field_count(), 0);
        }
    }
    stored_.resize(history_.levels.size());
    for (Index level = count(stored_) - 1; level >= 0; --level) {
        recall_level(level);
    }
}

// The newest level gets the rates of change of the step that led to it.
void TimeStepper::recall_level(Index level) {
    auto& [time, states] = history_.levels[level];
    const std::optional<Formula> formula =
        level == 0 && history_.levels.size() > 1 ? std::optional(formula_for(time, 1)) : std::nullopt;
    for (Index system = 0; system < count(solvers_); ++system) {
        if (!formula) {
            system_at(system).set_state(states[system], {time, 0, {}});
        } else if (system_at(system).assemble(states[system], formula->instant(time, system),
                                              Derivatives::renewed);
                   system_at(system).settle(states[system])) {
            solvers_[system]->solve(states[system],
                                    formula->instant(time, system));  // no history has what is held fixed
        }
        stored_[level].push_back(system_at(system).stored());
    }
}

bool TimeStepper::is_at_output() const {
    return std::ranges::binary_search(settings_.outputs, time());
}

int TimeStepper::advance() {
    const int order = settings_.scheme == TimeScheme::bdf2 ? 2 : 1;
    const bool is_early = settings_.adaptive && usable_levels() <= order;
    if (is_early) {
        shorten_early_step();
    }
    for (int failures = 0, rejected = 0;; ++rejected) {
        stop_if_signalled(communicator_);
        StepHistory::Level next{next_time(), {}};
        const double step = next.time - time();
        const Formula formula = formula_for(next.time, 0);
        if (const std::optional<std::string> failure =
                solve(next, formula, failures == 0 ? std::max(usable_levels(), 1) : 1)) {
            history_.wanted_step = step / 2;
            if (++failures > most_failures || step < 1e-9 * std::max(settings_.step, time())) {
                throw ConvergenceError(
                    system_at(0).place(),
                    fmt::format("the step from t = {:g} s did not converge, even at {:.3g} s: {}", time(),
                                step, *failure),
                    "Look at the fields before that time, and at the boundary values and fluid laws just "
                    "after it.");
            }
            log_.inform(fmt::format(
                "note: the step to t = {:g} s failed, and is tried again at half the length", next.time));
        } else if (adapt(step,
                         settings_.adaptive && !is_early ? std::optional(error_of(next, formula))
                                                         : std::nullopt,
                         formula.order)) {
            accept(std::move(next));
            return rejected;
        }
    }
}

std::optional<std::string> TimeStepper::solve(StepHistory::Level& next, const Formula& formula,
                                              int guessing_levels) {
    for (Index system = 0; system < count(solvers_); ++system) {
        State& state = next.states.emplace_back(extrapolated(system, next.time, guessing_levels));
        system_at(system).restrain(this->state(system), state);
        const Instant instant = formula.instant(next.time, system);
        if (history_.steps == 0) {
            guess_first(*solvers_[system], state, instant);
        }
        if (!solvers_[system]->solve(state, instant)) {
            return (system > 0 ? system_at(system).place() + ": " : "") + solvers_[system]->failure();
        }
    }
    return std::nullopt;
}

// Goes to `end` in equal steps, and then takes one more over the whole span with the given values held. That
// damps what is too quick to matter, such as the sound of a sudden start, and keeps the errors that last.
std::optional<StepHistory::Level> TimeStepper::look_ahead(double end, int steps) const {
    TimeStepper ahead = *this;
    for (int step = 1; step <= steps; ++step) {
        StepHistory::Level next{std::lerp(time(), end, 1.0 * step / steps), {}};
        if (ahead.solve(next, ahead.formula_for(next.time, 0), 1)) {
            return std::nullopt;
        }
        ahead.accept(std::move(next));
    }
    ahead.settings_.scheme = TimeScheme::euler;
    StepHistory::Level last{end, {}};
    return ahead.solve(last, ahead.formula_for(2 * end - time(), 0), 1) ? std::nullopt
                                                                        : std::optional(std::move(last));
}

// The first steps have nothing to extrapolate from. Two half steps make at most half their error.
double TimeStepper::error_by_halves(double end) {
    const std::optional<StepHistory::Level> whole = look_ahead(end, 1);
    const std::optional<StepHistory::Level> halves = whole ? look_ahead(end, 2) : std::nullopt;
    return halves ? 2 * distance(*halves, *whole) / settings_.tolerance
                  : 1;  // the step itself will show a failure
}

// An error that does not fall with the step belongs to something quicker still, which a longer step damps
// better.
void TimeStepper::shorten_early_step() {
    double step = next_time() - time();
    for (double error = error_by_halves(next_time()); !adapt(step, error, 1);) {
        const double shorter = error_by_halves(next_time());
        log_.detail(fmt::format("  a step of {:.3g} s has {:.3g} times the allowed error", step, error));
        if (shorter > 0.8 * std::exchange(error, shorter)) {
            break;
        }
        step = next_time() - time();
    }
    history_.wanted_step = step;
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
    if (rest <= (settings_.adaptive ? 1 + 1e-9 : 1.25) * history_.wanted_step) {
        return stop;
    }
    return time() + std::min(history_.wanted_step, rest / 2);
}

TimeStepper::Formula TimeStepper::formula_for(double time, Index last_level) const {
    const double last_time = history_.levels[last_level].time;
    const double step = time - last_time;
    const bool is_bdf2 = settings_.scheme == TimeScheme::bdf2 && last_level + 1 < count(history_.levels);
    const double ratio = is_bdf2 ? step / (last_time - history_.levels[last_level + 1].time) : 0;
    const BackwardDifference difference(step, ratio);
    Formula formula{is_bdf2 ? 2 : 1, difference.weight(), stored_[last_level]};
    for (Index system = 0; system < count(solvers_); ++system) {
        std::vector<double>& history = formula.histories[system];
        std::ranges::transform(history, stored_[is_bdf2 ? last_level + 1 : last_level][system],
                               history.begin(),
                               [&](double last, double older) { return difference.history(last, older); });
    }
    return formula;
}

// The initial state need not satisfy the equations, so nothing is extrapolated from it.
int TimeStepper::usable_levels() const {
    return std::min(history_.steps, count(history_.levels));
}

State TimeStepper::extrapolated(Index system, double time, int levels) const {
    const auto& known = history_.levels;
    State result(state(system).size(), 0);
    for (int level = 0; level < levels; ++level) {
        double lagrange = 1;
        for (int other = 0; other < levels; ++other) {
            lagrange *=
                other == level ? 1 : (time - known[other].time) / (known[level].time - known[other].time);
        }
        std::ranges::transform(result, known[level].states[system], result.begin(),
                               [&](double sum, double value) { return sum + lagrange * value; });
    }
    return result;
}

// The largest over the fields that have a memory, each against its largest size so far.
double TimeStepper::distance(const StepHistory::Level& next, const StepHistory::Level& other) {
    std::vector<double> distances(history_.largest_sizes.size(), 0);
    std::vector<double> sizes = distances;
    for (Index system = 0, first = 0; system < count(solvers_); first += system_at(system++).field_count()) {
        const std::vector<int> fields = system_at(system).fields();
        const State values = system_at(system).gauged(next.states[system]);
        const State others = system_at(system).gauged(other.states[system]);
        for (Index unknown = 0; unknown < count(fields); ++unknown) {
            if (const double value = values[unknown]; fields[unknown] != none) {
                distances[first + fields[unknown]] += std::pow(value - others[unknown], 2);
                sizes[first + fields[unknown]] += value * value;
            }
        }
    }
    communicator_.sum_each(distances);
    communicator_.sum_each(sizes);
    double result = 0;
    for (std::size_t field = 0; field < sizes.size(); ++field) {
        const double largest = history_.largest_sizes[field] =
            std::max(history_.largest_sizes[field], sizes[field]);
        result = std::max(result, largest > 0 ? std::sqrt(distances[field] / largest) : 0);
    }
    return result;
}

// Milne's device: the step's error is a known share of its distance from the extrapolation of the same order.
double TimeStepper::error_of(const StepHistory::Level& next, const Formula& formula) {
    StepHistory::Level predicted;
    for (Index system = 0; system < count(solvers_); ++system) {
        predicted.states.push_back(extrapolated(system, next.time, formula.order + 1));
    }
    return distance(next, predicted) /
           (1 + formula.weight * (next.time - history_.levels[formula.order].time)) / settings_.tolerance;
}

// Chooses the next step, and says whether this one stands. `error` is in units of the tolerance.
bool TimeStepper::adapt(double step, std::optional<double> error, int order) {
    if (!error) {
        history_.wanted_step =
            std::min({largest_growth * history_.wanted_step, settings_.step, settings_.max_step});
        return true;
    }
    // At a jump in a boundary value no step is short enough, so the shortest one always stands.
    const double shortest = std::max(1e-4 * settings_.step, 1e-12 * settings_.end);
    const double factor = std::clamp(0.9 * std::pow(*error, -1.0 / (order + 1)), 0.2, largest_growth);
    history_.wanted_step = std::min(std::max(factor * step, shortest), settings_.max_step);
    if (*error > 1.5 && step <= 2 * shortest) {
        log_.warn(
            "time_tolerance",
            "some steps miss time.tolerance even at 1e-4 of time.step; unless a given value jumps there, "
            "take a shorter time.step");
    }
    return *error <= 1.5 || step <= 2 * shortest;
}

void TimeStepper::accept(StepHistory::Level next) {
    history_.levels.push_front(std::move(next));
    stored_.emplace_front();
    for (const Newton* solver : solvers_) {
        stored_.front().push_back(solver->system().stored());
    }
    history_.levels.resize(std::min(history_.levels.size(), kept_levels));
    stored_.resize(history_.levels.size());
    ++history_.steps;
}

}  // namespace seamflow
