#pragma once

#include <array>

#include "seamflow/study/sensitivity/neighbour.hpp"

namespace seamflow {

/// How a solution changes with one parameter. Between two neighbours, at p - h and p + h,
///
///     R(u + d, p + h) - R(u - d, p - h) = 0
///
/// gives d = h du/dp to second order in h, whatever is left of the residual at u. It takes linear solves with
/// the solved model's Jacobian, and no knowledge of where the parameter enters. All members are collective.
class Tangent {
public:
    /// `width` is the parameter's value in the second case less that in the first.
    Tangent(CaseSolver& solved, Case below, Case above, double width);

    void start_steps();
    void take(const TakenStep& step);

    /// The derivative of the last step's end, which is that of a jump's time.
    double delay() const { return (above_.delay() - below_.delay()) / width_; }

    /// As in Neighbour, for either.
    double largest_delay() const { return std::max(below_.largest_delay(), above_.largest_delay()); }
    bool has_missed_data() const { return below_.has_missed_data() || above_.has_missed_data(); }

    /// The solved model must be at this state, and the systems before this one followed.
    void follow(Index system, const State& state);

    /// Of each column of monitors.csv.
    std::vector<double> derivatives() const;

    /// The largest over all systems and steps.
    Newton::DefectSizes sizes() const;

    /// The largest relative change of a field that has a memory, likewise.
    double largest_change() const { return largest_change_; }
    double width() const { return width_; }

private:
    struct Change {
        std::vector<double> unknowns;
        std::vector<double> held;
        Newton::DefectSizes sizes;
    };

    void measure_change(Index system, const State& state);
    void solve(Index system, const State& state);
    std::vector<double> held_mismatch(Index system) const;

    CaseSolver& solved_;
    Neighbour below_;
    Neighbour above_;
    double width_;
    double largest_change_ = 0;
    std::vector<Change> changes_;  ///< for each system
};

}  // namespace seamflow
