// Which faces a condition gets, and domains in which none gives a pressure.
#include "support/solve.hpp"

namespace seamflow {
namespace {

using Boundaries = CaseTest;

/// A uniform flux enters through a side, of which `hole` takes a quarter.
constexpr const char* two_inlets = R"(fluid = { density = 1, viscosity = 1 }
monitor.carried = { boundary_flux = "xmax", species = "c" }
[porous]
boxes = [{ min = [0, 0], max = [1, 1], cells = [4, 4] }]
permeability = 1
boundary.inlet = { min = [0, 0], max = [0, 1], flux = -1 }
boundary.hole = { min = [0, 0.25], max = [0, 0.5], flux = -1 }
boundary.xmax.pressure = 0
[species.c]
diffusivity = 0
)";

TEST_F(Boundaries, ASpeciesGetsTheFacesOfTheFlowsBoundaryThatItNames) {
    const auto file = case_file(two_inlets);
    EXPECT_CLOSE(
        solve(file, {"species.c.porous_boundary={inlet.value=1, all.flux=0, xmax.outflow=true}"})["carried"],
        0.75, 1e-7);
    EXPECT_CLOSE(solve(file, {"species.c.porous_boundary={hole.value=1, xmin.value=3}"})["carried"], 2.5,
                 1e-7);
    EXPECT_THAT(refusal(file, {"species.c.porous_boundary.inlett.value=1"}),
                HasSubstr("Did you mean 'inlet'?"));
    EXPECT_THAT(refusal(file, {"porous.boundary.top.flux=0"}), HasSubstr("no side or physical group"));
}

TEST_F(Boundaries, TheFreeFlowsNamesServeSpeciesAndEvaporation) {
    const auto file = case_file(R"(fluid.model = "air"
monitor.carried = { boundary_flux = "xmax", species = "c" }
[free_flow]
min = [0, 0]
max = [0.02, 0.01]
cells = [4, 4]
boundary = { vent = { min = [0, 0], max = [0, 0.005], velocity = [0.01, 0] }, xmax.pressure = 0 }
[porous]
boxes = [{ min = [0, -0.01], max = [0.02, 0], cells = [4, 2] }]
permeability = 1e-12
[species.c]
diffusivity = 1e-12
boundary.vent.value = 2
)");
    for (const std::string scheme : {"staggered", "collocated"}) {
        EXPECT_CLOSE(solve(file, {"free_flow.scheme=" + scheme})["carried"], 2 * 0.01 * 0.005, 1e-4);
    }
    EXPECT_THAT(refusal(file, {"species.c.porous_boundary.vent.value=1"}), HasSubstr("under `boundary`"));
    const Case drying = load(example("brick"), {"porous.boundary.foot={min=[0, 0], max=[1, 0], pressure=0}",
                                                "evaporation.porous_boundary.foot.water_flux=0"});
    for (const SpeciesCase& species : drying.species) {
        for (const Selection& selection : species.porous_boundary.selections) {
            EXPECT_EQ(selection.kind == Selection::Kind::box, selection.name == "foot");
        }
    }
}

// A pile through half of a layer passes half of k Δp. The cells beside it are 10⁵ times as high as wide.
TEST_F(Boundaries, ABoxTakesNoThinFaceBesideIt) {
    const auto file = case_file(R"(fluid = { density = 1, viscosity = 1 }
monitor.under.boundary_flux = "low"
[porous]
scheme = "tpfa"
permeability = 1
[[porous.boxes]]
min = [-4, -1]
max = [4, 0]
x = [{ to = 0, cells = 60, ratio = 1e-6 }, { to = 4, cells = 60, ratio = 1e6 }]
y = [{ to = -0.5, cells = 30, ratio = 1e-3 }, { to = 0, cells = 30, ratio = 1e3 }]
[porous.boundary]
high = { min = [-4, 0], max = [0, 0], pressure = 1 }
low = { min = [0, 0], max = [4, 0], pressure = 0 }
pile = { min = [0, -0.5], max = [0, 0], flux = 0 }
)");
    EXPECT_CLOSE(solve(file)["under"], 0.5, 0.005);
    EXPECT_THAT(log.warnings(), Not(Contains(HasSubstr("inner faces"))));
}

// Two layers in parallel, with cells 10⁵ times as long as they are thick.
TEST_F(Boundaries, ARegionTakesNoThinCellBesideIt) {
    const auto file = case_file(R"(fluid = { density = 1, viscosity = 1 }
monitor.out.boundary_flux = "xmax"
[porous]
scheme = "tpfa"
boxes = [{ min = [0, 0], max = [1e5, 1], cells = [2, 2] }]
permeability = 1
region.lower = { min = [0, 0], max = [1e5, 0.5], permeability = 3 }
boundary = { xmin.pressure = 1e5, xmax.pressure = 0 }
)");
    EXPECT_CLOSE(solve(file)["out"], 2, 1e-4);
}

// Half a Poiseuille channel has the mean speed f h²/(3 μ).
TEST_F(Boundaries, AClosedDomainMayStartAtAPlaneOfSymmetry) {
    const auto file = case_file(R"(fluid = { density = 1, viscosity = 1 }
monitor.u.mean = "vx"
[free_flow]
scheme = "collocated"
min = [0, 0]
max = [1, 1]
cells = [4, 16]
periodic = ["x"]
force = [3, 0]
boundary.ymin.symmetry = true
)");
    EXPECT_CLOSE(solve(file)["u"], 1, 1e-3);
    EXPECT_CLOSE(
        solve(file, {"free_flow.min=[0, 0, 0]", "free_flow.max=[1, 1, 1]", "free_flow.cells=[4, 16, 3]",
                     "free_flow.force=[3, 0, 0]", "free_flow.boundary.zmin.symmetry=true",
                     "free_flow.boundary.zmax.symmetry=true"})["u"],
        1, 1e-3);
}

constexpr const char* gaining_reach = R"(fluid = { density = 1000, viscosity = 1 }
[free_flow]
min = [0, 0]
max = [1, 0.5]
cells = [4, 4]
periodic = ["x"]
force = [1, 0]
[porous]
boxes = [{ min = [0, -1], max = [1, 0], cells = [4, 4] }]
permeability = 1e-6
boundary.ymin.flux = -1e-5
)";

TEST_F(Boundaries, AGainingPeriodicReachIsToldWhichSinkItNeeds) {
    const auto file = case_file(gaining_reach);
    EXPECT_THAT(refusal(file), testing::AllOf(HasSubstr("periodic"),
                                              HasSubstr("add -0.02 kg/(m³ s) to free_flow.mass_source"),
                                              Not(HasSubstr("outlet"))));
    EXPECT_CLOSE(solve(file, {"free_flow.mass_source=-0.02001"})["interface.out_of_porous"], 0.01, 1e-3);
    EXPECT_THAT(log.warnings(), Not(Contains(HasSubstr("balance"))));
}

TEST_F(Boundaries, AnImbalanceThatRivalsTheExchangeGetsAWarning) {
    solve(case_file(gaining_reach), {"porous.boundary.ymin.flux=0", "free_flow.mass_source=-2.01",
                                     "free_flow.boundary.ymax.velocity=[0, -1e-3]"});
    EXPECT_THAT(log.warnings(), Contains(HasSubstr("[closed_domain_imbalance]")));
}

TEST_F(Boundaries, AClosedDomainsDensityGetsAWarningOnlyIfItChangesMuch) {
    const auto file = case_file(R"toml(fluid = { density = "1 - 0.1*c", viscosity = 1 }
free_flow = { min = [0, 0], max = [1, 1], cells = [4, 4] }
species.c = { diffusivity = 1, source = 1e-3 }
time = { end = 1, step = 0.5 }
)toml");
    solve(file);
    EXPECT_THAT(log.warnings(), Not(Contains(HasSubstr("[closed_domain_density]"))));
    solve(file, {"species.c.source=1"});
    EXPECT_THAT(log.warnings(), Contains(HasSubstr("[closed_domain_density]")));
}

// The lowest of three rows of points is hidden, and with it the lower row of cells.
TEST_F(Boundaries, HiddenPointsOfAnImageHideTheirCells) {
    write("image.vti", R"(<VTKFile type="ImageData" version="2.2">
<ImageData WholeExtent="0 2 0 2 0 0" Origin="0 0 0" Spacing="0.5 0.5 1"><Piece Extent="0 2 0 2 0 0">
<PointData><DataArray type="UInt8" Name="vtkGhostType" format="ascii">2 2 2 0 0 0 0 0 0</DataArray></PointData>
</Piece></ImageData></VTKFile>)");
    EXPECT_CLOSE(solve(case_file(R"(fluid = { density = 1, viscosity = 1 }
porous = { mesh = "image.vti", permeability = 1, boundary = { xmin.pressure = 1, xmax.pressure = 0 } }
monitor.out.boundary_flux = "xmax")"))["out"],
                 0.5, 1e-9);
}

}  // namespace

}  // namespace seamflow
