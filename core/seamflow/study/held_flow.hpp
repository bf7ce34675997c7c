#pragma once

#include "seamflow/model/model.hpp"
#include "seamflow/solver/time_stepper.hpp"

namespace seamflow {

/// The flow of `time.steady_flow`, which is solved again whenever its data change. It warns if the real flow
/// would lag behind them. All members are collective.
class HeldFlow final : public SteadyPart {
public:
    /// `state` is the solution for the data at t = 0.
    HeldFlow(Model& model, Newton& newton, State state, Log& log);

    std::optional<std::string> solve_at(double time) override;
    void accept() override;

    /// After the last step.
    void judge_lag() const;

    const State& state() const { return now_.state; }

private:
    struct Solved {
        State state;
        std::vector<double> stored;
    };

    /// One for the velocities of the free flow, and one for the pressures of the medium.
    using ByField = std::array<double, 2>;

    bool data_change_until(double time) const;
    ByField distances(const State& one, const State& other) const;
    ByField sizes(const State& state) const;
    void measure_response();

    Model& model_;
    Newton& newton_;
    Log& log_;
    const Case& setup_;
    Solved now_;
    Solved accepted_;           ///< at the end of the last step
    double time_ = 0;           ///< of the data for which it was last solved
    bool is_solved_ = true;     ///< the model is at `now_`
    bool has_changed_ = false;  ///< since the last step
    int changes_ = 0;
    int next_measured_change_ = 0;
    ByField response_times_{};  ///< s
    ByField largest_sizes_{};
    ByField lag_integrals_{};  ///< of the distance from the real flow, over time
};

}  // namespace seamflow
