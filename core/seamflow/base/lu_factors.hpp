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

    Index rows() const { return count(inverse_diagonal_); }

    /// Left and right of the diagonal.
    std::span<const Index> lower_columns(Index row) const {
        return {shared_ != nullptr ? shared_->columns.data() + shared_->begin(row)
                                   : lower_.columns.data() + lower_.begin[row],
                lower_.size(row)};
    }
    std::span<const Index> upper_columns(Index row) const {
        return {shared_ != nullptr ? shared_->columns.data() + shared_->end(row) - upper_.size(row)
                                   : upper_.columns.data() + upper_.begin[row],
                upper_.size(row)};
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
        const float* value = upper_.values.data() + upper_.begin[row];
        for (const Index column : upper_columns(row)) {
            use(column, pivot * *value++);
        }
    }

    /// The two vectors may be the same.
    void solve(const double* right_side, double* solution) const;

    /// For ascending rows that are coupled to no others.
    void solve_in_place(const std::vector<Index>& rows, double* values) const;

private:
    struct Triangle {
        std::vector<std::uint32_t> begin{0};
        std::vector<Index> columns;  ///< unless they are shared
        std::vector<float> values;

        std::size_t size(Index row) const { return begin[row + 1] - begin[row]; }
    };

    void split(const SparseRows& pattern);

    template <class RowAt>
    void substitute(Index rows, const RowAt& row_at, const double* right_side, double* solution) const;

    const SparseRows* shared_ = nullptr;
    Triangle lower_;
    Triangle upper_;
    std::vector<double> inverse_diagonal_;
};

}  // namespace seamflow
