// Inputs of everyday size that get the right number, or a warning.

#include "support/solve.hpp"

namespace seamflow {
namespace {

using Everyday = CaseTest;

auto warns_of(const std::string& words) {
    return Contains(HasSubstr(words));
}

/// Pa/m of air at `speed` in the foam of these cases, by Forchheimer's law.
double foam_drag(double speed, double forchheimer) {
    return 1.8e-5 * speed / 1e-7 + 1.2 * forchheimer * speed * std::abs(speed) / std::sqrt(1e-7);
}

TEST_F(Everyday, PressuresAroundAFilterAreStaticOnesInBothDirections) {
    for (const std::string scheme : {"mpfa", "tpfa", "nltpfa"}) {
        for (const double speed : {2.0, -2.0}) {
            const Solved run =
                solve(test_case("filter"), {fmt::format("u={}", speed), "porous.scheme=" + scheme});
            EXPECT_CLOSE(run["before"], 0.002 * foam_drag(speed, 0.1), 1e-6) << scheme;
            EXPECT_CLOSE(run["within"], 0.001 * foam_drag(speed, 0.1), 1e-6) << scheme;
        }
    }
}

TEST_F(Everyday, APressureDrawsTheRightFlowInThroughAFilter) {
    const Solved run =
        solve(test_case("filter"),
              {fmt::format("free_flow.boundary.xmin={{pressure={}}}", 0.002 * foam_drag(-2, 0.1))});
    EXPECT_CLOSE(run["interface.out_of_porous"], 1.2 * 2 * 0.01, 1e-6);
}

TEST_F(Everyday, FastFlowThroughFoamMakesNoJets) {
    for (const double forchheimer : {0.0, 0.1}) {
        const Solved run = solve(test_case("foam"), {fmt::format("cf={}", forchheimer)});
        EXPECT_CLOSE(run["before"] - run["behind"], 0.05 * foam_drag(2, forchheimer), 0.05);
        EXPECT_CLOSE(run["interface.into_porous"], 0.024, 0.06);
    }
}

TEST_F(Everyday, ThePapersLawWarnsWhereItIsUnsafe) {
    const std::string law = "interface.normal_stress=momentum_flux";
    EXPECT_THAT(solve(test_case("filter"), {law}).warnings, warns_of("total_pressure"));
    EXPECT_THAT(solve(test_case("filter"), {law, "u=1e-3"}).warnings, Not(warns_of("total_pressure")));
}

// On eight cells Poiseuille's largest speed is 16/11 of the mean.
TEST_F(Everyday, ATightCoreLeavesNoNoiseInTheChambers) {
    for (const double permeability : {1e-16, 1e-18, 1e-20, 1e-21}) {
        const double speed = permeability * 1e5 / (1e-3 * 0.02);
        const std::string inlet =
            fmt::format("free_flow.boundary.xmin={{flow_rate={}}}", 1000 * speed * 0.02);
        for (const std::string& drive : {std::string("dp=1e5"), inlet}) {
            const Solved run = solve(test_case("permeameter"), {fmt::format("k={}", permeability), drive});
            EXPECT_CLOSE(run.findings->mass.budget.inflow, 1000 * speed * 0.02, 1e-4)
                << permeability << drive;
            EXPECT_CLOSE(run.findings->max_speed.free_flow, 16.0 / 11 * speed, 1e-3) << permeability << drive;
            EXPECT_EQ(run.preconditioner, "multigrid") << permeability << drive;
        }
    }
}

TEST_F(Everyday, SealsAreRightOrDoubted) {
    const auto file = case_file(R"~(parameters.seal = 1
fluid = { density = 1000, viscosity = 1e-3 }
[porous]
boxes = [{ min = [0, 0], max = [1, 1], cells = [40, 40] }]
permeability = "(x > 0.2 && x < 0.3) || (x > 0.7 && x < 0.8) ? seal : 1e-9"
boundary = { xmin = { pressure = 1e4 }, xmax = { pressure = 0 } })~");
    const Solved resolved = solve(file, {"seal=1e-18"});
    EXPECT_CLOSE(resolved.findings->mass.budget.inflow, 1e10 / (0.2 / 1e-18 + 0.8 / 1e-9), 1e-4);
    EXPECT_THAT(resolved.warnings, testing::IsEmpty());
    EXPECT_THAT(solve(file, {"seal=1e-24"}).warnings, warns_of("double precision"));
}

TEST_F(Everyday, StillAirRaisesNoAlarm) {
    const Solved run = solve(case_file(R"~(fluid.model = "air"
physics.gravity = [0, -9.81]
free_flow = { min = [0, 0], max = [1, 10], cells = [8, 40], boundary.ymax = { pressure = 0 } }
porous = { boxes = [{ min = [0, 0], max = [0.5, 2] }], permeability = 1e-9 })~"));
    EXPECT_LT(run.findings->max_speed.free_flow, 1e-8);
    EXPECT_THAT(run.warnings, testing::IsEmpty());
}

TEST_F(Everyday, GravityChangesNothingAtAHydrostaticOutlet) {
    const Settings heavy{"n=12", "physics.gravity=[0, -9.81]"};
    const auto with_outlet = [&](const std::string& outlet) {
        Settings settings = heavy;
        settings.push_back("free_flow.boundary.xmax=" + outlet);
        return solve(example("channel"), settings);
    };
    const Solved run = with_outlet("{pressure=0, at=[0.2, 0.04]}");
    EXPECT_CLOSE(run["through_block"], solve(example("channel"), {"n=12"})["through_block"], 1e-6);
    EXPECT_THAT(run.warnings, testing::IsEmpty());
    EXPECT_THAT(with_outlet("{pressure='998.2*9.81*(0.04 - y)'}").warnings, warns_of("fights gravity"));
}

// The barometric formula.
TEST_F(Everyday, AHydrostaticSideOfAMediumFollowsTheDensityOfAir) {
    const Solved run = solve(case_file(R"~(fluid.model = "air"
physics.gravity = [0, -9.81]
monitor.top = { pressure = [0, 1000] }
[porous]
boxes = [{ min = [0, 0], max = [100, 1000], cells = [4, 200] }]
permeability = 1e-12
boundary.xmin = { pressure = 0, at = [0, 0] })~"));
    EXPECT_CLOSE(run["top"], 1e5 * std::expm1(-0.02896 * 9.81 * 1000 / (8.314462618 * 293.15)), 1e-5);
}

// A square duct's largest speed is 2.096 times its mean (Shah and London, 1978).
TEST_F(Everyday, AFlowRateEntersDeveloped) {
    const auto file = case_file(R"~(fluid = { density = 1000, viscosity = 1e-3 }
monitor = { inlet = { velocity = [0, 0.005, 0.005] }, outlet = { velocity = [0.02, 0.005, 0.005] } }
[free_flow]
min = [0, 0, 0]
max = [0.02, 0.01, 0.01]
cells = [4, 21, 21]
boundary = { xmin = { pressure = 0 }, xmax = { flow_rate = 1e-3 } })~");
    const Solved run = solve(file);
    EXPECT_CLOSE(run.findings->mass.budget.inflow, 1e-3, 1e-12);
    EXPECT_CLOSE(run["outlet_x"], -2.096e-2, 0.01);
    EXPECT_CLOSE(run["inlet_x"], run["outlet_x"], 1e-7);
    const Solved slot =
        solve(file, {"free_flow.boundary.zmin.symmetry=true", "free_flow.boundary.zmax.symmetry=true"});
    EXPECT_CLOSE(slot["outlet_x"], -1.5e-2, 0.01);
    EXPECT_THAT(refusal(file, {"free_flow.boundary={all={flow_rate=1}, xmin={pressure=0}}"}),
                HasSubstr("flat patch"));
    EXPECT_THAT(refusal(file, {"free_flow.boundary.xmax.flow_rate='y'"}),
                HasSubstr("cannot depend on the position"));
}

TEST_F(Everyday, ALaminarAnswerAtATurbulentReynoldsNumberIsDoubted) {
    const auto file = case_file(R"~(parameters.f = 0.1
fluid.model = "water"
free_flow = { min = [0, 0], max = [0.2, 0.1], cells = [4, 20], periodic = ["x"], force = ["f", 0] })~");
    EXPECT_THAT(solve(file).warnings, warns_of("turbulent"));
    EXPECT_THAT(solve(file, {"f=0.005"}).warnings,
                testing::IsEmpty());  // long cells cost developed flow nothing
}

TEST_F(Everyday, NumericalViscosityIsNamed) {
    EXPECT_THAT(solve(test_case("cavity"), {"n=16", "free_flow.convection=upwind"}).warnings,
                warns_of("van_leer"));
    EXPECT_THAT(solve(test_case("cavity"), {"n=16", "time={end=10, step=1}"}).warnings, warns_of("bdf2"));
    EXPECT_THAT(solve(test_case("cavity"), {"n=16", "time={end=10, step=1, scheme='bdf2'}"}).warnings,
                testing::IsEmpty());
}

TEST_F(Everyday, AConcentrationBeyondItsDataIsDoubted) {
    EXPECT_THAT(solve(example("fuel_cell"), {"n=4"}).warnings, Not(warns_of("outside the bound")));
    EXPECT_THAT(solve(example("fuel_cell"), {"n=4", "species.oxygen.porous_boundary.zmin.flux=3"}).warnings,
                warns_of("takes more than reaches it"));
}

}  // namespace

}  // namespace seamflow
