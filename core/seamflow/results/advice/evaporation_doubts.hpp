#pragma once

#include <optional>
#include <set>

#include "seamflow/base/log.hpp"
#include "seamflow/model/balance/solution.hpp"

namespace seamflow {

/// Where a drying medium leaves what the model was made for. It says each thing once. All members are
/// collective.
class EvaporationDoubts {
public:
    EvaporationDoubts(const Solution& solution, Log& log);

    /// For each solved state of a case with evaporation.
    void judge(double time);

    /// What it has summed over the run so far, and the same from a checkpoint at `time`.
    std::vector<double> totals() const { return {runoff_, exchanged_}; }
    void resume(double time, std::span<const double> totals) {
        last_time_ = time;
        runoff_ = totals[0];
        exchanged_ = totals[1];
    }

    /// Looks for a cause in the state at which Newton's method gave up. It suits any case.
    void after_failure();

private:
    const ScalarReadings& moist(Moist which) const {
        return *solution_.scalars[solution_.setup.evaporation->species(which)];
    }

    /// The patch that gives a water_flux on an owned piece; null if there is none.
    const Selection* flux_patch(const Piece& piece) const;

    /// kg/s of liquid that leave through a facet.
    double liquid_flux(const Piece& facet) const;

    void judge_temperature();
    void judge_rain();
    void judge_runoff(double time);
    void judge_crust(const ScalarReadings& salt);
    void warn(const std::string& name, const std::string& text);

    const Solution& solution_;
    Log& log_;
    std::vector<Index> water_patches_;  ///< by facet
    std::vector<Index> humidity_patches_;
    std::optional<double> last_time_;
    double runoff_ = 0;  ///< kg so far, or kg/s in a steady case
    double exchanged_ = 0;
    std::set<std::string> said_;
};

}  // namespace seamflow
