// A species that is smeared, out of its bounds or unstable is cured, named or refused.

#include <numbers>

#include "seamflow/study/simulation.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

using Diagnosed = CaseTest;

auto has_warning(const std::string& name) {
    return Contains(testing::EndsWith("[" + name + "]"));
}

/// A step of tracer enters a packed bed at a Peclet number of 300.
constexpr const char* packed_bed = R"~(
fluid.model = "water"
time = { end = 120, step = 0.25, steady_flow = true }
monitor.out = { mean = "c", over = "xmax" }
[porous]
boxes = [{ min = [0, 0], max = [0.3, 0.05], cells = [150, 1] }]
permeability = 1.2e-9
boundary = { xmin.flux = -2e-3, xmax.pressure = 0 }
[species.c]
diffusivity = 1e-9
dispersivity = { longitudinal = 1e-3, transverse = 1e-4 }
porous_boundary.xmin.flux = -2e-3
)~";

constexpr const char* electrode = R"~(
fluid.model = "air"
monitor.least = { min = "O2", over = "ymin" }
[porous]
boxes = [{ min = [0, 0], max = [1e-3, 2e-4], cells = [4, 20] }]
permeability = 1e-11
boundary.ymax.pressure = 0
[species.O2]
porous_diffusivity = 1e-5
porous_boundary = { ymax.value = 0.3, ymin.flux = 0.0259 }
)~";

// Upwinding adds a dispersivity of half a cell, which is the real one; Euler's steps add u dt / 2, or 0.625
// of it.
TEST_F(Diagnosed, SmearingInTheMediumIsNamedWithItsSize) {
    const Solved run = solve(case_file(packed_bed));
    EXPECT_THAT(run.warnings,
                Contains(testing::ContainsRegex("in the medium, upwind convection mixes (0\\.9.?|1) times")));
    EXPECT_THAT(run.warnings, Contains(testing::ContainsRegex("Euler's steps mix 0\\.[56]")));
}

// The variance of the residence time in a closed vessel is tau^2 (2/Pe - 2/Pe^2).
TEST_F(Diagnosed, FollowingTheAdviceGivesTheRightFrontAndNoWarning) {
    const Solved run =
        solve(case_file(packed_bed), {"time.scheme=bdf2", "time.step=0.1", "species.c.convection=van_leer"});
    const std::vector<double> times = column("out/monitors.csv", "time");
    const std::vector<double> outlet = column("out/monitors.csv", "out");
    double variance = 0;
    for (std::size_t row = 1; row < times.size(); ++row) {
        variance += std::pow((times[row] + times[row - 1]) / 2 - 60, 2) * (outlet[row] - outlet[row - 1]);
    }
    EXPECT_CLOSE(variance, 3600 * (2.0 / 300 - 2.0 / 300 / 300), 0.05);
    EXPECT_THAT(run.warnings, testing::IsEmpty());
}

TEST_F(Diagnosed, AnOvershootOnTheWayIsNamedBehindAGivenFlux) {
    const Solved run = solve(case_file(packed_bed), {"time.scheme=bdf2", "time.step=2", "time.end=400",
                                                     "species.c.convection=van_leer"});
    EXPECT_CLOSE(run["out"], 1, 1e-4);
    EXPECT_THAT(run.warnings, Contains(HasSubstr("outside the bound of 1")));
}

TEST_F(Diagnosed, AFluxBeyondTheLimitingOneIsNamedAsTheCause) {
    const Solved run = solve(case_file(electrode));
    EXPECT_CLOSE(run["least"], 0.3 - 0.0259 * 2e-4 / 1e-5, 1e-6);
    EXPECT_THAT(run.warnings, testing::ElementsAre(HasSubstr("ymin: this takes more than reaches it")));
    EXPECT_THAT(solve(case_file(electrode), {"species.O2.porous_boundary.ymin.flux=0.01"}).warnings,
                testing::IsEmpty());
}

TEST_F(Diagnosed, LawsThatHoldASpeciesAtAnyLevelAreNotDoubted) {
    for (const double level : {20.3, -10.0}) {
        for (const Settings& time : {Settings{}, {"time={end=1e3, step=10}", "species.O2.initial=20"}}) {
            Settings settings{
                fmt::format("species.O2.porous_boundary={{ymin.flux='1e-5*(O2 - {})'}}", level)};
            settings.insert(settings.end(), time.begin(), time.end());
            const Solved run = solve(case_file(electrode), settings);
            EXPECT_CLOSE(run["least"], level, 1e-6);
            EXPECT_THAT(run.warnings, testing::IsEmpty());
        }
    }
}

TEST_F(Diagnosed, AReactantThatIsNotYetFedHasNoBoundsToLeave) {
    const Solved run = solve(
        case_file(packed_bed),
        {"time={end=20, step=2, steady_flow=true}", "species.c.porous_boundary.xmin={value=0}",
         "species.c.porous_source=-0.3*b*c",
         "species.b={diffusivity=1e-6, initial=1, porous_source='-0.3*b*c', porous_boundary.xmin.value=2}"});
    EXPECT_NEAR(run["out"], 0, 1e-30);
    EXPECT_THAT(run.warnings, Not(Contains(HasSubstr("species.c"))));
}

TEST_F(Diagnosed, AResumedRunWarnsAsAWholeOneDoes) {
    const Settings pulse{"time.scheme=bdf2", "time.step=4",
                         "species.c.porous_boundary.xmin={value='t < 20'}"};
    const auto until = [&](const std::string& end, const std::string& folder, bool resumes) {
        Settings settings = pulse;
        settings.push_back("time.end=" + end);
        return simulate(load(case_file(packed_bed), settings), {path() / folder, true, resumes},
                        Communicator::self(), log)
            .warnings;
    };
    until("80", "parts", false);
    EXPECT_THAT(until("120", "whole", false), has_warning("numerical_diffusion"));
    EXPECT_EQ(until("120", "parts", true), until("120", "whole", false));
}

// At the depth z a daily wave has the amplitude exp(-z sqrt(omega / 2 kappa)).
TEST_F(Diagnosed, EulersDampingOfADailyWaveIsNamed) {
    const auto file = case_file(R"~(fluid.model = "water"
porous = { boxes = [{ min = [0, -1], max = [0.1, 0], cells = [1, 50] }], permeability = 1e-13, boundary.ymax.pressure = 0 }
species.T = { porous_diffusivity = 2e-7, initial = 288, porous_boundary.ymax.value = "288 + 10*sin(2*pi*t/86400)" }
time = { end = 432000, step = 3600, steady_flow = true }
monitor.T = { species = "T", at = [0.05, -0.2] })~");
    EXPECT_THAT(solve(file).warnings, has_warning("euler_error"));
    EXPECT_THAT(solve(file, {"time.adaptive=true"}).warnings, has_warning("euler_error"));
    EXPECT_THAT(solve(file, {"species.T.porous_boundary.ymax.value=298"}).warnings, testing::IsEmpty());
    EXPECT_THAT(solve(file, {"time.scheme=bdf2", "time.step=1200"}).warnings, testing::IsEmpty());
    const std::vector<double> values = column("out/monitors.csv", "T");
    const auto [coldest, warmest] = std::ranges::minmax(std::span(values).last(72));
    EXPECT_CLOSE((warmest - coldest) / 2,
                 10 * std::exp(-0.2 * std::sqrt(std::numbers::pi / 86400 / (2e-7 / 0.4))), 0.02);
}

TEST_F(Diagnosed, EulersSmearingOfASlugIsNamedWithAdaptiveSteps) {
    const Settings slug{"time.adaptive=true", "species.c.convection=van_leer",
                        "species.c.porous_boundary.xmin.flux='t < 2 ? -2e-3 : 0'"};
    EXPECT_THAT(solve(case_file(packed_bed), slug).warnings, has_warning("euler_diffusion"));
}

TEST_F(Diagnosed, ACaseCanIgnoreAWarningByItsName) {
    const Solved run = solve(case_file(packed_bed), {"warnings.ignore=['euler_diffusion']"});
    EXPECT_THAT(run.warnings, has_warning("numerical_diffusion"));
    EXPECT_THAT(run.warnings, Not(has_warning("euler_diffusion")));
    EXPECT_THAT(refusal(case_file(packed_bed), {"warnings.ignore=euler_difusion"}),
                HasSubstr("Did you mean 'euler_diffusion'?"));
}

// The other schemes, and finer grids, leave 0.88 of the tracer in the stream.
TEST_F(Diagnosed, DispersionUnderADuneStaysStableOnACoarseGrid) {
    const Solved run = solve(example("stream"), {"n=6", "monitor={left={mean='tracer', over='free_flow'}}"});
    const Solved other = solve(example("stream"), {"n=6", "monitor={left={mean='tracer', over='free_flow'}}",
                                                   "porous.scheme=nltpfa"});
    EXPECT_CLOSE(run["left"], other["left"], 0.02);
    EXPECT_GT(run.findings->species.front().lowest, -0.05);
}

}  // namespace
}  // namespace seamflow
