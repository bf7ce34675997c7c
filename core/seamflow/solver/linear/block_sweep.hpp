#pragma once

#include <optional>
#include <span>
#include <vector>

#include "seamflow/base/lu_factors.hpp"
#include "seamflow/base/numbering.hpp"

namespace seamflow {

/// Block Gauss-Seidel forward and back, with ILU(k) for each block, of a matrix on one rank. Factors cost by
/// the entries below the diagonal, and with turbulence most of those couple different balances.
class BlockSweep {
public:
    /// With `splits`, the flow is one block and each scalar another. Otherwise this is ILU(k) of the whole.
    BlockSweep(std::span<const UnknownKind> kinds, int fill, bool splits);

    /// Of the matrix with each column times its scale. It must have the same pattern each time. If it
    /// `outlives` this, the factors may share that.
    void factor(const SparseRows& matrix, std::span<const float> scales, bool outlives);

    /// The two vectors may be the same.
    void solve(const double* right_side, double* solution);

    std::size_t bytes() const { return factors_->bytes() + couplings_.bytes(); }

private:
    SparseRows split_off_couplings(const SparseRows& whole, std::span<const float> scales);

    int fill_;
    std::vector<std::uint8_t> block_of_;
    std::vector<std::vector<Index>> rows_;  ///< of each block; none if there is only one
    SparseRows couplings_;                  ///< between the blocks
    std::optional<LuFactors> factors_;
    std::vector<double> values_;
};

}  // namespace seamflow
