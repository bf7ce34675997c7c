#include "seamflow/base/lu_factors.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <new>
#include <utility>

#include "seamflow/base/vectorized.hpp"

namespace seamflow {
namespace {

/// The columns of one row in ascending order, each with its level of fill.
class LinkedRow {
public:
    explicit LinkedRow(Index columns) : next_(columns + 1), levels_(columns) {}

    /// It stands both before the first column and after the last.
    Index end() const { return count(levels_); }
    Index after(Index column) const { return next_[column]; }
    int level(Index column) const { return levels_[column]; }
    void clear() { next_[end()] = end(); }

    /// `before` is a column of the row that is less than this one. Returns this one.
    Index add(Index before, Index column, int level) {
        while (next_[before] < column) {
            before = next_[before];
        }
        if (next_[before] == column) {
            levels_[column] = std::min(levels_[column], level);
        } else {
            levels_[column] = level;
            next_[column] = std::exchange(next_[before], column);
        }
        return column;
    }

private:
    std::vector<Index> next_;
    std::vector<int> levels_;
};

/// The matrix's entries have level 0, and two of levels a and b make one of a + b + 1.
SparseRows filled_pattern(const SparseRows& matrix, int fill) {
    if (fill == 0) {
        return {matrix.offsets, matrix.columns, {}};
    }
    SparseRows pattern;
    std::vector<std::uint16_t> levels;
    std::vector<std::size_t> diagonals;
    LinkedRow linked(matrix.rows());
    for (Index row = 0; row < matrix.rows(); ++row) {
        linked.clear();
        Index last = linked.end();
        for (std::size_t entry = matrix.begin(row); entry < matrix.end(row); ++entry) {
            last = linked.add(last, matrix.columns[entry], 0);
        }
        for (Index pivot = linked.after(linked.end()); pivot < row; pivot = linked.after(pivot)) {
            last = pivot;
            for (std::size_t entry = diagonals[pivot] + 1; entry < pattern.end(pivot); ++entry) {
                const int level = linked.level(pivot) + levels[entry] + 1;
                last = level <= fill ? linked.add(last, pattern.columns[entry], level) : last;
            }
        }
        for (Index column = linked.after(linked.end()); column != linked.end();
             column = linked.after(column)) {
            if (column == row) {
                diagonals.push_back(pattern.columns.size());
            }
            pattern.columns.push_back(column);
            levels.push_back(linked.level(column));
        }
        pattern.end_row();
    }
    pattern.shrink_to_fit();
    return pattern;
}

/// Subnormal numbers are slow, and count as zero.
float rounded(double exact) {
    return std::abs(exact) < std::numeric_limits<float>::min() ? 0 : static_cast<float>(exact);
}

}  // namespace

LuFactors::LuFactors(const SparseRows& matrix) : pattern_(matrix) {
    make_room();
}

LuFactors::LuFactors(const SparseRows& matrix, int fill)
    : own_pattern_(filled_pattern(matrix, fill)), pattern_(own_pattern_) {
    make_room();
}

void LuFactors::make_room() {
    if (pattern_.columns.size() > std::numeric_limits<std::uint32_t>::max()) {
        throw std::bad_alloc();
    }
    inverse_diagonal_.resize(pattern_.rows());
    lower_begin_.resize(rows() + 1);
    for (Index row = 0; row < rows(); ++row) {
        lower_begin_[row + 1] = lower_begin_[row] + std::ranges::count_if(columns(row), [&](Index column) {
                                    return column < row;
                                });
    }
    lower_.resize(lower_begin_.back());
    upper_.resize(upper_begin(rows()));
}

std::size_t LuFactors::bytes() const {
    return (lower_.size() + upper_.size()) * sizeof(float) + rows() * sizeof(double) +
           2 * (pattern_.columns.size() * sizeof(Index) +
                rows() * (sizeof(std::size_t) + sizeof(std::uint32_t)));
}

void LuFactors::set_row(Index row, const double* values) {
    for (std::size_t entry = lower_begin_[row]; entry < lower_begin_[row + 1]; ++entry) {
        lower_[entry] = rounded(*values++);
    }
    const double inverse = inverse_diagonal_[row] = 1 / *values++;
    for (std::size_t entry = upper_begin(row); entry < upper_begin(row + 1); ++entry) {
        upper_[entry] = rounded(inverse * *values++);
    }
}

// In both sweeps the nearest column comes last, since its value is the last to be ready.
template <class RowAt>
[[gnu::always_inline]] inline void LuFactors::substitute(Index rows, const RowAt& row_at,
                                                         const double* right_side, double* solution) const {
    for (Index position = 0; position < rows; ++position) {
        const Index row = row_at(position);
        const Index* column = pattern_.columns.data() + pattern_.begin(row);
        const float* value = lower_.data() + lower_begin_[row];
        prefetch(column);
        prefetch(value);
        double sum = right_side[row];
#pragma GCC unroll 4
        for (const float* last = lower_.data() + lower_begin_[row + 1]; value != last;) {
            sum -= *value++ * solution[*column++];
        }
        solution[row] = sum;
    }
    for (Index position = rows; position-- > 0;) {
        const Index row = row_at(position);
        const Index* column = pattern_.columns.data() + pattern_.end(row);
        const float* value = upper_.data() + upper_begin(row + 1);
        prefetch(column, -1);
        prefetch(value, -1);
        double sum = solution[row] * inverse_diagonal_[row];
#pragma GCC unroll 4
        for (const float* first = upper_.data() + upper_begin(row); value != first;) {
            sum -= *--value * solution[*--column];
        }
        solution[row] = sum;
    }
}

SEAMFLOW_VECTORIZED void LuFactors::solve(const double* right_side, double* solution) const {
    substitute(
        rows(), [](Index position) { return position; }, right_side, solution);
}

SEAMFLOW_VECTORIZED void LuFactors::solve_in_place(const std::vector<Index>& rows, double* values) const {
    substitute(
        count(rows), [&](Index position) { return rows[position]; }, values, values);
}

}  // namespace seamflow
