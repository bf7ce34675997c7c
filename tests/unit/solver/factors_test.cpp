#include "seamflow/solver/linear/slab_factorization.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

/// Convection and diffusion on a square of `side` by `side` cells.
SparseRows five_point_matrix(Index side) {
    std::vector<Triplet> entries;
    for (Index row = 0; row < side * side; ++row) {
        entries.push_back({row, row, 5});
        for (const Index other : {row % side > 0 ? row - 1 : none, row - side}) {
            if (other >= 0) {
                entries.insert(entries.end(), {{row, other, -1.5}, {other, row, -1}});
            }
        }
    }
    return from_triplets(entries, side * side, side * side);
}

TEST(IncompleteFactors, HaveTheFillThatTheoryGives) {
    const SparseRows matrix = five_point_matrix(9);
    for (const auto& [fill, diagonals] : {std::pair{0, 2}, {1, 3}, {2, 4}, {3, 6}}) {
        const LuFactors factors(matrix, fill);
        EXPECT_EQ(factors.lower_columns(40).size(), diagonals) << fill;
        EXPECT_EQ(factors.upper_columns(40).size(), diagonals) << fill;
    }
}

TEST(IncompleteFactors, SolveTheScaledMatrixToSinglePrecisionOnceTheyAreComplete) {
    const SparseRows matrix = five_point_matrix(7);
    LuFactors factors(matrix, 49);
    std::vector<float> scales(49, 1);
    std::fill_n(scales.begin(), 15, 2);
    factor_in_slabs(matrix, scales, 10, factors);
    std::vector<double> exact(49);
    std::ranges::generate(exact, [angle = 0]() mutable { return 2 + std::sin(++angle); });
    std::vector<double> values(49);
    matrix.add_product(nullptr, 1, exact.data(), values.data());
    factors.solve(values.data(), values.data());
    std::ranges::transform(values, scales, values.begin(), std::multiplies());
    EXPECT_THAT(values, testing::Pointwise(testing::DoubleNear(1e-6), exact));
}

TEST(IncompleteFactors, DoNotDependOnTheSlabs) {
    const SparseRows matrix = five_point_matrix(9);
    const auto solution = [&](int fill, Index slab_rows) {
        LuFactors factors(matrix, fill);
        factor_in_slabs(matrix, std::vector<float>(81, 1), slab_rows, factors);
        std::vector<double> values(81, 1);
        factors.solve(values.data(), values.data());
        return values;
    };
    for (const auto& [fill, slab_rows] : {std::pair{0, 1}, {0, 20}, {1, 4}, {2, 20}}) {
        EXPECT_THAT(solution(fill, slab_rows),
                    testing::Pointwise(testing::DoubleNear(1e-6), solution(fill, 81)));
    }
}

}  // namespace

}  // namespace seamflow
