#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "seamflow/solver/trilinos/layout.hpp"

namespace seamflow {

/// Writes the image of its first argument to its second. Both hold the owned entries of a vector.
using LinearOperator = std::function<void(const double*, double*)>;

struct GmresLimits {
    double reduction;  ///< of the residual's norm
    int iterations;
};

struct GmresResult {
    int iterations;
    std::shared_ptr<const double> solution;  ///< the owned entries; null after a breakdown
};

/// Belos's flexible GMRES, preconditioned from the right and started from zero, without restarts. It
/// minimizes the 2-norm of `weights` times the residual, and judges by that of its recurrence, so the caller
/// checks the true one.
GmresResult gmres(const Layout& layout, const LinearOperator& matrix, const LinearOperator& preconditioner,
                  const std::vector<double>& right_side, const std::vector<double>& weights,
                  const GmresLimits& limits);

}  // namespace seamflow
