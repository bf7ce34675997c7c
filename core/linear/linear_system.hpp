#pragma once

#include <functional>
#include <vector>

#include "seamflow/base/grid_transfer.hpp"
#include "seamflow/trilinos/matrix.hpp"

namespace seamflow {

/// A matrix whose values change from solve to solve, with what the preconditioners need to know of it.
struct LinearSystem {
    Matrix& matrix;
    std::vector<UnknownKind> kinds;  ///< of each column; among the owned ones, the porous come last
    std::function<std::vector<GridTransfer>()> free_flow_grids;
    bool has_stretched_interface = false;  ///< so much that ILU will not do for the medium
};

}  // namespace seamflow
