// Several cells of the medium under one face of the free flow.

#include "support/solve.hpp"

namespace seamflow {
namespace {

using CoarseFreeFlow = CaseTest;

/// A fracture of width b, in rock of permeability km, opens into ponded water.
constexpr const char* narrow_mouth = R"~(
parameters = { b = 5e-4, km = 1e-18 }
fluid = { density = 1000, viscosity = 1e-3 }
[free_flow]
min = [0, 0]
max = [1, 0.1]
cells = [21, 4]
boundary.ymax = { pressure = 100 }
[porous]
boxes = [{ min = [0, -1], max = [1, 0], y = [{ to = 0, cells = 10 }], x = [
    { to = 0.5, cells = 10 }, { to = "0.5 + b", cells = 1 }, { to = 1, cells = 10 }] }]
permeability = "km"
region.fracture = { min = [0.5, -1], max = ["0.5 + b", 0], permeability = "b^2/12", porosity = 1 }
boundary.ymin = { pressure = 0 }
[monitor]
q = { boundary_flux = "porous.ymin" }
)~";

/// kg/(m s), by the cubic law and Darcy's in parallel.
double flow_through_fractured_rock(double matrix) {
    return 1000 * (std::pow(5e-4, 3) / 12 + matrix * (1 - 5e-4)) / 1e-3 * 100;
}

/// Poiseuille flow over a bed that has five cells under each face.
constexpr const char* fine_bed = R"~(
fluid = { density = 1, viscosity = 1 }
interface.slip = "no_slip"
[free_flow]
min = [0, 0]
max = [4, 1]
cells = [7, 8]
boundary = { xmin.pressure = 4, xmax.pressure = 0 }
[porous]
boxes = [{ min = [0, -1], max = [4, 0], cells = [36, 8] }]
permeability = 1e-4
boundary = { xmin.pressure = 4, xmax.pressure = 0 }
[monitor]
q = { boundary_flux = "porous.xmax" }
)~";

const std::vector<std::string> all_schemes{"porous.scheme=mpfa", "porous.scheme=tpfa", "porous.scheme=nltpfa",
                                           "free_flow.scheme=collocated"};

TEST_F(CoarseFreeFlow, ANarrowMouthPassesTheFlowOfTheCubicLaw) {
    for (const std::string& scheme : all_schemes) {
        for (const double matrix : {1e-18, 1e-12}) {
            const Solved run = solve(case_file(narrow_mouth), {scheme, fmt::format("km={}", matrix)});
            EXPECT_CLOSE(run["q"], flow_through_fractured_rock(matrix), 1e-3) << scheme << matrix;
            EXPECT_CLOSE(run["interface.into_porous"], run["q"], 1e-6) << scheme << matrix;
        }
    }
}

TEST_F(CoarseFreeFlow, ANarrowPipePassesItsFlowIn3D) {
    const std::string graded = "[{to=0.5, cells=3}, {to='0.5 + b', cells=1}, {to=1, cells=3}]";
    for (const std::string& scheme : all_schemes) {
        const Solved run = solve(
            case_file(narrow_mouth),
            {scheme, "km=1e-22", "free_flow.min=[0, 0, 0]", "free_flow.max=[1, 0.1, 1]",
             "free_flow.cells=[3, 2, 3]",
             fmt::format(
                 "porous.boxes=[{{min=[0, -1, 0], max=[1, 0, 1], x={0}, z={0}, y=[{{to=0, cells=2}}]}}]",
                 graded),
             "porous.region.fracture={min=[0.5, -1, 0.5], max=['0.5 + b', 0, '0.5 + b']}",
             "porous.region.fracture.permeability=1e-8"});
        EXPECT_CLOSE(run["q"], 1000 * 1e-8 * 5e-4 * 5e-4 / 1e-3 * 100, 1e-3) << scheme;
    }
}

// A law's factor is no part of the tensors that the porous scheme sees.
TEST_F(CoarseFreeFlow, ACloggedNeighbourDoesNotSealTheMouth) {
    const Solved run =
        solve(case_file(narrow_mouth), {"km=b^2/12", "porous.permeability_factor=1e-10*(1 + 1e-9*p)",
                                        "porous.region.fracture.permeability_factor=1"});
    EXPECT_CLOSE(run["q"], flow_through_fractured_rock(0), 1e-3);
}

TEST_F(CoarseFreeFlow, ASoluteDiffusesThroughANarrowMouthAsOnMatchingGrids) {
    for (const std::string& scheme : all_schemes) {
        Settings settings{scheme,
                          "free_flow.boundary.ymax.pressure=0",
                          "porous.porosity=1e-9",
                          "monitor.q.species=c",
                          "species.c={diffusivity=1e-9, convection='van_leer', boundary.ymax.value=1}",
                          "species.c.porous_boundary.ymin.value=0"};
        const double flux = solve(case_file(narrow_mouth), settings)["q"];
        settings.emplace_back(
            "free_flow={min=[0, 0], max=[1, 0.1], y=[{to=0.1, cells=4}], boundary.ymax.pressure=0, "
            "x=[{to=0.5, cells=10}, {to='0.5 + b', cells=1}, {to=1, cells=10}]}");
        EXPECT_CLOSE(flux, solve(case_file(narrow_mouth), settings)["q"], 0.005) << scheme;
    }
}

TEST_F(CoarseFreeFlow, ALinearPressurePumpsNothingThroughAFineBed) {
    for (const std::string& scheme : all_schemes) {
        const Solved run = solve(case_file(fine_bed), {scheme, "physics.inertia=false"});
        EXPECT_CLOSE(run["q"], 1e-4, 1e-6) << scheme;
        EXPECT_LT(run["interface.into_porous"], 1e-5 * run["q"]) << scheme;
    }
}

TEST_F(CoarseFreeFlow, AClosedCavityDrivesItsBedAsOnMatchingGrids) {
    const auto exchange = [&](const std::string& cells) {
        return solve(case_file(fine_bed), {"free_flow.boundary={ymax.velocity=['sin(pi*x/4)^2', 0]}",
                                           "porous.boundary={}", "monitor={}", "free_flow.cells=[32, 16]",
                                           "porous.boxes=[{min=[0, -1], max=[4, 0], cells=" + cells +
                                               "}]"})["interface.into_porous"];
    };
    EXPECT_CLOSE(exchange("[75, 16]"), exchange("[32, 16]"), 0.01);
}

TEST_F(CoarseFreeFlow, MultigridServesAsOnMatchingGrids) {
    for (const std::string drag : {"porous.forchheimer=0", "porous.forchheimer=0.5"}) {
        const auto iterations = [&](int cells) {
            const Solved run =
                solve(case_file(fine_bed), {drag, "porous.boundary={ymin.pressure=0}",
                                            fmt::format("free_flow.cells=[{}, 24]", cells),
                                            "porous.boxes=[{min=[0, -1], max=[4, 0], cells=[160, 40]}]"});
            return static_cast<double>(run.linear_iterations) / run.newton_iterations;
        };
        EXPECT_LT(iterations(67), 1.5 * iterations(160)) << drag;
    }
}

}  // namespace
}  // namespace seamflow
