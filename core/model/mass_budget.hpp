#pragma once

#include "seamflow/model/discretization.hpp"

namespace seamflow {

/// Where the mass of the whole domain comes from and goes to, in kg/s. None is negative.
struct MassBudget {
    double inflow = 0;
    double outflow = 0;
    double sources = 0;
    double sinks = 0;
    double into_porous = 0;
    double out_of_porous = 0;

    double surplus() const { return inflow - outflow + sources - sinks; }
    double throughput() const { return std::max(inflow + sources, outflow + sinks); }
};

inline void split_by_sign(double value, double& positive, double& negative) {
    (value > 0 ? positive : negative) += std::abs(value);
}

/// Collective; for the state that was set last.
MassBudget mass_budget(const Discretization& parts);

}  // namespace seamflow
