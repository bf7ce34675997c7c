#pragma once

#include <optional>

#include "seamflow/solver/backward_difference.hpp"
#include "seamflow/solver/newton.hpp"
#include "seamflow/solver/schedule.hpp"
#include "seamflow/solver/step_history.hpp"

namespace seamflow {

/// What the stepped systems depend on, and what follows the data without a memory of its own.
class SteadyPart {
public:
    virtual ~SteadyPart() = default;

    /// Returns the cause if it fails. The stepped systems may lose their states.
    virtual std::optional<std::string> solve_at(double time) = 0;

    /// The step for which it was last solved stands.
    virtual void accept() = 0;
};

/// Implicit Euler or BDF2, with fixed or adaptive steps that keep to a schedule. A step that fails is retried
/// with a shorter one. Within a step the systems are solved in turn, so each may depend on those before it.
class TimeStepper {
public:
    /// Leaves the systems at their initial states, or at the end of `history` if that has levels. The
    /// schedule and the steady part, if there is one, must outlive this.
    TimeStepper(std::vector<Newton*> solvers, const Schedule& schedule, StepHistory history, Log& log,
                SteadyPart* steady_part = nullptr);

    const StepHistory& history() const { return history_; }
    double time() const { return history_.levels.front().time; }
    const State& state(Index system) const { return history_.levels.front().states[system]; }
    bool is_finished() const { return time() >= settings_.end; }
    bool is_at_output() const { return schedule_.is_output(time()); }

    /// Of a step that was taken, counted from 0: 1 for implicit Euler, and 2 for BDF2.
    int order_of(int step) const;

    /// The integral from t = 0 of the rates at the ends of all steps, as the steps would have stored it.
    double integrate(std::span<const double> times, std::span<const double> rates) const;

    /// Takes one step, and leaves the systems at its end. Throws ConvergenceError if even a tiny one fails,
    /// and Interruption after a signal; the history is then as it was. Returns how many tries were rejected.
    int advance();

private:
    /// BDF2 is stable while steps grow by less than 1 + sqrt(2).
    static constexpr double largest_growth = 2;

    /// dS/dt = weight * S - history, with a history for each system.
    struct Formula {
        int order;
        BackwardDifference difference;
        std::vector<std::vector<double>> histories;
    };

    struct Trial {
        StepHistory::Level level;
        Formula formula;
        std::optional<double> error = {};  ///< in units of the tolerance
    };

    System& system_at(Index index) const { return solvers_[index]->system(); }
    std::span<double> largest_sizes(Index system);
    void recall_level(Index level);
    void keep_to_schedule();
    double next_time() const;
    int order_for(double time) const;
    bool stays_with_euler() const;
    Formula formula_for(double time, Index last_level, int order) const;
    Instant instant_for(double time, const Formula& formula, Index system) const;
    int usable_levels() const;
    State extrapolated(Index system, double time, int levels, bool gauges = false) const;
    Trial trial_to(double time, int order, int guessing_levels) const;
    std::optional<std::string> solve(Trial& trial);
    std::vector<bool> reversals(const Formula& formula) const;
    std::optional<std::string> keep_signs_of_rates(Trial& trial);
    void check_euler(Trial& trial);
    void retry_shorter(double step, int failures, const std::string& failure);
    std::optional<StepHistory::Level> look_ahead(double end, int steps) const;
    void shorten_early_step();
    double error_by_halves(double end);
    double distance(const StepHistory::Level& next, const std::vector<State>& gauged);
    double error_of(const Trial& trial);
    bool adapt(double step, std::optional<double> error, int order);
    void accept(Trial trial);

    std::vector<Newton*> solvers_;
    const Schedule& schedule_;
    const TimeSettings& settings_;
    SteadyPart* steady_part_;
    Communicator communicator_;
    Log& log_;
    StepHistory history_;
    std::deque<std::vector<std::vector<double>>> stored_;  ///< for each level and system
    bool has_noted_shortening_ = false;
    int next_euler_check_ = 0;  ///< the step at which it is due
};

}  // namespace seamflow
