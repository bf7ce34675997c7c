// The collocated scheme under forces that jump, under drag, and in layered fluids.

#include <numbers>

#include "seamflow/mesh/vtk/vtu_writer.hpp"
#include "support/meshes.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

class ForcesOnMeshes : public CaseTest {
protected:
    Solved solve_on(const MeshData& mesh, const std::string& toml, const Settings& settings = {}) {
        write("box.vtu", format_vtu(mesh));
        return solve(case_file(toml), settings);
    }

    /// Irregular, but with faces on the planes where the coordinate along `axis` is 1/4, 1/2 or 3/4.
    static MeshData in_quarters(CellShape shape, int n, int axis) {
        MeshData mesh = lattice(shape, n, 0.2);
        for (Vec3& point : mesh.points) {
            const long layer = std::lround(point[axis] * n);
            point[axis] = layer % (n / 4) == 0 ? static_cast<double>(layer) / n : point[axis];
        }
        return mesh;
    }

    /// Between slip walls, with the force `law` from x = 1/4 to 3/4. In it, {0} stands for each axis.
    static std::string plug_flow(int dimension, const std::string& law) {
        std::vector<std::string> force;
        for (const char axis : std::string_view("xyz").substr(0, dimension)) {
            force.push_back("'x > 0.25 && x < 0.75 ? " + fmt::format(fmt::runtime(law), axis) + " : 0'");
        }
        return fmt::format(R"~(fluid = {{ density = 1, viscosity = 1e-3 }}
monitor = {{ drop = {{ mean = "p", over = "xmin" }}, off.max = "abs(vx - 1) + abs(vy){}" }}
[free_flow]
mesh = "box.vtu"
force = [{}]
boundary = {{ xmin.velocity = [1, 0{}], xmax.pressure = 0, all.symmetry = true }})~",
                           dimension == 3 ? " + abs(vz)" : "", fmt::join(force, ", "),
                           dimension == 3 ? ", 0" : "");
    }
};

TEST_F(ForcesOnMeshes, AZoneOfDragLeavesAPlugFlowUniform) {
    for (const MeshData& mesh :
         {in_quarters(CellShape::triangle, 8, 0), in_quarters(CellShape::quadrilateral, 8, 0),
          in_quarters(CellShape::tetrahedron, 4, 0)}) {
        for (const auto& [law, drop] :
             {std::pair{"-10*v{0}", 5.0}, {"-1e5*v{0}", 5e4}, {"-1e3*speed*v{0}", 500.0}}) {
            SCOPED_TRACE(fmt::format("{}: {}", shape_info(mesh.shapes.back()).name, law));
            const Solved run = solve_on(mesh, plug_flow(mesh.dimension, law));
            EXPECT_LT(run["off"], 1e-6);
            EXPECT_CLOSE(run["drop"], drop, 1e-7);
        }
    }
}

TEST_F(ForcesOnMeshes, AGivenForceIsBalancedWhereverItJumps) {
    for (const MeshData& mesh : {in_quarters(CellShape::triangle, 8, 0), lattice(CellShape::triangle, 9, 0.2),
                                 lattice(CellShape::tetrahedron, 3, 0.2)}) {
        const Solved run =
            solve_on(mesh, plug_flow(mesh.dimension, "0"),
                     {fmt::format("free_flow.force=['x > 0.25 && x < 0.75 ? -2000*x : 0', 0{}]",
                                  mesh.dimension == 3 ? ", 0" : "")});
        EXPECT_LT(run["off"], 1e-6);
        EXPECT_CLOSE(run["drop"], 500, 1e-7);
    }
}

// The zone is then that of the cells' centres, so each edge is within half a cell. The flow through a tight
// zone depends only on its shape.
TEST_F(ForcesOnMeshes, AZoneOfDragThatCutsThroughCellsIsOnlyJagged) {
    const MeshData mesh = lattice(CellShape::triangle, 18, 0.2);
    const Solved tight = solve_on(mesh, plug_flow(2, "-1e5*v{0}"));
    EXPECT_CLOSE(tight["drop"], 5e4, 1.0 / 9);
    EXPECT_CLOSE(solve_on(mesh, plug_flow(2, "-1e7*v{0}"))["off"], tight["off"], 0.01);
}

// The pressure falls by 1 Pa/m, so the bed passes 1 / f over its depth, however fast the channel is.
TEST_F(ForcesOnMeshes, AChannelDoesNotStirATightBed) {
    const Solved run =
        solve_on(in_quarters(CellShape::triangle, 16, 1), R"(fluid = { density = 1, viscosity = 1 }
monitor.bed.plane_flux = { min = [0.5, 0], max = [0.5, 0.25] }
[free_flow]
mesh = "box.vtu"
force = ["y < 0.5 ? -1e8*vx : 0", "y < 0.5 ? -1e8*vy : 0"]
boundary = { xmin.pressure = 1, xmax.pressure = 0, ymin.symmetry = true })");
    EXPECT_CLOSE(run["bed"], 0.25e-8, 0.03);
}

// A drag across the flow alone leaves Poiseuille's flow as it is.
TEST_F(ForcesOnMeshes, GuideVanesAtAnAngleDoNotBrakeTheFlowAlongThem) {
    const Solved run =
        solve_on(lattice(CellShape::triangle, 6, 0.2), R"~(fluid = { density = 1, viscosity = 1 }
physics.inertia = false
geometry.warp = ["0.8*x - 0.6*y", "0.6*x + 0.8*y"]
monitor.out.boundary_flux = "xmax"
[free_flow]
mesh = "box.vtu"
force = ["6e5*(0.8*vy - 0.6*vx)", "-8e5*(0.8*vy - 0.6*vx)"]
boundary = { xmin.pressure = 12, xmax.pressure = 0 })~");
    EXPECT_CLOSE(run["out"], 1, 1e-6);
}

// Brinkman's equation has the solution v = curl exp(a x + b y) with no pressure, if a^2 + b^2 is the drag
// over the viscosity. The potential flow (x, -y) adds the pressure.
TEST_F(ForcesOnMeshes, SecondOrderWithDrag) {
    const std::string toml = R"~(fluid = { density = 1, viscosity = 1 }
physics.inertia = false
exact = { velocity = ["4*exp(3*x + 4*y - 6) + x", "-3*exp(3*x + 4*y - 6) - y"], free_flow_pressure = "12.5*(y^2 - x^2)" }
[free_flow]
mesh = "box.vtu"
force = ["-25*vx", "-25*vy"]
boundary.all.velocity = ["4*exp(3*x + 4*y - 6) + x", "-3*exp(3*x + 4*y - 6) - y"])~";
    expect_order(solve_on(lattice(CellShape::triangle, 16, 0.2), toml),
                 solve_on(lattice(CellShape::triangle, 32, 0.2), toml), 1.7);
}

TEST_F(ForcesOnMeshes, AFluidRestsInARotatingFrame) {
    const Solved run =
        solve_on(lattice(CellShape::triangle, 8, 0.25), R"(fluid = { density = 1, viscosity = 0.1 }
free_flow = { mesh = "box.vtu", force = ["100*x + 20*vy", "100*y - 20*vx"] }
monitor.fastest.max = "speed")");
    EXPECT_LT(run["fastest"], 1e-8);
}

// Water is warm above and cold below, at a Rayleigh number of 1e8. It conducts k A dT / H.
TEST_F(ForcesOnMeshes, StableLayersComeToRestFromAUniformGuess) {
    const Solved run = solve_on(
        lattice(CellShape::tetrahedron, 3, 0.25),
        R"~(fluid = { density = "998*(1 - 2e-4*(T - 293))", boussinesq_density = 998, viscosity = 1e-3 }
physics.gravity = [0, 0, -9.81]
free_flow = { mesh = "box.vtu", scale = 0.1 }
species.T = { capacity = 4.18e6, conductivity = 0.6, initial = 298, boundary = { zmin.value = 293, zmax.value = 303 } }
monitor = { heat = { boundary_flux = "zmin", species = "T" }, fastest.max = "speed" })~");
    EXPECT_LT(run["fastest"], 1e-9);
    EXPECT_CLOSE(run["heat"], 0.6, 1e-6);
}

// The cosine decays as exp(-D k^2 t), and its mean square is 1/2. Six layers slow that by (k h)^2 / 12, or
// 2 %, and the first step, by implicit Euler, by 1 %.
TEST_F(ForcesOnMeshes, StableLayersOfPrismsStandForHoursInFewSteps) {
    const Solved run = solve_on(
        lattice(CellShape::prism, 6, 0.2),
        R"~(fluid = { density = "998*(1 - 3e-4*(T - 293))", boussinesq_density = 998, viscosity = 1e-3 }
physics.gravity = [0, 0, -9.81]
free_flow = { mesh = "box.vtu", scale = 0.5 }
species.T = { capacity = 4.18e6, conductivity = 0.6, initial = "313 - 20*cos(2*pi*z)" }
monitor = { warmth.mean = "(313 - T)*cos(2*pi*z)", fastest.max = "speed" }
time = { end = 43200, step = 10800, scheme = "bdf2" })~");
    const double rate = 0.6 / 4.18e6 * std::pow(2 * std::numbers::pi, 2);
    EXPECT_CLOSE(std::log(10 / run["warmth"]), rate * 43200, 0.05);
    EXPECT_LT(run["fastest"], 1e-7);
    EXPECT_THAT(messages.str(), Not(HasSubstr("failed")));
}

}  // namespace

}  // namespace seamflow
