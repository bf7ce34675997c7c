#pragma once

#include "seamflow/base/log.hpp"
#include "seamflow/model/balance/solution.hpp"

namespace seamflow {

/// Where a drying medium leaves what the model was made for. It says each thing once.
class EvaporationDoubts {
public:
    EvaporationDoubts(const Solution& solution, Log& log) : solution_(solution), log_(log) {}

    /// Collective, for each solved state of a case with evaporation.
    void judge(double time);

private:
    const ScalarReadings& moist(Moist which) const {
        return *solution_.scalars[solution_.setup.evaporation->species(which)];
    }
    void judge_temperature();
    void judge_ponding();
    void judge_buoyancy(double time);
    void judge_ventilation();
    void warn(const std::string& name, const std::string& text);

    const Solution& solution_;
    Log& log_;
};

}  // namespace seamflow
