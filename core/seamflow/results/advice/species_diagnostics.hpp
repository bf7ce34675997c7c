#pragma once

#include <optional>
#include <span>
#include <vector>

#include "seamflow/base/log.hpp"
#include "seamflow/model/balance/solution.hpp"

namespace seamflow {

/// Follows one species through a run: whether it keeps the bounds of its data, and how much the schemes smear
/// it. All members are collective.
class SpeciesDiagnostics {
public:
    SpeciesDiagnostics(const Solution& solution, const ScalarReadings& scalar, Log& log)
        : solution_(solution), scalar_(scalar), log_(log) {}

    /// What it has gathered so far, for a checkpoint.
    static constexpr std::size_t totals_size = 12;
    std::vector<double> totals() const;

    /// Goes on from a checkpoint at `time`. If that has no totals, the bounds are not known.
    void resume(double time, std::span<const double> totals);

    /// For each solved state. Throws ConvergenceError if it is far outside the bounds.
    void on_state(double time);
    void on_result() const;
    bool is_far_out_of_bounds() const;

private:
    /// How far the solution has been beyond a bound of its data; not at all if `size` is not positive.
    struct Overshoot {
        double size;
        double reached;
        double bound;
    };

    void track_range(double time);
    void add_mixing(double duration);
    Overshoot overshoot() const;
    std::string describe(const Overshoot& overshoot) const;
    std::string remedies_for_overshoot() const;
    [[noreturn]] void refuse(double time) const;
    void judge_bounds() const;
    Mixing present_mixing() const;
    void judge_mixing() const;
    void judge_mixing_in(bool in_medium, const Mixing& mixing) const;

    const Solution& solution_;
    const ScalarReadings& scalar_;
    Log& log_;
    std::optional<double> last_time_;
    DataRange data_;  ///< so far
    DataRange reached_;
    Mixing mixing_;                ///< the shares of each cause, summed over the time
    double strongest_mixing_ = 0;  ///< the largest rate so far
};

}  // namespace seamflow
