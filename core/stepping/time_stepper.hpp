#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "seamflow/stepping/newton.hpp"

namespace seamflow {

/// Implicit Euler or BDF2, with fixed or adaptive steps that land on the output times. A step that fails is
/// retried with a shorter one.
class TimeStepper {
public:
    /// Leaves the model at the initial state, at t = 0.
    TimeStepper(CoupledModel& model, Newton& newton, TimeSettings settings, Log& log);

    double time() const { return levels_.front().time; }
    const State& state() const { return levels_.front().state; }
    int steps() const { return steps_; }
    bool is_finished() const { return time() >= settings_.end; }
    bool is_at_output() const;

    /// kg/s by which the whole domain's mass grew in the last step.
    double storage_rate() const { return storage_rate_; }

    /// Takes one step, and leaves the model at its end. Throws ConvergenceError if even a tiny one fails.
    void advance();

private:
    struct Level {
        double time;
        State state;
        std::vector<double> stored;
    };

    /// dS/dt = weight * S - history.
    struct Formula {
        int order;
        double weight;
        std::vector<double> history;
    };

    double next_time() const;
    Formula formula_for(double step) const;
    int usable_levels() const;
    State extrapolated(double time, int levels) const;
    std::optional<double> error_of(const State& state, double time, const Formula& formula);
    bool adapt(double step, std::optional<double> error, int order);
    void accept(State state, double time, const Formula& formula);

    CoupledModel& model_;
    Newton& newton_;
    TimeSettings settings_;
    Log& log_;
    std::deque<Level> levels_;  ///< the newest first
    double wanted_step_;
    int steps_ = 0;
    double storage_rate_ = 0;
    std::array<double, 2> largest_sizes_{};  ///< of the velocity and the porous pressure so far
};

}  // namespace seamflow
