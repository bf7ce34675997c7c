// Fits of a foam's law, dp = u / k + c u^2 / sqrt(k), with no solver behind it.

#include <random>

#include "seamflow/study/fit/estimate.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

auto says(const std::string& words) {
    return testing::Field(&Warning::text, HasSubstr(words));
}

class LeastSquares : public testing::Test {
protected:
    std::optional<Prediction> foam(const std::vector<double>& values) {
        ++trials;
        Prediction result;
        for (const double u : speeds) {
            const double inertial = u * u / std::sqrt(values[0]);
            result.values.push_back(u / values[0] + values[1] * inertial);
            result.derivatives.insert(result.derivatives.end(),
                                      {-(u / values[0] + values[1] * inertial / 2) / values[0], inertial});
        }
        return fails(values) ? std::nullopt : std::optional(result);
    }

    /// Each with an error of 1 %, or else all with the same unstated one.
    Observations measured(double noise, bool states_errors = true) {
        Observations result{foam(truth)->values, {}, states_errors};
        const double least = result.values.front();
        for (double& value : result.values) {
            result.scales.push_back(states_errors ? 0.01 * value : 1);
            value += noise * (states_errors ? value : least) * std::normal_distribution()(numbers);
        }
        return result;
    }

    Estimate fitted(const Observations& observations) {
        const std::vector<double> guess{unknowns[0].guess, unknowns[1].guess};
        const Minimum minimum = minimize(unknowns, observations, std::bind_front(&LeastSquares::foam, this),
                                         {guess, *foam(guess)});
        EXPECT_TRUE(minimum.has_converged);
        return estimate_at(minimum.trial, unknowns, observations);
    }

    std::vector<double> speeds{100, 300, 1000, 2000, 4000, 8000};
    std::vector<double> truth{4e-7, 0.2};
    std::vector<Unknown> unknowns{{"k", 1e-12, 1e-3, 1e-10}, {"c", 0, 2, 1}};
    std::function<bool(const std::vector<double>&)> fails = [](const auto& /*values*/) { return false; };
    std::mt19937 numbers{1};
    int trials = 0;
};

// In 2000 draws a share of 68.3 % has a deviation of 1.0 %, and one of 95 % has 0.5 %. Three are allowed.
TEST_F(LeastSquares, IntervalsCoverTheTruthAsOftenAsTheyClaim) {
    constexpr int draws = 2000;
    for (const bool states_errors : {true, false}) {
        std::array<double, 2> within_interval{};
        std::array<double, 2> within_sigma{};
        double alarms = 0;
        for (int draw = 0; draw < draws; ++draw) {
            const Estimate estimate = fitted(measured(0.01, states_errors));
            alarms += estimate.probability < 0.01 ? 1.0 / draws : 0;
            for (const int index : {0, 1}) {
                const Estimate::Parameter& own = estimate.parameters[index];
                within_interval[index] +=
                    own.lower < truth[index] && truth[index] < own.upper ? 1.0 / draws : 0;
                within_sigma[index] += std::abs(own.value - truth[index]) < own.uncertainty ? 1.0 / draws : 0;
            }
        }
        EXPECT_THAT(within_interval, testing::Each(testing::DoubleNear(0.95, 0.015)));
        // Student's t with four degrees of freedom has 62.6 % within one.
        EXPECT_THAT(within_sigma, testing::Each(testing::DoubleNear(states_errors ? 0.683 : 0.626, 0.032)));
        EXPECT_NEAR(alarms, states_errors ? 0.01 : 0, 0.007);
    }
}

TEST_F(LeastSquares, FindExactDataFromAfarInFewTrials) {
    for (const double guess : {1e-12, 1e-10, 1e-4}) {
        unknowns[0].guess = guess;
        trials = 0;
        const Estimate estimate = fitted(measured(0));
        EXPECT_CLOSE(estimate.parameters[0].value, truth[0], 1e-5);
        EXPECT_CLOSE(estimate.parameters[1].value, truth[1], 1e-5);
        EXPECT_LE(trials, 16) << guess;
        EXPECT_THAT(estimate.doubts, testing::IsEmpty());
    }
}

TEST_F(LeastSquares, SurviveTrialsThatFail) {
    const Observations observations = measured(0);
    trials = 0;
    fails = [&](const auto& /*values*/) { return trials == 2 || trials == 3 || trials == 5; };
    EXPECT_CLOSE(fitted(observations).parameters[0].value, truth[0], 1e-5);
}

TEST_F(LeastSquares, SayWhenABoundHoldsAndTheMisfitIsTooLarge) {
    unknowns[1].low = 0.3;
    const Observations observations = measured(0);
    const Estimate estimate = fitted(observations);
    EXPECT_EQ(estimate.parameters[1].value, 0.3);
    EXPECT_THAT(estimate.doubts,
                testing::ElementsAre(says("c sits on its bound of 0.3"), says("misfit exceeds")));
    for (const double factor : {0.999, 1.001}) {
        EXPECT_GT(chi_squared(*foam({factor * estimate.parameters[0].value, 0.3}), observations),
                  estimate.chi_squared);
    }
}

TEST_F(LeastSquares, CannotTellTwoParametersApartAtOneSpeed) {
    speeds = {1000, 1000, 1000};
    const Estimate estimate = fitted(measured(0.01));
    EXPECT_THAT(estimate.parameters,
                testing::Each(testing::Field(&Estimate::Parameter::is_identifiable, false)));
    EXPECT_THAT(estimate.doubts, Contains(says("cannot tell k, c apart")));
    EXPECT_NEAR(estimate.correlation[0][1], 1, 1e-9);
    EXPECT_EQ(estimate.degrees_of_freedom, 2);
}

}  // namespace

}  // namespace seamflow
