#include "seamflow/base/compact_rows.hpp"

#include <algorithm>
#include <bit>

#include "seamflow/base/vectorized.hpp"

namespace seamflow {

// Only the last stencil with the same hash is compared, which finds nearly all repeats.
CompactRows::CompactRows(const SparseRows& map) : rows_(map.rows()) {
    constexpr unsigned hash_bits = 12;
    constexpr std::uint32_t golden_ratio = 0x9e3779b1;
    std::vector<std::uint32_t> last_with_hash(std::size_t{1} << hash_bits, 0);
    std::vector<Entry> own;
    for (Index row = 0; row < map.rows(); ++row) {
        const Index origin = map.begin(row) < map.end(row) ? map.columns[map.begin(row)] : 0;
        std::uint32_t hash = 0;
        own.resize(map.end(row) - map.begin(row));
        for (std::size_t position = map.begin(row); Entry & entry : own) {
            entry = {static_cast<float>(map.values[position]), map.columns[position] - origin};
            hash = (hash + std::bit_cast<std::uint32_t>(entry.value) + entry.shift) * golden_ratio;
            ++position;
        }
        std::uint32_t& stencil = last_with_hash[hash >> (32 - hash_bits)];
        if (!std::equal(own.begin(), own.end(), entries_.data() + stencil_ends_[stencil],
                        entries_.data() + stencil_ends_[stencil + 1])) {
            stencil = stencil_ends_.size() - 1;
            entries_.insert(entries_.end(), own.begin(), own.end());
            stencil_ends_.push_back(entries_.size());
        }
        rows_[row] = {stencil, origin};
    }
    entries_.shrink_to_fit();
}

std::size_t CompactRows::bytes() const {
    return rows_.size() * sizeof(Row) + stencil_ends_.size() * sizeof(std::size_t) +
           entries_.size() * sizeof(Entry);
}

SEAMFLOW_VECTORIZED void CompactRows::add_product(const double* start, const double* vector,
                                                  double* result) const {
    for (Index row = 0, last = count(rows_); row < last; ++row) {
        double sum = start == nullptr ? 0 : start[row];
        for_each_in(row, [&](Index column, double value) { sum += value * vector[column]; });
        result[row] = sum;
    }
}

}  // namespace seamflow
