#include "seamflow/solver/linear/slab_factorization.hpp"

#include <algorithm>

#include "seamflow/solver/trilinos/incomplete_lu.hpp"

namespace seamflow {
namespace {

/// Rows [first, end) as a matrix of their own, whose ILU(0) holds their part of the factors. Before them
/// stand the rows of D U that they eliminate with, which factor to themselves; after them, a diagonal for
/// each later column.
class Slab {
public:
    Slab(LuFactors& factors, Index first, Index end)
        : factors_(factors), first_(first), end_(end), local_(factors.rows(), none) {
        for (Index row = first; row < end; ++row) {
            for (const Index column : factors.lower_columns(row)) {
                local_[column] = 0;
            }
            for (const Index column : factors.upper_columns(row)) {
                local_[column] = 0;
            }
            local_[row] = 0;
        }
        for (Index row = 0; row < factors.rows(); ++row) {
            if (local_[row] != none) {
                local_[row] = count(members_);
                members_.push_back(row);
            }
        }
    }

    /// Uses the memory of `rows`.
    SparseRows taken_from(const SparseRows& matrix, SparseRows rows) const {
        rows.clear();
        for (const Index row : members_) {
            if (row < first_) {
                add_factored_row(row, rows);
            } else if (row < end_) {
                add_padded_row(matrix, row, rows);
            } else {
                rows.add(local_[row], 1);
            }
            rows.end_row();
        }
        return rows;
    }

    void store(const SparseRows& factored) {
        for (Index row = first_; row < end_; ++row) {
            factors_.set_row(row, &factored.values[factored.begin(local_[row])]);
        }
    }

private:
    void add_factored_row(Index row, SparseRows& rows) const {
        factors_.for_each_upper(row, [&](Index column, double value) {
            if (local_[column] != none) {
                rows.add(local_[column], value);
            }
        });
    }

    /// With zeros where the factors have fill.
    void add_padded_row(const SparseRows& matrix, Index row, SparseRows& rows) const {
        std::size_t next = matrix.begin(row);
        const auto add = [&](Index column) {
            const bool is_there = next < matrix.end(row) && matrix.columns[next] == column;
            rows.add(local_[column], is_there ? matrix.values[next++] : 0);
        };
        std::ranges::for_each(factors_.lower_columns(row), add);
        add(row);
        std::ranges::for_each(factors_.upper_columns(row), add);
    }

    LuFactors& factors_;
    Index first_;
    Index end_;
    std::vector<Index> members_;  ///< the rows of the whole that it has, ascending
    std::vector<Index> local_;    ///< the place of each row of the whole among those; or none
};

}  // namespace

void factor_in_slabs(const SparseRows& matrix, Index slab_rows, LuFactors& factors) {
    SparseRows rows;
    for (Index first = 0; first < matrix.rows(); first += slab_rows) {
        Slab slab(factors, first, std::min(first + slab_rows, matrix.rows()));
        rows = factored_incompletely(slab.taken_from(matrix, std::move(rows)));
        slab.store(rows);
    }
}

}  // namespace seamflow
