// Derivatives against closed forms, and against differences of whole runs.

#include "seamflow/study/sensitivity/sensitivity.hpp"

#include <numeric>

#include "seamflow/study/sensitivity/permeability_map.hpp"
#include "seamflow/study/simulation.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

class Sensitivities : public CaseTest {
protected:
    std::vector<Sensitivity> derive(const std::filesystem::path& file, const Settings& settings,
                                    const std::vector<std::string>& keys) {
        CaseSource source{file, {}, {}};
        for (const std::string& setting : settings) {
            source.overrides.push_back(
                {setting.substr(0, setting.find('=')), setting.substr(setting.find('=') + 1)});
        }
        return study_sensitivity(source, {path() / "out", keys, ""}, Communicator::self(), log);
    }

    double derivative(const std::filesystem::path& file, const Settings& settings, const std::string& key,
                      const std::string& monitor) {
        const std::vector<Sensitivity> rows = derive(file, settings, {key});
        return std::ranges::find(rows, monitor, [](const Sensitivity& row) { return row.monitor.name; })
            ->derivative;
    }

    void expect_difference(const std::filesystem::path& file, const Settings& settings,
                           const std::string& key, double value, const std::string& monitor) {
        const auto at = [&](double own) {
            Settings changed = settings;
            changed.insert(changed.end(), {fmt::format("{}={}", key, own), "solver.tolerance=1e-12"});
            solve(file, changed);
            return column("out/monitors.csv", monitor).back();
        };
        const double expected = (at(1.0001 * value) - at(0.9999 * value)) / (0.0002 * value);
        Settings own = settings;
        own.push_back(fmt::format("{}={}", key, value));
        EXPECT_CLOSE(derivative(file, own, key, monitor), expected, 1e-5) << file << ' ' << key;
    }

    /// Against differences for a few cells, and for all at once.
    void expect_map(const std::string& name, const Settings& settings, const std::string& monitor) {
        Case whole = load(example(name), settings);
        whole.solver.tolerance = 1e-12;
        prepare_map(whole, monitor, Communicator::self());
        Case setup = whole;
        CaseSolver solver(setup, setup.release_meshes(), Communicator::self(), log);
        const std::vector<double> map =
            permeability_map(solver, whole, respond(solver, {}).steady_states, monitor);
        const auto difference = [&](const std::function<bool(Index)>& changes) {
            std::array<double, 2> values{};
            for (const int side : {0, 1}) {
                Case changed = whole;
                changed.porous->permeability_scales.assign(map.size(), 1);
                for (Index cell = 0; cell < count(map); ++cell) {
                    changed.porous
                        ->permeability_scales[solver.solution().domain.medium()->part.originals[cell]] =
                        changes(cell) ? std::exp(2e-3 * (side - 0.5)) : 1;
                }
                values[side] = Solved{simulate(std::move(changed), {path() / "out", false},
                                               Communicator::self(), log)}[monitor];
            }
            return (values[1] - values[0]) / 2e-3;
        };
        const auto strongest = static_cast<Index>(
            std::ranges::max_element(map, {}, [](double value) { return std::abs(value); }) - map.begin());
        for (const Index cell : {strongest, 0, count(map) / 3, count(map) - 1}) {
            EXPECT_NEAR(map[cell], difference([&](Index other) { return other == cell; }),
                        2e-4 * std::abs(map[strongest]))
                << name << ' ' << cell;
        }
        EXPECT_CLOSE(std::reduce(map.begin(), map.end()), difference([](Index /*cell*/) { return true; }),
                     2e-4)
            << name;
        EXPECT_THAT(log.warnings(), Not(Contains(HasSubstr("the map"))));
    }
};

// dp = L (mu u / k + c rho u^2 / sqrt(k)).
TEST_F(Sensitivities, OfAFoamsDragAreThoseOfItsLaw) {
    const auto filter = test_case("filter");
    const double viscous = 0.002 * 1.8e-5 * 2 / 1e-7;
    const double inertial = 0.002 * 1.2 * 4 / std::sqrt(1e-7);
    EXPECT_CLOSE(derivative(filter, {}, "u", "before"), (viscous + 2 * 0.1 * inertial) / 2, 1e-6);
    EXPECT_CLOSE(derivative(filter, {}, "k", "before"), -(viscous + 0.1 * inertial / 2) / 1e-7, 1e-6);
    EXPECT_CLOSE(derivative(filter, {}, "porous.forchheimer", "before"), inertial, 1e-6);
    EXPECT_CLOSE(derivative(filter, {"porous.forchheimer=0"}, "porous.forchheimer", "before"), inertial,
                 1e-5);
    EXPECT_CLOSE(derivative(filter, {"u=0", "porous.forchheimer=0"}, "u", "before"), viscous / 2, 1e-5);
}

TEST_F(Sensitivities, OfSteadyFlowsAreThoseOfWholeRuns) {
    expect_difference(example("obstacle"), {"n=10"}, "angle", 20, "top");
    expect_difference(example("obstacle"), {"n=10", "porous.scheme=nltpfa"}, "beta", 10, "front");
    expect_difference(example("foam"), {"n=4"}, "length", 0.05, "drop");
    expect_difference(test_case("filter"),
                      {"free_flow.boundary.xmin={pressure=-3}", "monitor.rate={boundary_flux='xmin'}"}, "k",
                      1e-7, "rate");
    expect_difference(example("fuel_cell"), {"n=4"}, "current", 1e4, "mean_current");
    expect_difference(example("cavity"), {"n=12"}, "dT", 1, "nusselt");
}

TEST_F(Sensitivities, ByAShapeAndInTurbulenceAreThoseOfWholeRuns) {
    expect_difference(example("dunes"), {"n=8"}, "height", 0.015, "discharge");
    expect_difference(example("pleats"), {"n=8"}, "depth", 0.004, "loss");
    expect_difference(example("windbreak"), {"n=8"}, "k", 3e-7, "load_x");
}

TEST_F(Sensitivities, InTimeAreThoseOfWholeRuns) {
    expect_difference(example("jet"), {"n=10", "time={end=30, step=5, scheme='bdf2'}"}, "k", 1e-6, "front");
    expect_difference(example("dye"), {"n=6", "time={end=200, step=10, steady_flow=true}"}, "k", 3e-7,
                      "into_bed");
    expect_difference(example("brick"), {"n=4", "time={end=1000, step=200, steady_flow=true}"}, "u", 2,
                      "evaporation.rate");
    EXPECT_EQ(column("out/sensitivity_history.csv", "d(evaporation.rate)/d(u)").size(), 5);
}

// c = exp(-rate t). The rate counts from 1e4, so its size says nothing of its scale.
TEST_F(Sensitivities, FollowAdaptiveSteps) {
    const auto file = case_file(R"(parameters = {rate = 10001, start = 2}
fluid = {density = 1, viscosity = 1}
porous = {boxes = [{min = [0, 0], max = [1, 1], cells = [2, 2]}], permeability = 1, porosity = 0.5, boundary.xmin.pressure = 0}
species.c = {diffusivity = 1, decay = "rate - 1e4", initial = "start"}
time = {end = 1, step = 1e-3, adaptive = true, tolerance = 1e-7, scheme = "bdf2"}
monitor.left = {mean = "c"})");
    const std::vector<Sensitivity> rows = derive(file, {}, {});
    ASSERT_EQ(rows.size(), 2);
    EXPECT_CLOSE(rows[0].derivative, -2 * std::exp(-1), 1e-4);
    EXPECT_CLOSE(rows[1].elasticity(), 1, 1e-7);
}

// c = exp(-rate t), for a week.
TEST_F(Sensitivities, ByAParameterThatIsZeroFindItsScale) {
    const auto file = case_file(R"(fluid = {density = 1, viscosity = 1}
porous = {boxes = [{min = [0, 0], max = [1, 1], cells = [2, 2]}], permeability = 1, porosity = 0.5, boundary.xmin.pressure = 0}
species.c = {diffusivity = 1, decay = 0, initial = 1}
time = {end = 6e5, step = 5e3}
monitor.left = {mean = "c"})");
    EXPECT_CLOSE(derivative(file, {}, "species.c.decay", "left"), -6e5, 1e-5);
}

TEST_F(Sensitivities, ByWhatCannotChangeALittleAreLeftOutOrRefused) {
    EXPECT_EQ(derive(example("foam"), {"n=2"}, {}).size(), 4);
    EXPECT_THAT(messages.str(), HasSubstr("n cannot change by a small amount"));
    const auto error_for = [&](const std::string& key) {
        return input_error_of([&] { derive(example("foam"), {"n=2", "time={end=1, step=1}"}, {key}); });
    };
    EXPECT_THAT(error_for("n"), HasSubstr("whole number"));
    EXPECT_THAT(error_for("time.end"), HasSubstr("no derivative"));
    EXPECT_THAT(error_for("lenght"), HasSubstr("'length'"));
}

TEST_F(Sensitivities, OfAMapAreThoseOfEachCell) {
    expect_map("obstacle", {"n=10"}, "top");
    expect_map("heat_sink", {"n=8"}, "resistance");
    expect_map("fuel_cell", {"n=4"}, "under_rib");
}

TEST_F(Sensitivities, OfAMapHoldForASlightlyCompressedGas) {
    expect_map(
        "obstacle",
        {"k=1e-11", "beta=1", "free_flow.max=[0.01, 1e-4]", "free_flow.cells=[100, 10]",
         "free_flow.boundary.xmin={pressure=450}", "porous.boxes=[{min=[0.002, 0], max=[0.003, 0.6e-4]}]",
         "monitor={q={boundary_flux='free_flow.xmax'}}"},
        "q");
}

TEST_F(Sensitivities, OfAMapHoldOnAWarpAndInAClosedDomain) {
    expect_map("pleats", {"n=8"}, "loss");
    expect_map("dunes",
               {"n=8", "k=1e-7", "monitor.deep={pressure=[0.05, -0.01]}", "physics.gravity=[1e-5, 0]"},
               "deep");
}

}  // namespace

}  // namespace seamflow
