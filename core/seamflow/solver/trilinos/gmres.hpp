#pragma once

#include <functional>
#include <vector>

#include "seamflow/solver/trilinos/layout.hpp"

namespace seamflow {

/// Writes the image of its first argument to its second. Both hold the owned entries of a vector.
using LinearOperator = std::function<void(const double*, double*)>;

struct GmresLimits {
    double reduction;  ///< of the residual's 2-norm
    int iterations;
};

/// Belos's flexible GMRES, preconditioned from the right and started from zero, without restarts. Returns the
/// number of iterations. The operators may use `right_side` as their work space. Belos judges by the residual
/// of its recurrence, so the caller checks the true one.
int gmres(const Layout& layout, const LinearOperator& matrix, const LinearOperator& preconditioner,
          std::vector<double>& right_side, std::vector<double>& solution, const GmresLimits& limits);

}  // namespace seamflow
