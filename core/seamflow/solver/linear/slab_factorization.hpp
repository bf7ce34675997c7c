#pragma once

#include "seamflow/base/lu_factors.hpp"

namespace seamflow {

/// Fills in the values of `factors` by Ifpack2's ILU, from a square matrix on one rank, with each column
/// times its scale. Ifpack2's own factors take as much memory as the matrix, so it gets `slab_rows` at a
/// time; only round-off depends on that.
void factor_in_slabs(const SparseRows& matrix, std::span<const float> scales, Index slab_rows,
                     LuFactors& factors);

}  // namespace seamflow
