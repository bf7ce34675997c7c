#include "seamflow/solver/linear/slab_factorization.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "seamflow/solver/trilinos/incomplete_lu.hpp"

namespace seamflow {
namespace {

/// Rows [first, end) as a matrix of their own, whose ILU(0) holds their part of the factors. Before them
/// stand the rows of D U that they eliminate with, which factor to themselves; after them, a diagonal for
/// each later column.
class Slab {
public:
    /// `places` has `none` for each row of the whole, and has so again afterwards.
    Slab(LuFactors& factors, Index first, Index end, std::vector<Index>& places)
        : factors_(factors), first_(first), end_(end), local_(places) {
        const auto include = [&](Index column) {
            if ((column < first || column >= end) && std::exchange(local_[column], 0) == none) {
                members_.push_back(column);
            }
        };
        for (Index row = first; row < end; ++row) {
            std::ranges::for_each(factors.lower_columns(row), include);
            std::ranges::for_each(factors.upper_columns(row), include);
        }
        std::ranges::sort(members_);
        const auto own = members_.insert(std::ranges::lower_bound(members_, first), end - first, none);
        std::iota(own, own + (end - first), first);
        for (Index place = 0; place < count(members_); ++place) {
            local_[members_[place]] = place;
        }
    }

    Slab(const Slab&) = delete;
    Slab& operator=(const Slab&) = delete;

    ~Slab() {
        for (const Index row : members_) {
            local_[row] = none;
        }
    }

    /// Uses the memory of `rows`.
    SparseRows taken_from(const SparseRows& matrix, std::span<const float> scales, SparseRows rows) const {
        rows.clear();
        for (const Index row : members_) {
            if (row < first_) {
                add_factored_row(row, rows);
            } else if (row < end_) {
                add_padded_row(matrix, scales, row, rows);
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
    void add_padded_row(const SparseRows& matrix, std::span<const float> scales, Index row,
                        SparseRows& rows) const {
        std::size_t next = matrix.begin(row);
        const auto add = [&](Index column) {
            const bool is_there = next < matrix.end(row) && matrix.columns[next] == column;
            rows.add(local_[column], is_there ? scales[column] * matrix.values[next++] : 0);
        };
        std::ranges::for_each(factors_.lower_columns(row), add);
        add(row);
        std::ranges::for_each(factors_.upper_columns(row), add);
    }

    LuFactors& factors_;
    Index first_;
    Index end_;
    std::vector<Index> members_;  ///< the rows of the whole that it has, ascending
    std::vector<Index>& local_;   ///< the place of each row of the whole among those; or none
};

}  // namespace

void factor_in_slabs(const SparseRows& matrix, std::span<const float> scales, Index slab_rows,
                     LuFactors& factors) {
    SparseRows rows;
    std::vector<Index> places(matrix.rows(), none);
    for (Index first = 0; first < matrix.rows(); first += slab_rows) {
        Slab slab(factors, first, std::min(first + slab_rows, matrix.rows()), places);
        rows = factored_incompletely(slab.taken_from(matrix, scales, std::move(rows)));
        slab.store(rows);
    }
}

}  // namespace seamflow
