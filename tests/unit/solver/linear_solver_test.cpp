#include "seamflow/solver/linear/linear_solver.hpp"

#include <sstream>

#include <gmock/gmock.h>

namespace seamflow {
namespace {

/// Two pressures that are tied to each other, and by `leak` to the outside.
class LeakyPair : public testing::Test {
protected:
    bool solve(double leak, bool operator_vanishes) {
        const auto system = std::make_shared<LinearSystem>(
            LinearSystem{std::make_shared<Matrix>(
                             from_triplets({{0, 0, 1}, {0, 1, -1}, {1, 0, -1}, {1, 1, 1 + leak}}, 2, 2),
                             Layout::on_this_rank(2)),
                         std::vector(2, UnknownKind::porous_pressure)});
        if (operator_vanishes) {
            system->unassembled = [](const double* /*x*/, double* y) { y[0] = y[1] = 0; };
        }
        std::ostringstream messages;
        Log log(messages, Log::Level::silent);
        LinearSolver solver(Method::ilu, log);
        solver.set_system(system);
        std::vector<double> sources{1, 1};
        return solver.solve(sources, {1, 1}, 1e-8, pressures,
                            {.may_strengthen = false, .has_whole_operator = true});
    }

    std::vector<double> pressures;
};

TEST_F(LeakyPair, IsSolvedAsFarAsRoundOffAllows) {
    const double leak = std::ldexp(1.0, -40);
    EXPECT_TRUE(solve(leak, false));
    EXPECT_THAT(pressures, testing::Each(testing::DoubleNear(2 / leak, 1e-3 / leak)));
}

// The preconditioner's huge correction makes the whole residual look like round-off.
TEST_F(LeakyPair, IsNotCalledSolvedWithoutAnyHeadway) {
    EXPECT_FALSE(solve(std::ldexp(1.0, -51), true));
    EXPECT_THAT(pressures, testing::Each(0));
}

}  // namespace
}  // namespace seamflow
