#include "seamflow/case/expression_in_time.hpp"

#include <random>

#include "seamflow/case/expression_program.hpp"
#include "seamflow/case/law.hpp"
#include "seamflow/case/parameters.hpp"
#include "seamflow/case/switch_search.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

Expression law_of_time(const std::string& text) {
    Parameters parameters(nullptr);
    return compile_expression(text, parameters, StateVariable::names({"c"}), "test");
}

std::vector<double> switch_times(const std::string& text, bool jumps) {
    const auto switches = find_switches(law_of_time(text), std::nullopt, {.end = 10, .step = 1});
    std::vector<double> times;
    for (const Switch& one : std::span(switches.value()).subspan(1)) {
        if (one.is_jump == jumps) {
            times.push_back(one.time);
        }
    }
    return times;
}

TEST(ExpressionsInTime, HaveBoundsThatHoldEveryValue) {
    std::vector<std::string> texts{"t^2",
                                   "t^3",
                                   "t^4",
                                   "t^-2",
                                   "t^-1",
                                   "2^t",
                                   "1/(t - 1)",
                                   "t*(1 - t)",
                                   "-t",
                                   "t < 1 ? t : 5 - t",
                                   "floor(t) == 2 || t < -1",
                                   "t != 1 && t >= 0"};
    for (const Operation& function : expression_functions()) {
        const std::string name(function.name);
        texts.push_back(name + (function.arguments == 1 ? "(t)" : "(t, 1.5)"));
        texts.push_back(name + (function.arguments == 1 ? "(1 - t/2)" : "(t - 1, 2 - t/3)"));
    }
    std::mt19937 random(1);
    std::uniform_real_distribution<double> share;
    for (const std::string& text : texts) {
        const Expression formula = law_of_time(text);
        for (int trial = 0; trial < 300; ++trial) {
            const double start = 16 * share(random) - 8;
            const Interval times{start, start + 8 * std::pow(share(random), 3)};
            const double time = std::lerp(times.low, times.high, share(random));
            const double value = formula.value(std::array{0.0, 0.0, 0.0, time});
            ASSERT_TRUE(std::isnan(value) || course_of(formula, times, std::nullopt).values.contains(value))
                << text << " at " << time << " from " << times.low << " to " << times.high;
        }
    }
}

TEST(ExpressionsInTime, ShowTheirJumpsAndKinks) {
    using testing::ElementsAre;
    EXPECT_THAT(switch_times("t > 2 && t <= 2.001 ? c : x", true), ElementsAre(2, 2.001));
    EXPECT_THAT(switch_times("mod(t, 4) < 1", true), ElementsAre(1, 4, 5, 8, 9));
    EXPECT_THAT(switch_times("c > 1 ? round(t/6) : 0", true), ElementsAre(3, 9));
    EXPECT_THAT(switch_times("(t < 2.5)*floor(t)", true), ElementsAre(1, 2, 2.5));
    EXPECT_THAT(switch_times("c > t", true), ElementsAre());
    EXPECT_THAT(switch_times("max(0, 1 - abs(t - 5))", false), ElementsAre(4, 5, 6));
    EXPECT_THAT(switch_times("max(0, abs(t - 5) - 1)", false), ElementsAre(4, 6));
}

TEST(ExpressionsInTime, HavePartsWithoutTheState) {
    const std::vector<Expression> parts = parts_of_time(law_of_time("(t < 1 ? 2*t : x)*c - exp(-t)/p + t"));
    ASSERT_EQ(parts.size(), 2);
    EXPECT_EQ(parts[0].value(std::array{7.0, 0.0, 0.0, 0.25}), 0.5);
    EXPECT_EQ(parts[0].value(std::array{7.0, 0.0, 0.0, 2.0}), 7);
    EXPECT_EQ(parts[1].value(std::array{7.0, 0.0, 0.0, 2.0}), std::exp(-2));
}

}  // namespace

}  // namespace seamflow
