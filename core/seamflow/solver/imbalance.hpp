#pragma once

#include <string>
#include <vector>

#include "seamflow/solver/system.hpp"

namespace seamflow {

/// What is left of the equations, for messages.
struct Imbalance {
    double residual = infinity;  ///< relative to the terms
    std::string balance = {};    ///< that has most of it; empty if the system has only one

    /// "a relative residual of 2e-05, mostly in the balance of momentum"
    std::string text() const;
};

/// Collective. The name of the balance with the largest weighted residuals; empty if the system has only one.
std::string worst_balance(const System& system, const std::vector<double>& residuals,
                          const std::vector<double>& weights);

}  // namespace seamflow
