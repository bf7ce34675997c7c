#include "seamflow/solver/trilinos/gmres.hpp"

#include <algorithm>
#include <limits>

#include <gmock/gmock.h>

namespace seamflow {
namespace {

/// The matrix diag(1, 2, 3), without a preconditioner.
class Gmres : public testing::Test {
protected:
    GmresResult solve(const std::vector<double>& weights, int iterations) const {
        const auto multiply = [](const double* x, double* y) {
            for (int row = 0; row < 3; ++row) {
                y[row] = (row + 1) * x[row];
            }
        };
        const auto identity = [](const double* x, double* y) { std::copy_n(x, 3, y); };
        return gmres(*Layout::on_this_rank(3), multiply, identity, right_side, weights, {1e-14, iterations});
    }

    std::vector<double> right_side{1, 1, 1};
};

TEST_F(Gmres, EndsAfterAsManyIterationsAsThereAreEigenvalues) {
    const auto [iterations, solution] = solve({1, 1e3, 1e-3}, 10);
    EXPECT_EQ(iterations, 3);
    for (int row = 0; row < 3; ++row) {
        EXPECT_NEAR(solution.get()[row], 1.0 / (row + 1), 1e-9);
    }
    EXPECT_THAT(right_side, testing::Each(1));
}

// x = c b, and the sum of w^2 (1 - c a)^2 is least for c = sum(w^2 a) / sum(w^2 a^2).
TEST_F(Gmres, MinimizesTheWeightedResidual) {
    EXPECT_NEAR(*solve({1, 1, 1}, 1).solution, 6.0 / 14, 1e-14);
    EXPECT_NEAR(*solve({3, 2, 1}, 1).solution, 20.0 / 34, 1e-14);
}

TEST_F(Gmres, LeavesARightSideOfUnitLengthAlone) {
    right_side = {0.6, 0.8, 0};
    EXPECT_NEAR(solve({1, 1, 1}, 2).solution.get()[1], 0.4, 1e-14);
    EXPECT_THAT(right_side, testing::ElementsAre(0.6, 0.8, 0));
}

TEST_F(Gmres, GivesNoSolutionForAResidualWithoutANorm) {
    for (const double value : {1e200, std::numeric_limits<double>::quiet_NaN()}) {
        right_side[0] = value;
        EXPECT_EQ(solve({1, 1, 1}, 3).solution, nullptr) << value;
    }
}

}  // namespace
}  // namespace seamflow
