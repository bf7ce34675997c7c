#pragma once

#include "seamflow/results/advice/evaporation_doubts.hpp"
#include "seamflow/results/advice/flow_scales.hpp"
#include "seamflow/results/advice/species_diagnostics.hpp"

namespace seamflow {

/// Says what an expert would doubt in a case or its solution, each thing once. All members are collective.
class Advice {
public:
    Advice(const Solution& solution, Log& log);

    /// What is certain before solving.
    void before_solving();

    /// What is likely, for when there is no solution to judge by.
    void without_solution();
    void after_failure();

    /// What it has gathered over the run so far, and the same from a checkpoint at `time`.
    std::vector<double> totals() const;
    void resume(double time, std::span<const double> totals);

    /// For each solved state, and for the last. The first throws ConvergenceError for a state that cannot be
    /// right.
    void on_state(double time);
    void on_result(double mass_balance);

private:
    bool has_inertia() const { return setup_.free_flow && setup_.has_inertia; }
    double expected_speed() const;
    void foresee_failure();
    void judge_regime(const FlowScale& flow);
    void judge_turbulent_regime();
    void judge_time_scheme(const FlowScale& flow);
    void judge_inflow(const ScalarReadings& scalar);
    void judge_stability();

    const Solution& solution_;
    const Case& setup_;
    Log& log_;
    EvaporationDoubts evaporation_{solution_, log_};
    std::optional<double> last_time_;
    bool fights_gravity_ = false;
    bool is_turbulent_ = false;
    bool is_transitional_ = false;
    bool has_pore_inertia_ = false;
    bool has_unsafe_interface_ = false;
    FlowScale fastest_;
    std::vector<SpeciesDiagnostics> species_;
};

}  // namespace seamflow
