#pragma once

#include <vector>

#include "seamflow/base/interval.hpp"
#include "seamflow/solver/settings.hpp"
#include "seamflow/solver/signal.hpp"

namespace seamflow {

/// A time at which given data jump, or else their slope does.
struct Switch {
    double time = 0;
    bool is_jump = true;
    double first_step = infinity;  ///< the longest that may follow
};

/// Times closer than this, relative to their size, are one. It covers the round-off of an expression.
inline constexpr double time_resolution = 1e-11;

/// What the given data ask of the time steps: to end on each switch, and to be short enough for what lies
/// between. It is the same on all ranks.
class Schedule {
public:
    /// The switches may have any order, and several may share a time.
    explicit Schedule(TimeSettings settings, std::vector<Switch> switches = {},
                      std::vector<Signal> signals = {});

    const TimeSettings& settings() const { return settings_; }
    bool is_output(double time) const;

    /// Steps end on the outputs and on the switches.
    bool is_stop(double time) const { return is_output(time) || switch_at(time) != nullptr; }
    double next_stop(double time) const;

    bool jumps_at(double time) const;
    std::vector<double> jumps_in(Interval times) const;

    /// At which the step that ends at this time takes its data: before a jump, on whichever side of it the
    /// case has put the instant itself.
    double data_time(double time) const;

    /// Of a step from this time; no longer than `wanted`.
    double longest_step(double time, double wanted) const;

    /// Whether a step over these times would pass over a pulse, or alias a wave.
    bool misses_signal(Interval times) const;

private:
    const Switch* switch_at(double time) const;
    Interval between_switches(double time) const;
    bool is_near_missed_signal(double time) const;
    bool has_curved_signal(Interval times, double step, double tolerance) const;

    TimeSettings settings_;
    std::vector<Switch> switches_;  ///< ascending
    std::vector<Signal> signals_;
};

}  // namespace seamflow
