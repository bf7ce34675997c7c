#include "seamflow/solver/linear/block_sweep.hpp"

#include <algorithm>

#include "seamflow/solver/linear/slab_factorization.hpp"

namespace seamflow {

BlockSweep::BlockSweep(std::span<const UnknownKind> kinds, int fill, bool splits) : fill_(fill) {
    for (Index row = 0; splits && row < count(kinds); ++row) {
        const int block =
            std::max(0, static_cast<int>(kinds[row]) - static_cast<int>(UnknownKind::concentration) + 1);
        block_of_.push_back(block);
        rows_.resize(std::max(count(rows_), block + 1));
        rows_[block].push_back(row);
    }
}

SparseRows BlockSweep::split_off_couplings(const SparseRows& whole, std::span<const float> scales) {
    SparseRows within;
    within.reserve(whole.rows(), whole.columns.size());
    couplings_.clear();
    for (Index row = 0; row < whole.rows(); ++row) {
        for (std::size_t entry = whole.begin(row); entry < whole.end(row); ++entry) {
            if (const Index column = whole.columns[entry]; block_of_[column] == block_of_[row]) {
                within.add(column, whole.values[entry]);
            } else if (whole.values[entry] != 0) {
                couplings_.add(column, scales[column] * whole.values[entry]);
            }
        }
        within.end_row();
        couplings_.end_row();
    }
    return within;
}

void BlockSweep::factor(const SparseRows& matrix, std::span<const float> scales, bool outlives) {
    const SparseRows diagonal = rows_.empty() ? SparseRows() : split_off_couplings(matrix, scales);
    const SparseRows& factored = rows_.empty() ? matrix : diagonal;
    const bool shares_pattern = outlives && rows_.empty() && fill_ == 0;
    if (!factors_ && shares_pattern) {
        factors_.emplace(matrix);
    } else if (!factors_) {
        factors_.emplace(factored, fill_);
    }
    constexpr Index fewest_rows = 8000;  // or the calls would cost more than the work
    factor_in_slabs(factored, scales, std::max(fewest_rows, matrix.rows() / 24 + 1), *factors_);
}

void BlockSweep::solve(const double* right_side, double* solution) {
    if (rows_.empty()) {
        factors_->solve(right_side, solution);
        return;
    }
    values_.assign(block_of_.size(), 0);
    const int last = count(rows_) - 1;
    for (int turn = 0; turn <= 2 * last; ++turn) {
        const std::vector<Index>& rows = rows_[last - std::abs(last - turn)];
        for (const Index row : rows) {
            values_[row] = right_side[row] - (turn == 0 ? 0 : couplings_.product(row, values_));
        }
        factors_->solve_in_place(rows, values_.data());
    }
    std::ranges::copy(values_, solution);
}

}  // namespace seamflow
