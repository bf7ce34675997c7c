#pragma once

#include <iostream>

#include "seamflow/study/case_solver.hpp"

namespace seamflow {

/// A step that the solved case has taken.
struct TakenStep {
    Interval times;
    int order;
    bool ends_on_jump;
};

/// The model of a case that differs a little from one that is solved. It is only evaluated, at states that
/// are given in the order of the solved one's unknowns. All members are collective.
class Neighbour {
public:
    /// Throws InputError if it has other unknowns or another end.
    Neighbour(Case setup, const CaseSolver& solved);

    /// Makes the stepped systems start from their initial states.
    void start_steps();

    /// What follows refers to this step. The present state is where it starts. If it ends on a jump, it ends
    /// here where this case has that jump.
    void take(const TakenStep& taken);

    /// By how much later that is.
    double delay() const { return delay_; }

    /// The largest delay so far, relative to the steps beside it.
    double largest_delay() const { return largest_delay_; }

    /// Whether a step has passed over a jump or a pulse that only this case has there.
    bool has_missed_data() const { return has_missed_data_; }

    /// `held` is as in BalanceSystem::hold.
    void set_state(Index system, const State& state, std::span<const double> held);
    std::vector<double> residuals(Index system, const State& state, std::span<const double> held);

    const Model& model() const { return model_; }
    const Monitors& monitors() const { return monitors_; }
    std::vector<Reading> readings() const;

private:
    struct Past {
        std::vector<double> last;  ///< stored quantities
        std::vector<double> history;
    };

    State own_state(Index system, const State& state) const;
    double end_of(const TakenStep& step) const;
    Instant instant(Index system) const;

    Case setup_;
    Log silence_{std::cerr, Log::Level::silent};
    Model model_;
    Monitors monitors_;
    Index steady_systems_;
    std::vector<std::vector<Index>> orders_;  ///< for each own unknown, the solved model's; empty if the same
    std::vector<Past> pasts_;
    std::optional<Schedule> schedule_;
    double time_ = 0;
    double delay_ = 0;
    double largest_delay_ = 0;
    bool has_missed_data_ = false;
    double last_step_ = infinity;
    double storage_weight_ = 0;
};

}  // namespace seamflow
