#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "seamflow/output/diagnostics.hpp"
#include "seamflow/output/monitors.hpp"

namespace seamflow {

/// What only a finished run has.
struct Findings {
    std::vector<MonitorValue> monitors;
    double into_porous = 0;  ///< kg/s
    double out_of_porous = 0;
    Speeds max_speed;
    double mass_balance = 0;
    Errors errors;
};

/// The content of summary.json; docs/results.md describes each member.
struct Summary {
    std::string status = "running";
    std::string message;
    std::string title;
    std::map<std::string, std::string> schemes;
    std::map<std::string, double> parameters;
    Key unknowns = 0;
    int ranks = 1;
    double time = 0;
    std::optional<Findings> findings;
    std::vector<std::string> warnings;

    std::string preconditioner;
    int steps = 0;
    int newton_iterations = 0;
    int linear_iterations = 0;
    int factorizations = 0;
    std::map<std::string, double> seconds;
    double peak_memory_mib = 0;
};

std::string to_json(const Summary& summary);

}  // namespace seamflow
