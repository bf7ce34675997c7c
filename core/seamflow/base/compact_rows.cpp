#include "seamflow/base/compact_rows.hpp"

#include <algorithm>
#include <limits>
#include <new>

#include "seamflow/base/vectorized.hpp"

namespace seamflow {

SEAMFLOW_VECTORIZED void CompactRows::add_product(const double* start, const double* vector,
                                                  double* result) const {
    const Entry* entry = entries.data();
    for (Index index = 0, last = rows(); index < last; ++index) {
        prefetch(entry);
        double sum = start == nullptr ? 0 : start[index];
        for (const Entry* stop = entries.data() + offsets[index + 1]; entry != stop; ++entry) {
            sum += entry->value * vector[entry->column];
        }
        result[index] = sum;
    }
}

CompactRows compacted(const SparseRows& map) {
    if (map.values.size() > std::numeric_limits<std::uint32_t>::max()) {
        throw std::bad_alloc();
    }
    CompactRows result{{map.offsets.begin(), map.offsets.end()},
                       std::vector<CompactRows::Entry>(map.values.size())};
    std::ranges::transform(map.values, map.columns, result.entries.begin(), [](double value, Index column) {
        return CompactRows::Entry{static_cast<float>(value), column};
    });
    return result;
}

}  // namespace seamflow
