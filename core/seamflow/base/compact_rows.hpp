#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "seamflow/base/sparse_rows.hpp"

namespace seamflow {

/// Sparse rows in single precision, which serves a preconditioner: a third less memory passes.
struct CompactRows {
    struct Entry {
        float value;
        Index column;
    };

    std::vector<std::uint32_t> offsets{0};
    std::vector<Entry> entries;

    Index rows() const { return count(offsets) - 1; }
    std::span<const Entry> row(Index index) const {
        return {entries.data() + offsets[index], entries.data() + offsets[index + 1]};
    }
    std::size_t bytes() const {
        return offsets.size() * sizeof(std::uint32_t) + entries.size() * sizeof(Entry);
    }

    /// result = start + this * vector. `start` may be `result`, or null for zero.
    void add_product(const double* start, const double* vector, double* result) const;
};

CompactRows compacted(const SparseRows& map);

}  // namespace seamflow
