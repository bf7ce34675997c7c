#pragma once

#include <cstdint>
#include <vector>

#include "seamflow/base/sparse_rows.hpp"

namespace seamflow {

/// Sparse rows in single precision, which serves a preconditioner. Rows that differ only by a shift of their
/// columns, as most do on a grid, share one stencil.
class CompactRows {
public:
    CompactRows() = default;
    explicit CompactRows(const SparseRows& map);

    std::size_t bytes() const;

    /// Calls `use(column, value)` for each entry of the row.
    template <class Use>
    void for_each_in(Index row, const Use& use) const {
        const auto [stencil, origin] = rows_[row];
        const Entry* last = entries_.data() + stencil_ends_[stencil + 1];
        for (const Entry* entry = entries_.data() + stencil_ends_[stencil]; entry != last; ++entry) {
            use(origin + entry->shift, entry->value);
        }
    }

    /// result = start + this * vector. `start` may be `result`, or null for zero.
    void add_product(const double* start, const double* vector, double* result) const;

private:
    struct Entry {
        float value;
        Index shift;  ///< of its column from the row's origin

        bool operator==(const Entry&) const = default;
    };

    struct Row {
        std::uint32_t stencil;
        Index origin;
    };

    std::vector<Row> rows_;
    std::vector<std::size_t> stencil_ends_{0, 0};  ///< the first stencil is empty
    std::vector<Entry> entries_;
};

}  // namespace seamflow
