// Given values that switch, pulse or swing in time, against the amounts that they must put in.

#include <numbers>

#include "seamflow/study/sensitivity/sensitivity.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

constexpr const char* fixed_euler = "time={end=1000, step=100}";
constexpr const char* fixed_bdf2 = "time={end=1000, step=100, scheme='bdf2'}";
constexpr const char* adaptive_euler = "time={end=1000, step=1, adaptive=true}";
constexpr const char* adaptive_bdf2 = "time={end=1000, step=1, adaptive=true, scheme='bdf2'}";

/// A closed unit square that holds 1000 at first, so that the error control hardly sees what a source adds.
class TimeData : public CaseTest {
protected:
    std::filesystem::path box() const {
        return case_file(R"(parameters = {on = 430, length = 20}
fluid = {density = 1, viscosity = 1}
porous = {boxes = [{min = [0, 0], max = [1, 1], cells = [4, 1]}], permeability = 1, porosity = 0.5, boundary.xmin.pressure = 0}
species.c = {diffusivity = 1, initial = 2000, porous_source = "t > on && t <= on + length ? 1 : 0"}
monitor.added = {integral = "c/2 - 1000"}
warnings.ignore = "unused_parameter")");
    }

    double added(const std::string& source, const std::string& time) {
        return solve(box(), {"species.c.porous_source='" + source + "'", time})["added"];
    }
};

TEST_F(TimeData, SwitchesPutInTheExactAmountWithAnySteps) {
    const std::vector<std::pair<std::string, double>> amounts{{"t > on && t <= on + length ? 1 : 0", 20},
                                                              {"t >= 400 && t < 500", 100},
                                                              {"abs(t - 333.3) < 0.001 ? 5000 : 0", 10},
                                                              {"mod(t, 250) < 3", 12},
                                                              {"floor(t/7) == 50", 7},
                                                              {"(1 + sign(sin(2*pi*t/400)))/20", 60},
                                                              {"c > 0 && t > 610 && t < 615 ? 2 : 0", 10},
                                                              {"x < 0.25 ? (t > 110)*(t < 150) : 0", 10},
                                                              {"t > 100 + 800*x && t < 108 + 800*x", 8}};
    for (const char* time : {fixed_euler, fixed_bdf2, adaptive_euler, adaptive_bdf2}) {
        for (const auto& [source, amount] : amounts) {
            EXPECT_CLOSE(added(source, time), amount, 1e-6) << source << ' ' << time;
        }
    }
    EXPECT_THAT(log.warnings(), testing::IsEmpty());
}

TEST_F(TimeData, PulsesAndWavesAreResolved) {
    const double root_of_pi = std::sqrt(std::numbers::pi);
    const std::vector<std::pair<std::string, double>> amounts{
        {"exp(-((t - 437)/3)^2)", 3 * root_of_pi},
        {"1e3*exp(-((t - 437)/1e-3)^2)", root_of_pi},
        {"c/2000*exp(-((t - 437)/0.5)^2)*2*x", 0.5 * root_of_pi},
        {"1/(1 + ((t - 500)/2)^2)", 4 * std::atan(250)},
        {"tanh(t - 420) - tanh(t - 430)", 20},
        {"max(0, 1 - abs(t - 640)/8)", 8},
        {"max(0, sin(2*pi*t/200))/100", 10 / std::numbers::pi},
        {"sin(pi*t/100)^2/100", 5}};
    for (const char* time : {fixed_bdf2, adaptive_bdf2}) {
        for (const auto& [source, amount] : amounts) {
            EXPECT_CLOSE(added(source, time), amount, 0.02) << source << ' ' << time;
        }
    }
}

TEST_F(TimeData, ThatNeedNothingAddNoSteps) {
    const auto steps = [&](const std::string& source, const char* time) {
        return solve(box(), {"species.c.porous_source='" + source + "'", time}).steps;
    };
    for (const char* source : {"t <= 300", "t < 300", "t/1000", "sin(t/300)", "(t < 0)*sin(100*t)"}) {
        EXPECT_EQ(steps(source, fixed_bdf2), 10) << source;
    }
    EXPECT_EQ(steps("1e-9*t", adaptive_bdf2), steps("0", adaptive_bdf2));
}

TEST_F(TimeData, WhoseSwitchesCannotBeFoundAreNamed) {
    added("t > 0.99999999*t", fixed_euler);
    EXPECT_THAT(log.warnings(), Contains(HasSubstr("unresolved_switches")));
}

// With decay, c(1000) = exp(-(1000 - on)/500) (exp(length/500) - 1) 500 / porosity.
TEST_F(TimeData, HaveDerivativesByTheTimesOfTheirSwitches) {
    const CaseSource source{box(),
                            {{"time", "{end=1000, step=0.1, adaptive=true, scheme='bdf2', tolerance=1e-6}"},
                             {"species.c.initial", "0"},
                             {"species.c.decay", "2e-3"}},
                            {}};
    for (const auto& [key, derivative] :
         {std::pair("on", std::exp(-1.1) - std::exp(-1.14)), std::pair("length", std::exp(-1.1))}) {
        const std::vector<Sensitivity> rows =
            study_sensitivity(source, {path() / "out", {key}, ""}, Communicator::self(), log);
        EXPECT_CLOSE(rows.front().derivative, derivative, 5e-3) << key;
    }
    EXPECT_THAT(log.warnings(), testing::IsEmpty());
}

/// A tracer is pumped into a column, and has not reached its end when the run does.
class HeldFlows : public CaseTest {
protected:
    std::filesystem::path column_case() const {
        return case_file(R"(parameters = {u = 2e-3, on = 30}
fluid = {density = 1000, viscosity = 1e-3}
species.c = {diffusivity = 1e-9, porous_boundary.xmin.value = 1}
time = {end = 100, step = 4, scheme = "bdf2", steady_flow = true}
monitor.held = {integral = "c/2"}
warnings.ignore = ["unused_parameter", "out_of_bounds"]
[porous]
boxes = [{min = [0, 0], max = [2, 1], cells = [40, 1]}]
permeability = 1e-9
porosity = 0.5
boundary = {xmin.flux = "t < on ? 0 : t < 70 ? -u : 0", xmax.pressure = 0})");
    }
};

TEST_F(HeldFlows, FollowEachKindOfTheirData) {
    const std::string pressure = "porous.boundary.xmin={pressure=4000}";
    EXPECT_CLOSE(solve(column_case())["held"], 0.08, 1e-4);
    EXPECT_CLOSE(solve(column_case(), {"porous.boundary.xmin={pressure='t < 50 ? 4000 : 2000'}"})["held"],
                 0.15, 1e-4);
    EXPECT_CLOSE(solve(column_case(), {pressure, "fluid.viscosity='t < 50 ? 1e-3 : 4e-3'"})["held"], 0.125,
                 1e-4);
    EXPECT_CLOSE(solve(column_case(), {pressure, "porous.permeability_factor='1 + t/100'"})["held"], 0.3,
                 2e-3);
    EXPECT_THAT(log.warnings(), Not(Contains(HasSubstr("held_flow_lags"))));
}

TEST_F(HeldFlows, HaveDerivativesByTheirLaterData) {
    for (const auto& [key, derivative] : {std::pair("u", 40.0), std::pair("on", -2e-3)}) {
        const std::vector<Sensitivity> rows = study_sensitivity(
            {column_case(), {}, {}}, {path() / "out", {key}, ""}, Communicator::self(), log);
        EXPECT_CLOSE(rows.front().derivative, derivative, 1e-4) << key;
    }
}

// The slowest mode between plates settles in H^2 / (pi^2 nu) = 10 s.
TEST_F(HeldFlows, AreNamedIfTheRealFlowWouldLag) {
    const auto file = case_file(R"(fluid = {density = 1000, viscosity = 1e-3}
free_flow = {min = [0, 0], max = [0.01, 0.01], cells = [4, 16], periodic = ["x"], force = ["t < 10 ? 0 : 0.1", 0]}
species.c = {diffusivity = 1e-9, initial = 1}
time = {end = 2000, step = 500, steady_flow = true})");
    solve(file);
    EXPECT_THAT(log.warnings(), testing::IsEmpty());
    solve(file, {"time.end=200"});
    EXPECT_THAT(log.warnings(), Contains(testing::ContainsRegex("would take 9.[5-9] s.*held_flow_lags")));
}

class Bdf2 : public CaseTest {};

TEST_F(Bdf2, KeepsTheSignOfARateAsAQuantityRunsOut) {
    const auto file = case_file(R"(fluid = {density = 1, viscosity = 1}
porous = {boxes = [{min = [0, 0], max = [1, 1], cells = [10, 1]}], permeability = 1, porosity = 0.5, boundary.xmin.pressure = 0}
species.c = {diffusivity = 1, initial = 1, porous_boundary.xmax.value = 0}
monitor.out = {species = "c", boundary_flux = "xmax"})");
    for (const char* time : {"time={end=100, step=1e-3, adaptive=true, scheme='bdf2'}",
                             "time={end=10, step=1, scheme='bdf2'}"}) {
        solve(file, {time});
        EXPECT_THAT(column("out/monitors.csv", "out"), testing::Each(testing::Ge(0))) << time;
    }
}

TEST_F(Bdf2, DoesNotOvershootBehindAFront) {
    solve(case_file(R"(fluid.model = "water"
porous = {boxes = [{min = [0, 0], max = [0.3, 0.05], cells = [150, 1]}], permeability = 1.2e-9, porosity = 0.4, boundary = {xmin.flux = -2e-3, xmax.pressure = 0}}
species.c = {diffusivity = 1e-9, dispersivity = {longitudinal = 1e-3, transverse = 1e-4}, convection = "van_leer", porous_boundary.xmin.flux = -2e-3}
time = {end = 120, step = 0.01, adaptive = true, scheme = "bdf2", steady_flow = true}
monitor.highest = {max = "c"})"));
    EXPECT_THAT(column("out/monitors.csv", "highest"), testing::Each(testing::Lt(1.001)));
}

TEST_F(Bdf2, EvaporatesWhatTheBrickLosesAndNeverLess) {
    const Solved run =
        solve(example("brick"), {"n=4", "free_flow.boundary.xmin.velocity=['t < 900 ? 2 : 3', 0]"});
    const std::vector<double> times = column("out/monitors.csv", "time");
    const std::vector<double> rates = column("out/monitors.csv", "evaporation.rate");
    const std::vector<double> water = column("out/monitors.csv", "evaporation.water");
    EXPECT_THAT(std::vector(rates.begin() + (std::ranges::find(times, 900) - times.begin()), rates.end()),
                testing::Each(testing::Ge(0)));
    EXPECT_CLOSE(run["evaporation.total"], water.front() + times.front() * rates.front() - water.back(),
                 1e-6);
}

}  // namespace

}  // namespace seamflow
