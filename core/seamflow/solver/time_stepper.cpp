#include "seamflow/solver/time_stepper.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/parallel/signals.hpp"
#include "seamflow/solver/steady_solve.hpp"
#include "seamflow/solver/step_errors.hpp"

namespace seamflow {
namespace {

constexpr std::size_t kept_levels = 3;
constexpr int most_failures = 10;

/// After a sliver between two stops, BDF2 would magnify the solver's noise by the ratio of the steps.
constexpr double largest_ratio = 20;

/// In units of the tolerance. A step aims below 1, and stands up to this.
constexpr double tolerable_error = 1.5;

/// Of the tolerance. Overshoots have one sign, so those of many steps add up.
constexpr double overshoot_share = 0.03;

}  // namespace

TimeStepper::TimeStepper(std::vector<Newton*> solvers, const Schedule& schedule, StepHistory history,
                         Log& log, SteadyPart* steady_part)
    : solvers_(std::move(solvers)),
      schedule_(schedule),
      settings_(schedule.settings()),
      steady_part_(steady_part),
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
    if (steady_part_ != nullptr) {
        if (const std::optional<std::string> failure = steady_part_->solve_at(schedule_.data_time(time))) {
            throw ConvergenceError(system_at(0).place(),
                                   fmt::format("the run cannot go on from t = {:g} s: {}", time, *failure),
                                   "Leave out --resume to start over.");
        }
        steady_part_->accept();
    }
    std::optional<Formula> formula;
    if (level == 0 && history_.levels.size() > 1) {
        formula = formula_for(time, 1, history_.levels.size() > 2 ? order_of(history_.steps - 1) : 1);
    }
    for (Index system = 0; system < count(solvers_); ++system) {
        if (!formula) {
            system_at(system).set_state(states[system], {schedule_.data_time(time), 0, {}});
        } else {
            const Instant instant = instant_for(time, *formula, system);
            system_at(system).assemble(states[system], instant, Derivatives::renewed);
            if (system_at(system).settle(states[system])) {
                solvers_[system]->solve(states[system],
                                        instant);  // checkpoints do not store the values that it settles
            }
        }
        stored_[level].push_back(system_at(system).stored());
    }
}

int TimeStepper::order_of(int step) const {
    const bool is_bdf2 = settings_.scheme == TimeScheme::bdf2 && step > 0 &&
                         !std::ranges::binary_search(history_.euler_steps, step);
    return is_bdf2 ? 2 : 1;
}

double TimeStepper::integrate(std::span<const double> times, std::span<const double> rates) const {
    double last = 0;
    double older = 0;
    double last_step = infinity;
    for (int index = 0; index < count(times); ++index) {
        const double step = times[index] - (index == 0 ? 0 : times[index - 1]);
        const BackwardDifference difference(step, order_of(index) == 2 ? step / last_step : 0);
        older = std::exchange(last, (rates[index] + difference.history(last, older)) / difference.weight());
        last_step = step;
    }
    return last;
}

int TimeStepper::advance() {
    const bool is_early =
        settings_.adaptive && usable_levels() <= (settings_.scheme == TimeScheme::bdf2 ? 2 : 1);
    const bool takes_euler = !is_early && stays_with_euler();
    keep_to_schedule();
    if (is_early) {
        shorten_early_step();
    }
    for (int failures = 0, rejected = 0;; ++rejected) {
        stop_if_signalled(communicator_);
        const double end = next_time();
        Trial trial = trial_to(end, takes_euler ? 1 : order_for(end), failures == 0 ? usable_levels() : 1);
        std::optional<std::string> failure = solve(trial);
        if (!failure && settings_.adaptive && !is_early) {
            trial.error = error_of(trial);
        }
        if (!failure && trial.formula.order == 2 && trial.error.value_or(0) <= tolerable_error) {
            failure = keep_signs_of_rates(trial);
        }
        if (failure) {
            retry_shorter(end - time(), ++failures, *failure);
        } else if (adapt(end - time(), trial.error, trial.formula.order)) {
            check_euler(trial);
            accept(std::move(trial));
            if (steady_part_ != nullptr) {
                steady_part_->accept();
            }
            return rejected;
        }
    }
}

void TimeStepper::keep_to_schedule() {
    const double wanted = history_.wanted_step;
    history_.wanted_step = schedule_.longest_step(time(), wanted);
    if (!settings_.adaptive && history_.wanted_step < wanted && !std::exchange(has_noted_shortening_, true)) {
        log_.inform(
            fmt::format("note: a given value changes faster than time.step can follow, so steps are "
                        "shortened there, first "
                        "at t = {:g} s",
                        time()));
    }
}

void TimeStepper::retry_shorter(double step, int failures, const std::string& failure) {
    history_.wanted_step = step / 2;
    if (failures > most_failures || step < 1e-9 * std::max(settings_.step, time())) {
        throw ConvergenceError(
            system_at(0).place(),
            fmt::format("the step from t = {:g} s did not converge, even at {:.3g} s: {}", time(), step,
                        failure),
            "Look at the fields before that time, and at the boundary values and fluid laws just after it.");
    }
    log_.inform(fmt::format("note: the step to t = {:g} s failed, and is tried again at half the length",
                            time() + step));
}

TimeStepper::Trial TimeStepper::trial_to(double time, int order, int guessing_levels) const {
    Trial trial{{time, {}}, formula_for(time, 0, order)};
    for (Index system = 0; system < count(solvers_); ++system) {
        State& guess =
            trial.level.states.emplace_back(extrapolated(system, time, std::max(guessing_levels, 1)));
        system_at(system).restrain(state(system), guess);
    }
    return trial;
}

std::optional<std::string> TimeStepper::solve(Trial& trial) {
    auto& [time, states] = trial.level;
    if (steady_part_ != nullptr) {
        if (std::optional<std::string> failure = steady_part_->solve_at(schedule_.data_time(time))) {
            return failure;
        }
    }
    for (Index system = 0; system < count(solvers_); ++system) {
        const Instant instant = instant_for(time, trial.formula, system);
        if (history_.steps == 0) {
            guess_first(*solvers_[system], states[system], instant);
        }
        if (!solvers_[system]->solve(states[system], instant)) {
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
        const double next = std::lerp(time(), end, 1.0 * step / steps);
        Trial trial = ahead.trial_to(next, ahead.order_for(next), 1);
        if (ahead.solve(trial)) {
            return std::nullopt;
        }
        ahead.accept(std::move(trial));
    }
    Trial last = ahead.trial_to(2 * end - time(), 1, 1);
    last.level.time = end;
    return ahead.solve(last) ? std::nullopt : std::optional(std::move(last.level));
}

// The first steps have nothing to extrapolate from. Two half steps make at most half their error.
double TimeStepper::error_by_halves(double end) {
    const std::optional<StepHistory::Level> whole = look_ahead(end, 1);
    const std::optional<StepHistory::Level> halves = whole ? look_ahead(end, 2) : std::nullopt;
    std::vector<State> gauged;
    for (Index system = 0; halves && system < count(solvers_); ++system) {
        gauged.push_back(system_at(system).gauged(whole->states[system]));
    }
    return halves ? 2 * distance(*halves, gauged) / settings_.tolerance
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

// Fixed steps end on multiples of the step, so that round-off does not add up and a stop does not shift the
// later ones. A step that would leave a sliver before a stop goes all the way, or shares the rest with the
// next.
double TimeStepper::next_time() const {
    double stop = schedule_.next_stop(time());
    if (!settings_.adaptive) {
        const double multiple = (std::floor(time() / settings_.step + 1e-9) + 1) * settings_.step;
        const bool is_just_after_stop = schedule_.is_stop(time()) && multiple - time() < 0.1 * settings_.step;
        const double next_multiple = is_just_after_stop ? multiple + settings_.step : multiple;
        stop = stop < next_multiple + 0.1 * settings_.step ? stop : next_multiple;
    }
    const double rest = stop - time();
    if (rest <= (settings_.adaptive ? 1 + 1e-9 : 1.25) * history_.wanted_step) {
        return stop;
    }
    return time() + std::min(history_.wanted_step, rest / 2);
}

// BDF2 starts anew after a jump, since it would carry the old rates over it.
int TimeStepper::order_for(double time) const {
    const bool is_bdf2 = settings_.scheme == TimeScheme::bdf2 && usable_levels() > 0 &&
                         time - this->time() <= largest_ratio * (this->time() - history_.levels[1].time);
    return is_bdf2 ? 2 : 1;
}

// Once implicit Euler has taken over, it goes on while its error lets the steps grow in full.
bool TimeStepper::stays_with_euler() const {
    return settings_.adaptive && order_of(history_.steps - 1) == 1 &&
           history_.wanted_step >= largest_growth * (time() - history_.levels[1].time);
}

TimeStepper::Formula TimeStepper::formula_for(double time, Index last_level, int order) const {
    const double last_time = history_.levels[last_level].time;
    const double step = time - last_time;
    const bool is_bdf2 = order == 2;
    const double ratio = is_bdf2 ? step / (last_time - history_.levels[last_level + 1].time) : 0;
    const BackwardDifference difference(step, ratio);
    Formula formula{order, difference, stored_[last_level]};
    for (Index system = 0; system < count(solvers_); ++system) {
        std::vector<double>& history = formula.histories[system];
        std::ranges::transform(history, stored_[is_bdf2 ? last_level + 1 : last_level][system],
                               history.begin(),
                               [&](double last, double older) { return difference.history(last, older); });
    }
    return formula;
}

Instant TimeStepper::instant_for(double time, const Formula& formula, Index system) const {
    return {schedule_.data_time(time), formula.difference.weight(), formula.histories[system]};
}

// The initial state need not satisfy the equations, nor does the one at a jump satisfy those after it. So
// nothing is extrapolated from them.
int TimeStepper::usable_levels() const {
    const auto at_jump = std::ranges::find_if(
        history_.levels, [&](const StepHistory::Level& level) { return schedule_.jumps_at(level.time); });
    return std::min(history_.steps, static_cast<int>(at_jump - history_.levels.begin()));
}

State TimeStepper::extrapolated(Index system, double time, int levels, bool gauges) const {
    const auto& known = history_.levels;
    State result(state(system).size(), 0);
    for (int level = 0; level < levels; ++level) {
        double lagrange = 1;
        for (int other = 0; other < levels; ++other) {
            lagrange *=
                other == level ? 1 : (time - known[other].time) / (known[level].time - known[other].time);
        }
        const State& own = known[level].states[system];
        std::ranges::transform(result, gauges ? system_at(system).gauged(own) : own, result.begin(),
                               [&](double sum, double value) { return sum + lagrange * value; });
    }
    return result;
}

std::span<double> TimeStepper::largest_sizes(Index system) {
    int first = 0;
    for (Index earlier = 0; earlier < system; ++earlier) {
        first += system_at(earlier).field_count();
    }
    return std::span(history_.largest_sizes).subspan(first, system_at(system).field_count());
}

double TimeStepper::distance(const StepHistory::Level& next, const std::vector<State>& gauged) {
    double largest = 0;
    for (Index system = 0; system < count(solvers_); ++system) {
        const State values = system_at(system).gauged(next.states[system]);
        largest = std::max(
            largest, distance_between(system_at(system), values, gauged[system], largest_sizes(system)));
    }
    return largest;
}

// Milne's device: the step's error is a known share of its distance from the extrapolation of the same order.
// What is gauged is what is extrapolated: a drying cell's capillary pressure leaps, and its saturation does
// not.
double TimeStepper::error_of(const Trial& trial) {
    const auto& [time, states] = trial.level;
    const int order = trial.formula.order;
    std::vector<State> predicted(solvers_.size());
    for (Index system = 0; system < count(solvers_); ++system) {
        predicted[system] = extrapolated(system, time, order + 1, true);
    }
    double error = distance(trial.level, predicted) /
                   (1 + trial.formula.difference.weight() * (time - history_.levels[order].time));
    for (Index system = 0; system < count(solvers_) && order == 2; ++system) {
        const ThreeLevels levels{states[system], state(system), history_.levels[1].states[system]};
        error = std::max(
            error, overshoot_of(system_at(system), levels, trial.formula.difference, largest_sizes(system)) /
                       overshoot_share);
    }
    return error / settings_.tolerance;
}

// Chooses the next step, and says whether this one stands. `error` is in units of the tolerance.
bool TimeStepper::adapt(double step, std::optional<double> error, int order) {
    if (!error) {
        history_.wanted_step =
            std::min({largest_growth * history_.wanted_step, settings_.step, settings_.max_step});
        return true;
    }
    // Where a law of the state jumps no step is short enough, so the shortest one always stands.
    const double shortest = std::max(1e-4 * settings_.step, 1e-12 * settings_.end);
    const double factor = std::clamp(0.9 * std::pow(*error, -1.0 / (order + 1)), 0.2, largest_growth);
    history_.wanted_step = std::min(std::max(factor * step, shortest), settings_.max_step);
    if (*error > tolerable_error && step <= 2 * shortest) {
        log_.warn("time_tolerance",
                  "some steps miss time.tolerance even at 1e-4 of time.step; unless a law of the state jumps "
                  "there, "
                  "take a shorter time.step");
    }
    return *error <= tolerable_error || step <= 2 * shortest;
}

void TimeStepper::accept(Trial trial) {
    if (trial.formula.order < order_of(history_.steps)) {
        history_.euler_steps.push_back(history_.steps);
    }
    history_.levels.push_front(std::move(trial.level));
    stored_.emplace_front();
    for (const Newton* solver : solvers_) {
        stored_.front().push_back(solver->system().stored());
    }
    history_.levels.resize(std::min(history_.levels.size(), kept_levels));
    stored_.resize(history_.levels.size());
    ++history_.steps;
}

}  // namespace seamflow
