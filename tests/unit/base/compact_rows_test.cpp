#include "seamflow/base/compact_rows.hpp"

#include <cmath>
#include <numeric>

#include <gtest/gtest.h>

namespace seamflow {
namespace {

/// Every third row is empty. The weights are exact in single precision, and repeat after `period` rows.
SparseRows interpolation(Index rows, Index period) {
    SparseRows map;
    for (Index row = 0; row < rows; ++row) {
        if (const double share = std::ldexp(row % period, -16); row % 3 != 0) {
            map.add(row / 2 + 1, share);
            map.add(row / 2, 1 - share);
        }
        map.end_row();
    }
    return map;
}

TEST(CompactRows, MultiplyAsTheRowsThatTheyAreMadeOf) {
    constexpr Index rows = 30000;  // more stencils than there are hashes
    std::vector<double> vector(rows);
    std::iota(vector.begin(), vector.end(), 1);
    for (const Index period : {4, rows}) {
        const SparseRows map = interpolation(rows, period);
        std::vector<double> expected(rows);
        std::vector<double> result = vector;
        map.add_product(vector.data(), 1, vector.data(), expected.data());
        CompactRows(map).add_product(result.data(), vector.data(), result.data());
        EXPECT_EQ(result, expected) << period;
    }
}

TEST(CompactRows, StoreAShiftedRowOnce) {
    const auto bytes = [](Index rows) { return CompactRows(interpolation(rows, 4)).bytes(); };
    EXPECT_EQ(bytes(2000) - bytes(1000), 1000 * 2 * sizeof(Index));
}

}  // namespace
}  // namespace seamflow
