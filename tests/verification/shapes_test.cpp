// Free flow on meshes, and curved interfaces. docs/verification.md quotes what these print.

#include <cstdlib>
#include <iostream>
#include <numbers>

#include "seamflow/mesh/vtk/vtu_writer.hpp"
#include "support/meshes.hpp"
#include "support/odd_meshes.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

constexpr const char* on_mesh = "free_flow.scheme=collocated";

class Shapes : public CaseTest {
protected:
    /// Returns the mesh's path.
    std::string mesh_of(const std::filesystem::path& drawing, const std::string& options = "") {
        std::string mesh = (path() / drawing.stem()).string() + ".msh";
        EXPECT_EQ(
            std::system(fmt::format("gmsh -3 -v 1 '{}' {} -o '{}'", drawing.string(), options, mesh).c_str()),
            0);
        return mesh;
    }

    Solved solve_on(const MeshData& mesh, const std::string& toml, const Settings& settings = {}) {
        write("duct.vtu", format_vtu(mesh));
        return solve(case_file(toml), settings);
    }

    /// A porous disc of radius 1 in a ring of fluid, which is driven by its outer rim of radius 3.
    std::filesystem::path ring_case(double wet_size, double dry_size) {
        for (const auto& [name, size] : {std::pair{"wet.geo", wet_size}, {"dry.geo", dry_size}}) {
            mesh_of(write(
                name,
                fmt::format(R"(SetFactory("OpenCASCADE"); Disk(1) = {{0, 0, 0, 1}}; Disk(2) = {{0, 0, 0, 3}};
BooleanFragments{{Surface{{1, 2}}; Delete;}}{{}} Physical Surface("disc") = {{1}}; Physical Surface("ring") = {{2}};
Mesh.MeshSizeMax = {};
)",
                            size)));
        }
        return case_file(R"(parameters.k = 1e-2
fluid = { density = 1, viscosity = 1 }
physics.inertia = false
free_flow = { mesh = "wet.msh", group = "ring", boundary.all.velocity = [1, 0] }
porous = { mesh = "dry.msh", group = "disc", permeability = "k" }
interface.symmetric = true
monitor.load.force = "interface")");
    }
};

/// Stokes flow with the stream function (A r^3 + B r ln r + C r + D / r) sin(theta), around a uniform Darcy
/// velocity q = A + C + D. Returns the drag, and the flow through the disc.
std::pair<double, double> porous_disc(double k) {
    const double slip = std::sqrt(k);
    // The rim's two velocities; the normal stress, q / k = 4 (B - A - D); and slip, f' = l (f'' - f' + f).
    std::array<std::array<double, 5>, 4> rows{{{27, 3 * std::log(3), 3, 1.0 / 3, 3},
                                               {27, std::log(3) + 1, 1, -1.0 / 9, 1},
                                               {1 + 4 * k, -4 * k, 1, 1 + 4 * k, 0},
                                               {3 - 4 * slip, 1, 1, -1 - 4 * slip, 0}}};
    for (std::size_t pivot = 0; pivot < 4; ++pivot) {
        for (std::size_t row = 0; row < 4; ++row) {
            const double factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
            std::ranges::transform(rows[row], rows[pivot], rows[row].begin(),
                                   [&](double own, double other) { return own - factor * other; });
        }
    }
    const auto coefficient = [&](std::size_t index) { return rows[index][4] / rows[index][index]; };
    return {4 * std::numbers::pi * coefficient(1), 2 * (coefficient(0) + coefficient(2) + coefficient(3))};
}

TEST_F(Shapes, APorousCylinderFromLooseToTight) {
    const auto file = ring_case(0.08, 0.08);
    for (const double k : {1e-2, 1e-8}) {
        const auto [drag, through] = porous_disc(k);
        for (const std::string scheme : {"mpfa", "nltpfa", "tpfa"}) {
            const Solved run = solve(file, {fmt::format("k={}", k), "porous.scheme=" + scheme});
            std::cout << fmt::format("k = {}, {}: drag {:.1e}, flow {:.1e}\n", k, scheme,
                                     run["load_x"] / drag - 1, run["interface.into_porous"] / through - 1);
            EXPECT_CLOSE(run["load_x"], drag, 2e-3);
            EXPECT_CLOSE(run["interface.into_porous"], through, scheme == "tpfa" ? 0.03 : 0.005);
            EXPECT_CLOSE(run["interface.out_of_porous"], run["interface.into_porous"], 1e-7);
        }
    }
}

TEST_F(Shapes, TwoMeshesOfOneCircleNeedNotMatch) {
    for (const auto& [wet, dry] : {std::pair{0.08, 0.19}, {0.11, 0.047}}) {
        const auto file = ring_case(wet, dry);
        for (const double k : {1e-2, 1e-8}) {
            const Solved run = solve(file, {fmt::format("k={}", k)});
            std::cout << fmt::format("sizes {} and {}, k = {}: flow {:.1e}\n", wet, dry, k,
                                     run["interface.into_porous"] / porous_disc(k).second - 1);
            EXPECT_CLOSE(run["load_x"], porous_disc(k).first, 5e-3);
            EXPECT_CLOSE(run["interface.into_porous"], porous_disc(k).second, 0.03);
            EXPECT_CLOSE(run["interface.out_of_porous"], run["interface.into_porous"], 1e-7);
        }
    }
}

// Schäfer and Turek, Notes Numer. Fluid Mech. 52 (1996) 547, case 2D-1, with the values of Nabh (1998).
TEST_F(Shapes, SchaeferAndTureksCylinder) {
    for (const std::string options : {"-setnumber h 0.002", "-setnumber h 0.002 -setnumber layers 1",
                                      "-setnumber h 0.0015 -string 'Mesh.RecombineAll=1;'"}) {
        const Solved run =
            solve(test_case("cylinder"),
                  {"free_flow.mesh=" + mesh_of(test_case("cylinder").replace_extension(".geo"), options)});
        EXPECT_CLOSE(run["drag"], 5.579535, 2e-3);
        EXPECT_CLOSE(run["lift"], 0.010619, 0.1);
        EXPECT_CLOSE(run["nose"] - run["tail"], 0.117520, 5e-3);
        EXPECT_EQ(run.preconditioner, "multigrid");
    }
}

// Kovasznay's flow, on meshes that are as irregular when fine as when coarse.
TEST_F(Shapes, SecondOrderOnTrianglesAndDistortedQuadrilaterals) {
    const std::string toml = R"~(parameters.l = "20 - sqrt(400 + 4*pi^2)"
fluid = { density = 1, viscosity = 0.025 }
free_flow = { mesh = "duct.vtu", boundary.all.velocity = ["1 - exp(l*x)*cos(2*pi*y)", "l/(2*pi)*exp(l*x)*sin(2*pi*y)"] }
exact = { velocity = ["1 - exp(l*x)*cos(2*pi*y)", "l/(2*pi)*exp(l*x)*sin(2*pi*y)"], free_flow_pressure = "-exp(2*l*x)/2" })~";
    for (const CellShape shape : {CellShape::triangle, CellShape::quadrilateral}) {
        for (const auto& [convection, order] :
             {std::pair{"quadratic", 1.7}, {"central", 1.7}, {"upwind", 0.7}}) {
            const Settings settings{std::string("free_flow.convection=") + convection};
            std::cout << shape_info(shape).name << ", " << convection << '\n';
            expect_order(solve_on(lattice(shape, 32, 0.2), toml, settings),
                         solve_on(lattice(shape, 64, 0.2), toml, settings), order);
        }
    }
}

// The flow of Arnold, Beltrami and Childress has p = -v^2 / 2, and a force along it makes up for viscosity.
TEST_F(Shapes, SecondOrderOnTetrahedra) {
    const std::string velocity = R"~(["sin(2*z) + cos(2*y)", "sin(2*x) + cos(2*z)", "sin(2*y) + cos(2*x)"])~";
    const std::string toml = fmt::format(R"~(fluid = {{ density = 1, viscosity = 0.25 }}
free_flow = {{ mesh = "duct.vtu", boundary.all.velocity = {0}, force = {0} }}
exact = {{ velocity = {0}, free_flow_pressure = "-sin(2*z)*cos(2*y) - sin(2*x)*cos(2*z) - sin(2*y)*cos(2*x)" }})~",
                                         velocity);
    expect_order(solve_on(lattice(CellShape::tetrahedron, 6, 0.15), toml),
                 solve_on(lattice(CellShape::tetrahedron, 12, 0.15), toml), 1.7);
}

TEST_F(Shapes, PoiseuilleFlowPassesOpenEndsAtAnyAngleOnEveryKindOfCell) {
    using enum CellShape;
    for (const MeshData& mesh : {lattice(triangle, 5, 0.2), lattice(quadrilateral, 5, 0.2),
                                 brick_wall(4, 0.1), lattice(tetrahedron, 3, 0.15),
                                 lattice(hexahedron, 3, 0.15), lattice(prism, 3, 0.15), pyramid_lattice(3)}) {
        SCOPED_TRACE(shape_info(mesh.shapes.back()).name);
        const bool is_flat = mesh.dimension == 2;
        const Solved run =
            solve_on(mesh, fmt::format(R"~(fluid = {{ density = 1, viscosity = 0.5 }}
physics.inertia = false
geometry.warp = ["0.8*x - 0.6*y", "0.6*x + 0.8*y"{}]
free_flow = {{ mesh = "duct.vtu", boundary = {{ xmin.pressure = 3, xmax.pressure = 0, ymax.symmetry = true {} }} }}
monitor = {{ out.boundary_flux = "xmax", floor.force = "ymin" }})~",
                                       is_flat ? "" : ", 'z'",
                                       is_flat ? "" : ", zmin.symmetry = true, zmax.symmetry = true"));
        EXPECT_CLOSE(run["out"], 2, 1e-7);
        EXPECT_CLOSE(0.8 * run["floor_x"] + 0.6 * run["floor_y"], 3, 1e-7);
    }
}

// Beavers and Joseph's channel, as for the staggered scheme. Here the parabola is exact.
TEST_F(Shapes, EverySlipLawHoldsOnASlope) {
    const auto file = case_file(R"(fluid = { density = 1, viscosity = 1 }
physics.inertia = false
geometry.warp = ["0.6*x - 0.8*y", "0.8*x + 0.6*y"]
free_flow = { min = [0, 0], max = [1, 1], cells = [4, 6], boundary = { xmin.pressure = 2, xmax.pressure = 0 } }
porous = { boxes = [{ min = [0, -1], max = [1, 0], cells = [3, 2] }], permeability = 0.01, boundary = { xmin.pressure = 2, xmax.pressure = 0 } }
monitor.channel.boundary_flux = "free_flow.xmax")");
    for (const auto& [law, length, shift] : {std::tuple{"alpha=0.5", 0.2, 0.0},
                                             {"alpha=0.5, symmetric=true", 0.2, 0.0},
                                             {"alpha=0.5, slip='beavers_joseph'", 0.2, 0.02},
                                             {"slip='no_slip'", 0.0, 0.0}}) {
        const double a = (1 - shift) / (1 + length);
        EXPECT_CLOSE(solve(file, {fmt::format("interface={{{}}}", law)})["channel"],
                     -1.0 / 3 + a / 2 + length * a + shift, 1e-7)
            << law;
    }
}

// To first order in its slope, a wavy bed under the shear rate S exchanges 4 rho K S a q tanh(q d) in a
// wavelength.
TEST_F(Shapes, ShearPumpsThroughLowDunes) {
    const auto file = case_file(R"~(fluid = { density = 1, viscosity = 1 }
physics.inertia = false
geometry.warp = ["x", "y + 0.005*sin(2*pi*x)*(1 - abs(y))"]
porous = { boxes = [{ min = [0, -1], max = [1, 0] }], permeability = 1e-12 }
[free_flow]
min = [0, -1]
max = [1, 1]
x = [{ to = 1, cells = 48 }]
y = [{ to = 0, cells = 48, ratio = 0.2 }, { to = 1, cells = 48, ratio = 5 }]
periodic = ["x"]
boundary.ymax.velocity = [1, 0])~");
    for (const std::string scheme : {"mpfa", "nltpfa"}) {
        EXPECT_CLOSE(solve(file, {"porous.scheme=" + scheme})["interface.into_porous"],
                     4e-12 * 0.005 * 2 * std::numbers::pi, 0.01)
            << scheme;
    }
}

TEST_F(Shapes, ThePapersCasesAgreeWithTheStaggeredScheme) {
    expect_order(solve(example("manufactured"), {on_mesh, "n=20"}),
                 solve(example("manufactured"), {on_mesh, "n=40"}), 1.85);
    for (const auto& [name, size, quantity, tolerance] :
         {std::tuple{"riverbed", "n=25", "interface.out_of_porous", 0.01},
          {"obstacle", "n=80", "gap", 0.01},
          {"channel", "n=20", "pressure_drop", 0.01}}) {
        const double staggered = solve(example(name), {size})[quantity];
        const double collocated = solve(example(name), {size, on_mesh})[quantity];
        std::cout << fmt::format("{}: {:.1e}\n", name, collocated / staggered - 1);
        EXPECT_CLOSE(collocated, staggered, tolerance) << name;
    }
}

// De Vahl Davis, Int. J. Numer. Methods Fluids 3 (1983) 249: a Nusselt number of 2.243 at Ra = 1e4.
TEST_F(Shapes, HeatDrivesAFlowOnTrianglesAndLayersRest) {
    const std::string toml =
        R"(fluid = { density = "1 - 7100*T*1e-5", boussinesq_density = 1, viscosity = 0.71 }
physics.gravity = [0, -1e5]
free_flow.mesh = "duct.vtu"
species.T = { diffusivity = 1, convection = "van_leer", boundary = { xmin.value = 1, xmax.value = 0 } }
monitor = { heat = { species = "T", boundary_flux = "xmax" }, fastest.max = "speed" })";
    const MeshData mesh = lattice(CellShape::triangle, 32, 0.15);
    EXPECT_CLOSE(solve_on(mesh, toml)["heat"], 2.243, 0.01);
    const Solved layered =
        solve_on(mesh, toml, {"species.T.boundary={ymin.value=0, ymax.value=1}", "species.T.initial=y"});
    EXPECT_LT(layered["fastest"], 1e-6);
}

// Stable layers conduct as in a fluid that cannot move, though a step changes them by only a part in 10,000.
TEST_F(Shapes, StableLayersDoNotFreezeInLongSteps) {
    mesh_of(write("tank.geo", R"(SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 0, 0, 1, 0.25};
Mesh.MeshSizeMax = 0.12;
)"));
    const auto file = case_file(R"~(fluid = { density = 998, viscosity = 1e-3 }
physics.gravity = [0, 0, -9.81]
free_flow.mesh = "tank.msh"
species.T = { capacity = 4.18e6, conductivity = 0.6, initial = "313 + 20*erf((z - 0.5)/0.15)" }
monitor.top = { mean = "T", weight = "z > 0.5" }
time = { end = 50, step = 50 })~");
    const double start = solve(file, {"time.end=1e-3"})["top"];
    const double conducted = start - solve(file)["top"];
    EXPECT_GT(conducted, 1e-3);
    const Solved layered =
        solve(file, {"fluid.density='998*(1 - 3e-4*(T - 293))'", "fluid.boussinesq_density=998"});
    EXPECT_CLOSE(start - layered["top"], conducted, 0.01);
}

// A loss coefficient of 100 takes 100 rho v^2 / 2. At rest such a drag is not felt.
TEST_F(Shapes, AScreenIsSolvedFromRestAndFromAGivenVelocity) {
    mesh_of(write("duct.geo", R"(SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 0.4, 0.2, 0.2};
Box(2) = {0.4, 0, 0, 0.05, 0.2, 0.2}; Box(3) = {0.45, 0, 0, 0.55, 0.2, 0.2};
BooleanFragments{Volume{1, 2, 3}; Delete;}{} Mesh.MeshSizeMax = 0.07;
)"));
    const auto file = case_file(fmt::format(R"(fluid = {{ density = 1.2, viscosity = 1.8e-5 }}
monitor.drop = {{ mean = "p", over = "xmin" }}
[free_flow]
mesh = "duct.msh"
force = ["{0}*vx : 0", "{0}*vy : 0", "{0}*vz : 0"]
boundary = {{ xmin.velocity = [0.1, 0, 0], xmax.pressure = 0, all.symmetry = true }})",
                                            "x > 0.4 && x < 0.45 ? -1200*speed"));
    EXPECT_CLOSE(solve(file)["drop"], 0.6, 1e-7);
    EXPECT_CLOSE(solve(file, {"initial.velocity=[0.1, 0, 0]"})["drop"], 0.6, 1e-7);
    EXPECT_THAT(messages.str(), Not(HasSubstr("step 3 toward")));
}

// c = 1 + x + 2 y has the same normal flux on both sides of any interface if the diffusivities are equal.
TEST_F(Shapes, ASpeciesCrossesACurvedInterfaceUndisturbed) {
    const auto file = ring_case(0.25, 0.25);
    for (const std::string scheme : {"mpfa", "nltpfa"}) {
        const Solved run = solve(file, {"porous.scheme=" + scheme, "free_flow.boundary={}",
                                        "monitor={here={species='c', at=[1.3, 1.1]}}",
                                        "species.c={diffusivity=2, porous_diffusivity=2, "
                                        "boundary.all.value='1 + x + 2*y', exact='1 + x + 2*y'}"});
        EXPECT_CLOSE(run["here"], 4.5, 1e-7) << scheme;
        EXPECT_LT(run["species.c.errors.porous"], 1e-6) << scheme;
    }
}

// Taylor and Green's vortices decay as exp(-2 nu t).
TEST_F(Shapes, VorticesDecayOnAPeriodicMeshAtAnyStep) {
    const std::string toml = R"~(fluid = { density = 1, viscosity = 0.05 }
free_flow = { mesh = "duct.vtu", scale = "2*pi", periodic = ["x", "y"] }
initial.velocity = ["sin(x)*cos(y)", "-cos(x)*sin(y)"]
time = { end = 1, step = 0.1, scheme = "bdf2" }
monitor.energy.mean = "speed^2")~";
    const auto error = [&](int n, double step) {
        MeshData mesh = lattice(CellShape::triangle, n, 0.15);
        const MeshData regular = lattice(CellShape::triangle, n);
        for (Index point = 0; point < count(mesh.points); ++point) {  // opposite sides must match
            const Vec3& at = regular.points[point];
            mesh.points[point] = at[0] * (1 - at[0]) * at[1] * (1 - at[1]) == 0 ? at : mesh.points[point];
        }
        return std::abs(
            solve_on(mesh, toml, {fmt::format("time.step={}", step)})["energy"] / (0.5 * std::exp(-0.2)) - 1);
    };
    const double coarse = error(24, 0.2);
    const double fine = error(48, 0.1);
    EXPECT_LT(fine, 3e-3);
    EXPECT_GT(coarse / fine, 3.5);
    EXPECT_LT(error(24, 0.01), coarse);
}

// Hagen and Poiseuille: 8 mu L Q / (pi R^4).
TEST_F(Shapes, AFlowRateEntersARoundPipeDeveloped) {
    mesh_of(write(
        "pipe.geo",
        "SetFactory(\"OpenCASCADE\"); Cylinder(1) = {0, 0, 0, 2, 0, 0, 1}; Mesh.MeshSizeMax = 0.18;\n"));
    const Solved run = solve(case_file(R"(fluid = { density = 2, viscosity = 1 }
free_flow = { mesh = "pipe.msh", boundary = { xmin.flow_rate = 4, xmax.pressure = 0 } }
monitor = { loss = { mean = "p", over = "xmin" }, cut.plane_flux = { min = [0.7, -1, -1], max = [0.7, 1, 1] } })"));
    EXPECT_CLOSE(run["cut"], 4, 1e-8);
    EXPECT_CLOSE(run["loss"], 32 / std::numbers::pi, 0.02);
}

// In a periodic cell the solid carries all of the force on the fluid.
TEST_F(Shapes, AUniformForceDrivesAFlowPastASolidFromRest) {
    const Solved run = solve(case_file(R"(fluid = { density = 1, viscosity = 0.05 }
monitor.load.force = "solids"
[free_flow]
scheme = "collocated"
min = [0, 0]
max = [1, 1]
cells = [16, 16]
periodic = ["x", "y"]
force = [1, 0]
solids = [{ min = [0.25, 0.25], max = [0.75, 0.75] }])"));
    EXPECT_CLOSE(run["load_x"], 0.75, 1e-6);
}

TEST_F(Shapes, APressureStartsAFilterFromRest) {
    const Settings driven{"n=8", "free_flow.boundary.xmin={pressure=100}", "monitor.out.boundary_flux=xmax"};
    Settings transient = driven;
    transient.emplace_back("time={end=0.1, step=0.005}");
    EXPECT_CLOSE(solve(example("pleats"), transient)["out"], solve(example("pleats"), driven)["out"], 1e-3);
}

TEST_F(Shapes, NumericalMixingOnTrianglesIsNamed) {
    const std::string toml = R"(parameters.d = 1e-5
fluid = { density = 1, viscosity = 1 }
free_flow = { mesh = "duct.vtu", boundary = { xmin.velocity = [1, 0], xmax.pressure = 0, all.symmetry = true } }
species.c = { diffusivity = "d", boundary.xmin.value = "y > 0.5" })";
    const MeshData mesh = lattice(CellShape::triangle, 16, 0.2);
    EXPECT_THAT(solve_on(mesh, toml).warnings, Contains(HasSubstr("numerical diffusion")));
    EXPECT_THAT(solve_on(mesh, toml, {"d=1"}).warnings, Not(Contains(HasSubstr("numerical diffusion"))));
}

TEST_F(Shapes, WhatDoesNotFitIsNamedWithItsPlace) {
    const auto ring = ring_case(0.3, 0.3);
    EXPECT_THAT(refusal(ring, {"free_flow.group=rink"}), HasSubstr("'ring'"));
    EXPECT_THAT(refusal(ring, {"free_flow={mesh='" + (path() / "wet.msh").string() + "'}"}),
                HasSubstr("overlaps the free flow"));
    EXPECT_THAT(refusal(ring, {"porous.scale=0.96"}), HasSubstr("misses the free flow by"));
    EXPECT_THAT(refusal(ring, {"porous.scale=0.5"}), HasSubstr("does not meet"));
    EXPECT_THAT(refusal(ring, {"porous.scale=1.5"}), HasSubstr("overlaps the free flow"));
    EXPECT_THAT(refusal(ring, {"free_flow.scheme=staggered"}), HasSubstr("needs a box grid"));
    EXPECT_THAT(refusal(example("dunes"), {"height=0.2"}), HasSubstr("folds"));
    EXPECT_THAT(refusal(example("dunes"), {"geometry.warp=['x', 'y + 0.1*x']"}),
                HasSubstr("breaks the period"));
    EXPECT_THAT(refusal(example("channel"), {"free_flow.convection=quadratic"}),
                HasSubstr("has no quadratic"));
    EXPECT_THAT(refusal(example("streambed"), {"geometry.warp=['x', 'y']"}), HasSubstr("raster"));
    EXPECT_THAT(solve(example("pleats"), {"n=8", "depth=0.016"}).warnings,
                Contains(HasSubstr("off the line")));
}

}  // namespace

}  // namespace seamflow
