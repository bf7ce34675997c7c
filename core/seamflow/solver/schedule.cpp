#include "seamflow/solver/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace seamflow {
namespace {

/// A signal's distance from its chord, relative to its variation. Beyond the first, a step has missed it: a
/// sine then has under four steps to its period. The second is what the default tolerance asks of adaptive
/// steps, and gives it about thirty.
constexpr double missing_curvature = 0.15;
constexpr double resolving_curvature = 0.022;

/// Fixed steps are shortened this many steps around one that would miss a signal, so for the whole of a
/// pulse.
constexpr int shortened_neighbours = 2;

/// Fixed steps that are longer than this many times a switch's first step give way to it.
constexpr double fixed_step_leeway = 4;

/// Of the time, or of `step` at the start. It ends the approach to a pole.
constexpr double shortest_share = 1e-9;

constexpr double shortening = 0.8;

std::vector<Switch> merged(std::vector<Switch> switches, const std::vector<double>& outputs) {
    for (Switch& one : switches) {
        const auto output = std::ranges::lower_bound(outputs, one.time * (1 - time_resolution));
        one.time =
            output != outputs.end() && *output <= one.time * (1 + time_resolution) ? *output : one.time;
    }
    std::ranges::sort(switches, {}, &Switch::time);
    std::vector<Switch> result;
    for (const Switch& one : switches) {
        if (result.empty() || one.time > result.back().time * (1 + time_resolution)) {
            result.push_back(one);
        }
        result.back().is_jump |= one.is_jump;
        result.back().first_step = std::min(result.back().first_step, one.first_step);
    }
    return result;
}

}  // namespace

Schedule::Schedule(TimeSettings settings, std::vector<Switch> switches, std::vector<Signal> signals)
    : settings_(std::move(settings)),
      switches_(merged(std::move(switches), settings_.outputs)),
      signals_(std::move(signals)) {}

bool Schedule::is_output(double time) const {
    return std::ranges::binary_search(settings_.outputs, time);
}

const Switch* Schedule::switch_at(double time) const {
    const auto found = std::ranges::lower_bound(switches_, time, {}, &Switch::time);
    return found != switches_.end() && found->time == time ? &*found : nullptr;
}

// A time that is a switch belongs to what follows.
Interval Schedule::between_switches(double time) const {
    const auto next = std::ranges::upper_bound(switches_, time, {}, &Switch::time);
    return {next == switches_.begin() ? 0 : std::prev(next)->time,
            next == switches_.end() ? settings_.end : std::min(next->time, settings_.end)};
}

double Schedule::next_stop(double time) const {
    return std::min(*std::ranges::upper_bound(settings_.outputs, time), between_switches(time).high);
}

bool Schedule::jumps_at(double time) const {
    const Switch* found = switch_at(time);
    return found != nullptr && found->is_jump;
}

std::vector<double> Schedule::jumps_in(Interval times) const {
    std::vector<double> jumps;
    for (auto one = std::ranges::lower_bound(switches_, times.low, {}, &Switch::time);
         one != switches_.end() && one->time <= times.high; ++one) {
        if (one->is_jump) {
            jumps.push_back(one->time);
        }
    }
    return jumps;
}

// A switch may have been moved by the resolution to an output, and as much again to another switch.
double Schedule::data_time(double time) const {
    return jumps_at(time) ? time * (1 - 3 * time_resolution) : time;
}

// The times must hold no switch, but may end on one.
bool Schedule::has_curved_signal(Interval times, double step, double tolerance) const {
    const Interval inner{times.low * (1 + 3 * time_resolution) + time_resolution * step,
                         times.high * (1 - 3 * time_resolution)};
    return std::ranges::any_of(signals_, [&](const Signal& signal) {
        return inner.width() > 0 && !is_straight(signal, inner, {step, settings_.end, tolerance});
    });
}

bool Schedule::misses_signal(Interval times) const {
    for (double from = std::max(times.low, 0.0); from < std::min(times.high, settings_.end);) {
        const Interval part{from, std::min(times.high, between_switches(from).high)};
        if (has_curved_signal(part, part.width(), missing_curvature)) {
            return true;
        }
        from = part.high;
    }
    return false;
}

bool Schedule::is_near_missed_signal(double time) const {
    const double own = std::floor(time / settings_.step + 1e-9);
    for (int offset = -shortened_neighbours; offset <= shortened_neighbours; ++offset) {
        if (misses_signal({(own + offset) * settings_.step, (own + offset + 1) * settings_.step})) {
            return true;
        }
    }
    return false;
}

// A step is judged with half its length more on either side. So a long one does not end on a pulse's foot,
// and give it a weight that is not its own.
double Schedule::longest_step(double time, double wanted) const {
    if (const Switch* start = switch_at(time); start != nullptr && settings_.adaptive) {
        wanted = std::min({wanted, start->first_step, start->is_jump ? settings_.step : wanted});
    } else if (start != nullptr && fixed_step_leeway * start->first_step < settings_.step) {
        wanted = std::min(wanted, start->first_step);
    }
    if (!settings_.adaptive && !is_near_missed_signal(time)) {
        return wanted;
    }
    const Interval piece = between_switches(time);
    const double tolerance = settings_.adaptive ? std::sqrt(settings_.tolerance / 2) : resolving_curvature;
    const auto is_too_long = [&](double step) {
        const Interval times{std::max(time - step / 2, piece.low), std::min(time + 1.5 * step, piece.high)};
        return step > shortest_share * std::max(time, settings_.step) &&
               has_curved_signal(times, step, std::min(tolerance, missing_curvature));
    };
    const double first = std::min(wanted, piece.high - time);
    double step = first;
    while (is_too_long(step)) {
        step *= shortening;
    }
    return step < first ? step : wanted;
}

}  // namespace seamflow
