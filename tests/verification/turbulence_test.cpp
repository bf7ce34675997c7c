// Turbulent free flow. docs/turbulence.md quotes what these print.

#include <iostream>
#include <numbers>

#include "support/solve.hpp"

namespace seamflow {
namespace {

class Turbulent : public CaseTest {
protected:
    Solved channel(const Settings& settings) { return solve(test_case("turbulent_channel"), settings); }

    /// Linear between the faces of a profile.
    double shear_at(const std::string& profile, double place) const {
        const std::vector<double> x = column(profile, "x");
        const std::vector<double> shear = column(profile, "shear_x");
        const auto after = std::ranges::lower_bound(x, place) - x.begin();
        return std::lerp(shear[after - 1], shear[after], (place - x[after - 1]) / (x[after] - x[after - 1]));
    }

    /// Where the shear along a profile last turns forward.
    double reattachment(const std::string& profile) const {
        const std::vector<double> x = column(profile, "x");
        const std::vector<double> shear = column(profile, "shear_x");
        std::size_t face = x.size() - 1;
        while (face > 1 && shear[face - 1] > 0) {
            --face;
        }
        return std::lerp(x[face - 1], x[face], shear[face - 1] / (shear[face - 1] - shear[face]));
    }

    /// The channel's grid with the first centre at this y+, and cells that grow by about this factor.
    static Settings from_y_plus(double re_tau, double y_plus, double growth) {
        const double heights = re_tau / (2 * y_plus);  // of the first cell, in the whole
        const double cells = std::floor(std::log1p(heights * (growth - 1)) / std::log(growth));
        for (int round = 0; round < 200; ++round) {
            growth = std::pow(1 + heights * (growth - 1), 1 / cells);
        }
        return {fmt::format("re_tau={}", re_tau), fmt::format("n={}", cells),
                fmt::format("stretch={}", std::pow(growth, cells - 1))};
    }

    static Settings with(Settings settings, const Settings& more) {
        settings.insert(settings.end(), more.begin(), more.end());
        return settings;
    }

    static constexpr std::array schemes{"free_flow.scheme=staggered", "free_flow.scheme=collocated"};
    static constexpr const char* bed =
        "porous={boxes=[{min=[0,-1], max=[1,0], cells=[3,5]}], permeability=1e-14}";
};

// Moser, Kim and Mansour, Phys. Fluids 11 (1999) 943; Lee and Moser, J. Fluid Mech. 774 (2015) 395.
TEST_F(Turbulent, AChannelHasTheBulkVelocityOfDirectSimulationsFromAnyFirstCell) {
    for (const auto& [re_tau, growth, bulk] :
         {std::tuple{395.0, 1.1, 17.54}, {1000.0, 1.3, 19.99}, {5186.0, 1.1, 24.10}}) {
        std::vector<double> found;
        for (const double y_plus : {0.1, 0.5, 1.0, 2.0, 3.0, 5.0, 8.0, 15.0, 30.0, 100.0}) {
            for (const char* scheme : schemes) {
                if (y_plus < re_tau / 12) {
                    const Solved run = channel(
                        with(from_y_plus(re_tau, y_plus, growth), {scheme, "monitor.floor.profile=ymin"}));
                    EXPECT_CLOSE(found.emplace_back(run["bulk"]), bulk, 0.02) << scheme << ", y+ " << y_plus;
                    EXPECT_CLOSE(column("out/floor.csv", "y_plus").front(), y_plus, 1e-4);
                    EXPECT_CLOSE(column("out/floor.csv", "shear_x").front(), 1, 1e-6);
                    EXPECT_THAT(run.warnings, testing::IsEmpty());
                }
            }
        }
        std::cout << fmt::format("Re_tau {}: {:.2f}\n", re_tau, fmt::join(found, " "));
    }
}

// Prandtl's law, 1 / sqrt(f) = 2 log10(Re sqrt(f)) - 0.8, with the hydraulic diameter of the mesh's polygon.
// The thinnest layers bend by hundreds of times their thickness from one cell to the next.
TEST_F(Turbulent, APipeHasPrandtlsFrictionFromAnyFirstCell) {
    const double diameter = 0.1 * std::cos(std::numbers::pi / 12);
    const double speed_times_root = std::sqrt(2 * diameter * 90 / 1000);  // U sqrt(f)
    const double bulk = speed_times_root * (2 * std::log10(speed_times_root * diameter / 1e-6) - 0.8);
    const std::filesystem::path pipe = test_case("turbulent_pipe");
    const std::string mesh = (path() / "pipe.msh").string();
    for (const auto& [first, layers] : {std::pair{2e-3, 6}, {2e-4, 14}, {3e-5, 21}}) {  // y+ = 46, 5 and 0.7
        const std::string command =
            fmt::format("gmsh -3 -v 1 '{}' -setnumber first {} -setnumber layers {} -o '{}'",
                        (pipe.parent_path() / "turbulent_pipe.geo").string(), first, layers, mesh);
        ASSERT_EQ(std::system(command.c_str()), 0);
        const Solved run = solve(pipe, {"free_flow.mesh=" + mesh});
        std::cout << fmt::format("first cell {} m: {:.3f} for {:.3f}\n", first, run["bulk"], bulk);
        EXPECT_CLOSE(run["bulk"], bulk, 0.03) << first;
        EXPECT_THAT(run.warnings, testing::IsEmpty());
    }
}

// The force is zero in the middle. The wall bears all of it, as the cells' centres sample it.
TEST_F(Turbulent, AForceThatVariesInSpaceDrivesAChannel) {
    channel({"re_tau=1e5", "free_flow.force=['12*(y - 0.5)^2', 0]", "monitor.floor.profile=ymin"});
    EXPECT_CLOSE(column("out/floor.csv", "shear_x").front(), 1, 1e-3);
}

// The value that a wall's cell is given, against that of a fine grid's cell with the same centre.
TEST_F(Turbulent, OmegaAtAWallIsTheModelsOwn) {
    for (const double y_plus : {2.2, 5.0, 15.0, 49.8}) {
        const std::string line =
            fmt::format("monitor.up.line={{from=[0.125, {}], to=[0.125, 0.5], points=2}}", y_plus / 5186);
        channel({line, "free_flow.y=[{to='60/re_tau', cells=150}, {to=1, cells=60, ratio=1000}]"});
        const double resolved = column("out/up.csv", "omega").front();
        channel(with(from_y_plus(5186, y_plus, 1.1), {line}));
        EXPECT_CLOSE(column("out/up.csv", "omega").front(), resolved, 0.06) << y_plus;
    }
}

// Nikuradse's law. A tight bed is the same wall.
TEST_F(Turbulent, ARoughWallAndARoughBedFollowTheLogarithmicLaw) {
    for (const char* scheme : schemes) {
        const double wall =
            channel({scheme, "re_tau=1e5", "free_flow.boundary.ymin={roughness=0.005}"})["fifth_x"];
        std::cout << fmt::format("{}: {:.2f}\n", scheme, wall);
        EXPECT_CLOSE(wall, std::log(0.2 / 0.005) / 0.41 + 8.5, 0.04);
        EXPECT_CLOSE(channel({scheme, "re_tau=1e5", bed, "interface.roughness=0.005"})["fifth_x"], wall,
                     1e-3);
    }
}

// A slip length of l adds l u_tau^2 / nu to the whole profile.
TEST_F(Turbulent, SlipAddsToTheProfile) {
    for (const char* scheme : schemes) {
        const double slipping =
            channel({scheme, bed, "porous.permeability=1e-8", "interface.alpha=0.5"})["bulk"];
        EXPECT_CLOSE(slipping - channel({scheme})["bulk"], 2e-4 * 5186, 0.03);
    }
}

// Kader, Int. J. Heat Mass Transfer 24 (1981) 1541. The wall's flux is 1.
TEST_F(Turbulent, SpeciesFollowKadersLawUpToASchmidtNumberOf1000) {
    for (const double schmidt : {0.71, 7.0, 1000.0}) {
        const double law =
            2.12 * std::log(0.1 * 5186 * schmidt) + std::pow(3.85 * std::cbrt(schmidt) - 1.3, 2);
        std::vector<double> errors;
        for (const double y_plus : {0.1, 2.0, 3.0, 5.0, 15.0, 65.0}) {
            for (const char* scheme : schemes) {
                const double warm = channel(with(
                    from_y_plus(5186, y_plus, 1.08),
                    {scheme,
                     fmt::format("species.T={{diffusivity='1/({}*re_tau)', source=1, boundary.ymin.value=0}}",
                                 schmidt),
                     "monitor.warm={species='T', at=[0.5, 0.1]}"}))["warm"];
                errors.push_back(warm / law - 1);
                EXPECT_CLOSE(warm, law, 0.05) << scheme << ", y+ " << y_plus;
            }
        }
        std::cout << fmt::format("Sc {}: {:+.3f}\n", schmidt, fmt::join(errors, " "));
    }
}

// Dipprey and Sabersky, Int. J. Heat Mass Transfer 6 (1963) 329, which the wall's law does not use. The wall
// gives the heat that is taken out, so its flux is 1.
TEST_F(Turbulent, ARoughWallPassesHeatAsMeasured) {
    for (const char* scheme : schemes) {
        const Solved run =
            channel({scheme, "re_tau=2e4", "free_flow.boundary.ymin={roughness=0.005}",
                     "species.T={diffusivity='1/(5*re_tau)', source='-T', boundary.ymin.flux=-1}",
                     "monitor={wall={species='T', at=[0.5, 0]}, above={species='T', at=[0.5, 0.1]}}",
                     "monitor.given={species='T', boundary_flux='ymin'}"});
        EXPECT_CLOSE(run["given"], -1, 1e-6);
        EXPECT_CLOSE(run["wall"] - run["above"],
                     std::log(0.1 / 0.005) / 0.41 + 5.19 * std::pow(100, 0.2) * std::pow(5, 0.44), 0.15);
    }
}

// Schultz-Grunow's fit to his measurements, NACA TM 986 (1941).
TEST_F(Turbulent, AFlatPlateHasItsMeasuredFriction) {
    for (const auto& [n, stretch] : {std::pair{40, 100}, {40, 20000}}) {
        const Solved run =
            solve(test_case("flat_plate"), {fmt::format("n={}", n), fmt::format("stretch={}", stretch)});
        const double friction = 2 * shear_at("out/plate.csv", 0.97) / std::pow(run["edge_x"], 2);
        std::cout << fmt::format("y+ {:.2g}: {:.5f}\n", column("out/plate.csv", "y_plus").back(), friction);
        EXPECT_CLOSE(friction, 0.37 / std::pow(std::log10(0.97 * 5e6), 2.584), 0.05);
    }
}

// Driver and Seegmiller measured 6.26 heights, and SST is known to give about 6.5.
TEST_F(Turbulent, TheFlowReattachesBehindAStep) {
    const Solved run = solve(test_case("turbulent_step"));
    std::cout << fmt::format("{:.2f} heights\n", reattachment("out/floor.csv"));
    EXPECT_CLOSE(reattachment("out/floor.csv"), 6.5, 0.06);
    EXPECT_EQ(run.preconditioner, "multigrid");
}

// Without shear, omega = omega_0 / (1 + beta omega_0 t), and k = k_0 (omega / omega_0)^(beta* / beta).
TEST_F(Turbulent, TheTurbulenceOfAnInletDecays) {
    const auto file = case_file(R"(fluid = { density = 1, viscosity = 1e-6 }
turbulence = { model = "sst", intensity = 0.2, length = 1 }
monitor.axis.line = { from = [0.005, 0.5], to = [3.995, 0.5], points = 2 }
[free_flow]
min = [0, 0]
max = [4, 1]
cells = [400, 2]
boundary = { xmin = { velocity = [1, 0], turbulence = { intensity = 0.05, length = 0.02 } }, xmax.pressure = 0, all.symmetry = true })");
    const double k = 1.5 * 0.05 * 0.05;
    const double omega = std::sqrt(k) / (std::pow(0.09, 0.25) * 0.02);
    for (const char* scheme : schemes) {
        solve(file, {scheme});
        EXPECT_CLOSE(column("out/axis.csv", "k").back(), k * std::pow(1 + 0.0828 * omega * 4, -0.09 / 0.0828),
                     0.01);
    }
}

TEST_F(Turbulent, ThreeDimensionsAndTimeLeadToTheSameChannel) {
    for (const char* scheme : schemes) {
        const double bulk = channel({scheme, "n=16"})["bulk"];
        EXPECT_CLOSE(channel({"free_flow={min=[0,0,0], max=[1,1,1], cells=[3,3,16], periodic=['x','y'], "
                              "force=[0.6,0.8,0], boundary.zmax.symmetry=true}",
                              scheme, "monitor={bulk.mean='speed'}"})["bulk"],
                     bulk, 1e-5);
        EXPECT_CLOSE(
            channel({scheme, "n=16", "time={end=200, step=0.1, adaptive=true, scheme='bdf2'}"})["bulk"], bulk,
            1e-3);
    }
}

// Elliott and Brooks, Water Resour. Res. 33 (1997) 123: a sine of head, with the amplitude
// 0.28 U^2 / (2 g) (H / (0.34 d))^(3/8). That is a fit to one flume, so only the size is asserted.
TEST_F(Turbulent, AStreamPumpsThroughItsDunes) {
    const Solved run = solve(example("stream"), {"time={end=1, step=1, steady_flow=true}"});
    const double pressure = 0.28 * 998.2 * std::pow(run["speed"], 2) / 2 * std::pow(0.25 / 0.34, 0.375);
    const double correlation = 2 * 2e-10 / 1.004e-6 * pressure * std::tanh(std::numbers::pi);
    std::cout << fmt::format("at {:.3f} m/s: {:.3g} against {:.3g}\n", run["speed"],
                             run["interface.into_porous"], correlation);
    EXPECT_NEAR(std::log2(run["interface.into_porous"] / correlation), 0, 1);
    EXPECT_CLOSE(run["interface.out_of_porous"], run["interface.into_porous"], 1e-6);
}

// The default eddies are 7 % of 4 A / P, where a plane of symmetry is no part of P.
TEST_F(Turbulent, APartOfADuctHasTheInletEddiesOfTheWhole) {
    const auto file = case_file(R"(fluid = { density = 1, viscosity = 1e-5 }
turbulence.model = "sst"
monitor.axis.line = { from = [0.1, 0.1, 0.1], to = [0.9, 0.1, 0.1], points = 2 }
free_flow = { min = [0, 0, 0], max = [1, 1, 2], cells = [3, 4, 4], boundary = { xmin.velocity = [1, 0, 0], xmax.pressure = 0 } })");
    const auto expect_diameter = [&](double diameter, const Settings& settings) {
        solve(file, settings);
        const double by_default = column("out/axis.csv", "eddy_viscosity").front();
        solve(file, with(settings, {fmt::format("turbulence.length={}", 0.07 * diameter)}));
        EXPECT_CLOSE(by_default, column("out/axis.csv", "eddy_viscosity").front(), 1e-6);
    };
    const std::string half = "free_flow.boundary.ymin.symmetry=true";
    for (const char* scheme : schemes) {
        expect_diameter(4 * 2.0 / 6, {scheme});
        expect_diameter(4 * 8.0 / 12, {scheme, half, "free_flow.boundary.zmin.symmetry=true"});
        expect_diameter(2, {scheme, "free_flow.periodic=['z']"});
        expect_diameter(4, {scheme, half, "free_flow.min=[0,0]", "free_flow.max=[1,1]",
                            "free_flow.cells=[3,4]", "free_flow.boundary.xmin.velocity=[1,0]",
                            "monitor.axis.line={from=[0.1,0.1], to=[0.9,0.1], points=2}"});
    }
}

// Each preconditioner takes its own way to the steady state, as each number of ranks does.
TEST_F(Turbulent, ACoarseGridBehindACornerHasOneSteadyState) {
    const auto file = case_file(R"(parameters.u = 2
fluid.model = "air"
turbulence.model = "sst"
porous = { boxes = [{ min = [0, 0], max = [0.06, 0.02] }], permeability = 2e-15 }
monitor.load.force = "interface"
[free_flow]
scheme = "collocated"
convection = "van_leer"
min = [-0.06, 0]
max = [0.3, 0.05]
x = [{ to = 0, cells = 4, ratio = 0.15 }, { to = 0.03, cells = 4, ratio = 4 }, { to = 0.06, cells = 4, ratio = 0.25 }, { to = 0.3, cells = 8, ratio = 20 }]
y = [{ to = 0.02, cells = 4, ratio = 0.2 }, { to = 0.05, cells = 6, ratio = 4 }]
boundary = { xmin.velocity = ["u", 0], xmax.pressure = 0 })");
    for (const char* speed : {"u=1.75", "u=2", "u=2.5", "u=3"}) {
        EXPECT_CLOSE(solve(file, {speed, "solver.preconditioner=multigrid"})["load_x"],
                     solve(file, {speed, "solver.preconditioner=direct"})["load_x"], 1e-5);
    }
}

// Its face has a permeability Reynolds number above 1, but the wall law there moves nothing.
TEST_F(Turbulent, AMediumThatTheFlowPassesThroughIsNoPermeableBed) {
    const auto file = case_file(R"(fluid = { density = 1, viscosity = 1e-5 }
turbulence.model = "sst"
porous = { boxes = [{ min = [1, 0], max = [1.2, 1] }], permeability = 1e-6, forchheimer = 0.01 }
monitor = { inlet = { mean = "p", over = "free_flow.xmin" }, face.profile = "interface" }
free_flow = { min = [0, 0], max = [2, 1], cells = [10, 8], boundary = { xmin.velocity = ["40*y", 0], xmax.pressure = 0 } })");
    const Solved run = solve(file);
    EXPECT_THAT(run.warnings, Not(Contains(HasSubstr("too permeable"))));
    EXPECT_CLOSE(solve(file, {"interface.slip=no_slip", "interface.roughness=0.01"})["inlet"], run["inlet"],
                 0.01);
}

TEST_F(Turbulent, WhatTheModelCannotDoIsNamed) {
    const auto file = test_case("turbulent_channel");
    EXPECT_THAT(refusal(example("channel"), {"interface.roughness=1e-3"}),
                HasSubstr("needs a turbulence model"));
    EXPECT_THAT(refusal(file, {"turbulence.intensity=5"}), HasSubstr("5 % is 0.05"));
    EXPECT_THAT(solve(example("bundle"), {"turbulence.model=sst", "time={end=1, step=1}"}).warnings,
                Contains(HasSubstr("do not lie in layers")));
    EXPECT_THAT(refusal(file, {"physics.inertia=false"}), HasSubstr("without inertia"));
    EXPECT_THAT(refusal(file, {"free_flow.boundary.ymin={roughness=2}"}), HasSubstr("too tall"));
    EXPECT_THAT(channel({"free_flow.boundary.ymin={roughness=0.05}"}).warnings, testing::IsEmpty());
    EXPECT_THAT(channel({"free_flow.boundary.ymin={roughness=0.1}"}).warnings,
                Contains(HasSubstr("too tall for the grid")));
    EXPECT_THAT(channel({bed, "porous.permeability=1e-6"}).warnings, Contains(HasSubstr("too permeable")));
    EXPECT_THAT(channel({"re_tau=10"}).warnings, Contains(HasSubstr("real flow is laminar")));
    EXPECT_THAT(channel({"turbulence.model=laminar", "re_tau=200"}).warnings,
                Contains(HasSubstr("add [turbulence]")));
}

}  // namespace

}  // namespace seamflow
