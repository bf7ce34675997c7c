#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "seamflow/base/sparse_rows.hpp"

namespace seamflow {

/// Incomplete factors L D U, where L and U have diagonals of ones. Single precision serves a preconditioner.
class LuFactors {
public:
    /// ILU(0) in the very pattern of `matrix`, which must outlive this; that halves the memory. Its rows
    /// ascend, and each has a diagonal.
    explicit LuFactors(const SparseRows& matrix);

    /// ILU(fill) with a pattern of its own.
    LuFactors(const SparseRows& matrix, int fill);

    LuFactors(const LuFactors&) = delete;
    LuFactors& operator=(const LuFactors&) = delete;

    Index rows() const { return count(inverse_diagonal_); }
    std::span<const Index> columns(Index row) const {
        return {&pattern_.columns[pattern_.begin(row)], pattern_.end(row) - pattern_.begin(row)};
    }

    /// That a solve reads.
    std::size_t bytes() const;

    /// Takes the values of L below the diagonal, and of D U from there on, in the order of the row's columns.
    void set_row(Index row, const double* values);

    /// Calls `use(column, value)` for the row of D U.
    template <class Use>
    void for_each_upper(Index row, const Use& use) const {
        const double pivot = 1 / inverse_diagonal_[row];
        use(row, pivot);
        for (std::size_t entry = upper_begin(row), place = diagonal(row) + 1; place < pattern_.end(row);) {
            use(pattern_.columns[place++], pivot * upper_[entry++]);
        }
    }

    /// The two vectors may be the same.
    void solve(const double* right_side, double* solution) const;

    /// For ascending rows that are coupled to no others.
    void solve_in_place(const std::vector<Index>& rows, double* values) const;

private:
    void make_room();
    std::size_t diagonal(Index row) const {
        return pattern_.begin(row) + (lower_begin_[row + 1] - lower_begin_[row]);
    }
    std::size_t upper_begin(Index row) const { return pattern_.begin(row) - lower_begin_[row] - row; }

    template <class RowAt>
    void substitute(Index rows, const RowAt& row_at, const double* right_side, double* solution) const;

    SparseRows own_pattern_;  ///< without values
    const SparseRows& pattern_;
    std::vector<std::uint32_t> lower_begin_;
    std::vector<float> lower_;
    std::vector<float> upper_;
    std::vector<double> inverse_diagonal_;
};

}  // namespace seamflow
