#include "seamflow/base/lu_factors.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <new>
#include <utility>

#include "seamflow/base/row_columns.hpp"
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
    return pattern;
}

/// Subnormal numbers are slow, and count as zero.
float rounded(double exact) {
    return std::abs(exact) < std::numeric_limits<float>::min() ? 0 : static_cast<float>(exact);
}

}  // namespace

LuFactors::LuFactors(const SparseRows& matrix) : shared_(&matrix) {
    split(matrix);
}

LuFactors::LuFactors(const SparseRows& matrix, int fill) {
    fill == 0 ? split(matrix) : split(filled_pattern(matrix, fill));
}

void LuFactors::split(const SparseRows& pattern) {
    if (pattern.columns.size() > std::numeric_limits<std::uint32_t>::max()) {
        throw std::bad_alloc();
    }
    inverse_diagonal_.resize(pattern.rows());
    lower_.begin.resize(rows() + 1);
    upper_.begin.resize(rows() + 1);
    for (Index row = 0; row < rows(); ++row) {
        const auto below =
            std::ranges::count_if(columns_of(pattern, row), [&](Index column) { return column < row; });
        lower_.begin[row + 1] = lower_.begin[row] + below;
        upper_.begin[row + 1] = upper_.begin[row] + columns_of(pattern, row).size() - below - 1;
    }
    for (Triangle* triangle : {&lower_, &upper_}) {
        triangle->values.resize(triangle->begin.back());
        triangle->columns.resize(shared_ == nullptr ? triangle->begin.back() : 0);
    }
    for (Index row = 0; row < rows() && shared_ == nullptr; ++row) {
        std::ranges::copy(columns_of(pattern, row).first(lower_.size(row)),
                          lower_.columns.begin() + lower_.begin[row]);
        std::ranges::copy(columns_of(pattern, row).last(upper_.size(row)),
                          upper_.columns.begin() + upper_.begin[row]);
    }
}

// Each sweep draws a shared pattern through the cache whole.
std::size_t LuFactors::bytes() const {
    const std::size_t entries = lower_.values.size() + upper_.values.size();
    const std::size_t columns =
        shared_ == nullptr ? entries * sizeof(Index)
                           : 2 * (shared_->columns.size() * sizeof(Index) + rows() * sizeof(std::size_t));
    return columns + entries * sizeof(float) + rows() * (sizeof(double) + 2 * sizeof(std::uint32_t));
}

void LuFactors::set_row(Index row, const double* values) {
    for (std::size_t entry = lower_.begin[row]; entry < lower_.begin[row + 1]; ++entry) {
        lower_.values[entry] = rounded(*values++);
    }
    const double inverse = inverse_diagonal_[row] = 1 / *values++;
    for (std::size_t entry = upper_.begin[row]; entry < upper_.begin[row + 1]; ++entry) {
        upper_.values[entry] = rounded(inverse * *values++);
    }
}

// In both sweeps the nearest column comes last, since its value is the last to be ready.
template <class RowAt>
[[gnu::always_inline]] inline void LuFactors::substitute(Index rows, const RowAt& row_at,
                                                         const double* right_side, double* solution) const {
    for (Index position = 0; position < rows; ++position) {
        const Index row = row_at(position);
        const Index* column = lower_columns(row).data();
        const float* value = lower_.values.data() + lower_.begin[row];
        prefetch(column);
        prefetch(value);
        double sum = right_side[row];
#pragma GCC unroll 4
        for (const float* last = lower_.values.data() + lower_.begin[row + 1]; value != last;) {
            sum -= *value++ * solution[*column++];
        }
        solution[row] = sum;
    }
    for (Index position = rows; position-- > 0;) {
        const Index row = row_at(position);
        const Index* column = upper_columns(row).data() + upper_.size(row);
        const float* value = upper_.values.data() + upper_.begin[row + 1];
        prefetch(column, -1);
        prefetch(value, -1);
        double sum = solution[row] * inverse_diagonal_[row];
#pragma GCC unroll 4
        for (const float* first = upper_.values.data() + upper_.begin[row]; value != first;) {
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
