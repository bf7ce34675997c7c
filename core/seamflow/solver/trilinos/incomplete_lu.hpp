#pragma once

#include "seamflow/base/sparse_rows.hpp"

namespace seamflow {

/// Ifpack2's ILU(0) of a square matrix whose rows ascend and have a diagonal, in the matrix's own pattern: L
/// below the diagonal, and U on and above it.
SparseRows factored_incompletely(SparseRows rows);

}  // namespace seamflow
