#pragma once

#include <functional>
#include <vector>

#include "seamflow/base/grid_transfer.hpp"
#include "seamflow/solver/trilinos/matrix.hpp"

namespace seamflow {

/// A matrix whose values change from solve to solve, with what the preconditioners need to know of it.
struct LinearSystem {
    std::shared_ptr<Matrix> matrix;
    std::vector<UnknownKind> kinds;  ///< of each column; owned: the free flow, the medium, then each scalar
    std::function<std::vector<GridTransfer>()> free_flow_grids;
    bool has_stretched_interface = false;  ///< so much that ILU will not do for the medium
    bool splits_balances = false;          ///< ILU takes the flow and each scalar by itself
    Index mortar_unknowns = 0;             ///< the last of the medium's owned pressures, which lie on faces

    /// Each adds to y what a part of the operator that is too wide for the matrix makes of x. Preconditioners
    /// do without them, and a solve may do without the second. Both vectors hold owned entries only; either
    /// may be empty.
    std::function<void(const double* x, double* y)> corrections = {};
    std::function<void(const double* x, double* y)> unassembled = {};

    /// Optional. Overwrites the ones, for each column, where a smooth error is not a smooth change of the
    /// unknown but such a change times this.
    std::function<void(std::vector<double>& scales)> smooth_scales = {};

    /// Optional, and collective. The mean ratio of Forchheimer's drag to Darcy's, for a change of the
    /// velocity. A smooth error in the medium's pressure leaves so many times less residual than a rough one.
    std::function<double()> drag_ratio = {};
    bool medium_is_planar = false;  ///< so that its exact solve is cheap

    void multiply(const double* x, double* y, bool is_whole = true) const {
        matrix->multiply(x, y);
        add_rest(x, y, is_whole);
    }

    void add_rest(const double* x, double* y, bool is_whole = true) const {
        if (corrections) {
            corrections(x, y);
        }
        if (unassembled && is_whole) {
            unassembled(x, y);
        }
    }
};

}  // namespace seamflow
