#include "seamflow/base/sparse_rows.hpp"

#include <algorithm>
#include <numeric>

#include "seamflow/base/vectorized.hpp"

namespace seamflow {
namespace {

/// Counting sort. `visit(place)` must call `place(row, column, value)` for every entry; it is run twice.
template <class Visit>
SparseRows sorted_by_row(Index rows, const Visit& visit) {
    SparseRows result;
    result.offsets.assign(rows + 1, 0);
    visit([&](Index row, Index /*column*/, double /*value*/) { ++result.offsets[row + 1]; });
    std::partial_sum(result.offsets.begin(), result.offsets.end(), result.offsets.begin());
    result.columns.resize(result.offsets.back());
    result.values.resize(result.offsets.back());
    std::vector<std::size_t> next = result.offsets;
    visit([&](Index row, Index column, double value) {
        result.columns[next[row]] = column;
        result.values[next[row]++] = value;
    });
    return result;
}

/// The row's end if it lacks the column.
std::size_t position_of(const SparseRows& map, Index row, Index column) {
    const Index* last = map.columns.data() + map.end(row);
    const Index* found = std::lower_bound(map.columns.data() + map.begin(row), last, column);
    return found != last && *found == column ? found - map.columns.data() : map.end(row);
}

}  // namespace

void SparseRows::clear() {
    offsets.resize(1);
    columns.clear();
    values.clear();
}

void SparseRows::reserve(Index rows, std::size_t entries) {
    offsets.reserve(rows + 1);
    columns.reserve(entries);
    values.reserve(entries);
}

void SparseRows::shrink_to_fit() {
    offsets.shrink_to_fit();
    columns.shrink_to_fit();
    values.shrink_to_fit();
}

// Rows are too short for a vector loop, and the processor's own prefetching falls behind on two streams.
SEAMFLOW_VECTORIZED void SparseRows::add_product(const double* start, double factor, const double* vector,
                                                 double* result) const {
    const Index* column = columns.data();
    const double* value = values.data();
    for (Index row = 0, last = rows(); row < last; ++row) {
        prefetch(value);
        prefetch(column);
        double sum = 0;
#pragma GCC unroll 4
        for (const double* stop = values.data() + end(row); value != stop;) {
            sum += *value++ * vector[*column++];
        }
        result[row] = (start == nullptr ? 0 : start[row]) + factor * sum;
    }
}

double* SparseRows::find(Index row, Index column) {
    const std::size_t entry = position_of(*this, row, column);
    return entry < end(row) ? &values[entry] : nullptr;
}

double SparseRows::at(Index row, Index column) const {
    const std::size_t entry = position_of(*this, row, column);
    return entry < end(row) ? values[entry] : 0.0;
}

SparseRows transposed(const SparseRows& map, Index columns) {
    return sorted_by_row(columns, [&](const auto& place) {
        for (Index row = 0; row < map.rows(); ++row) {
            for (std::size_t entry = map.begin(row); entry < map.end(row); ++entry) {
                place(map.columns[entry], row, map.values[entry]);
            }
        }
    });
}

void RowAccumulator::move_to(SparseRows& map) {
    std::ranges::sort(entries_, {}, &Entry::column);
    for (const Entry& entry : entries_) {
        map.add(entry.column, entry.value);
    }
    map.end_row();
    clear();
}

void RowAccumulator::clear() {
    for (const Entry& entry : entries_) {
        slots_[entry.column] = none;
    }
    entries_.clear();
}

SparseRows from_triplets(const std::vector<Triplet>& triplets, Index rows, Index columns) {
    const SparseRows unmerged = sorted_by_row(rows, [&](const auto& place) {
        for (const Triplet& triplet : triplets) {
            place(triplet.row, triplet.column, triplet.value);
        }
    });
    SparseRows result;
    RowAccumulator sum(columns);
    for (Index row = 0; row < rows; ++row) {
        sum.add_row(unmerged, row, 1);
        sum.move_to(result);
    }
    result.shrink_to_fit();
    return result;
}

}  // namespace seamflow
