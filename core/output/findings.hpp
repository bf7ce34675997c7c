#pragma once

#include <string>
#include <vector>

#include "seamflow/model/mass_budget.hpp"
#include "seamflow/output/diagnostics.hpp"
#include "seamflow/output/monitors.hpp"
#include "seamflow/transport/species_readings.hpp"

namespace seamflow {

struct SpeciesFindings {
    std::string name;
    SpeciesBudget budget;
    std::optional<double> free_flow_error;  ///< as in Errors
    std::optional<double> porous_error;
};

/// What only a finished run has.
struct Findings {
    std::vector<MonitorValue> monitors;
    MassBudget budget;
    double storage_rate = 0;  ///< kg/s
    double mass_balance = 0;
    Speeds max_speed;
    Errors errors;
    std::vector<SpeciesFindings> species;
};

/// Collective.
SpeciesFindings species_findings(const SpeciesEquation& equation, double time);

/// One number of a result, under the name that heads its column in a table.
struct Reading {
    std::string name;
    std::string unit;
    double value = 0;
};

/// A velocity gives NAME_x, NAME_y and so on.
std::vector<Reading> readings_of(const std::vector<MonitorValue>& monitors);

}  // namespace seamflow
