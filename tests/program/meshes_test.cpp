#include "support/meshes.hpp"

#include "seamflow/mesh/vtk/vtu_writer.hpp"
#include "support/odd_meshes.hpp"
#include "support/shell.hpp"

namespace seamflow {
namespace {

class MeshProgram : public ProgramTest {
protected:
    /// A stream over a bed with a wall, a drain, inactive cells on the interface, and a species.
    void write_bed(const MeshData& mesh) const {
        const auto point = [&](const char* across, double y) {
            return fmt::format("[{}, {}{}]", across, y,
                               mesh.dimension == 2 ? ""
                               : across[0] == '+'  ? ", 0.01"
                                                   : ", 0");
        };
        write("bed.vtu", format_vtu(mesh));
        write("bed.toml", fmt::format(R"(fluid.model = 'water'
time = {{ end = 200, step = 50 }}
species.c = {{ diffusivity = 1e-7, boundary.xmin.value = 1, porous_boundary.drain = {{ min = {2}, max = {3}, outflow = true }} }}
monitor = {{ drained.boundary_flux = 'drain', carried = {{ species = 'c', boundary_flux = 'drain' }} }}
[free_flow]
min = {0}
max = {1}
cells = [8, 4{6}]
boundary = {{ xmin.pressure = 1e-3, xmax.pressure = 0 }}
[porous]
mesh = 'bed.vtu'
scheme = 'tpfa'
scale = 0.01
permeability = 'x > 0.0075 && y > 0.0075 ? 0 : 1e-8'
boundary.drain = {{ min = {2}, max = {3}, pressure = -1e-2 }}
boundary.wall = {{ min = {4}, max = {5}, flux = 0 }}
)",
                                      point("0", 0.01), point("+0.01", 0.015), point("0.0025", 0.0025),
                                      point("+0.0075", 0.0025), point("0", 0.005), point("+0.005", 0.005),
                                      mesh.dimension == 2 ? "" : ", 2"));
    }
};

TEST_F(MeshProgram, GivesTheSameOnRanksAndAfterARestart) {
    for (const MeshData& mesh : {brick_wall(8, 0), pyramid_lattice(4)}) {
        write_bed(mesh);
        for (const std::string scheme : {"mpfa", "tpfa", "nltpfa"}) {
            SCOPED_TRACE(scheme + " on " + mesh.source);
            const Process process = succeed(fmt::format(R"(rm -rf whole parts; {0} -o whole
mpirun -np 3 {0} --set time.end=100 -o parts
mpirun -np 2 {0} --resume -o parts)",
                                                        "seamflow bed.toml --porous-scheme=" + scheme));
            EXPECT_THAT(process.errors, HasSubstr("Resuming"));
            EXPECT_EQ(process.errors.find("cut into triangles") != std::string::npos,
                      scheme == "mpfa" && mesh.dimension == 2);
            expect_same_results("parts", "whole", 1e-6);
            EXPECT_GT(reading(outcome("whole"), "carried"), 0);
            EXPECT_TRUE(has("parts/report.html"));
        }
    }
}

TEST_F(MeshProgram, LeavesGmshsQuadrilateralsWhole) {
    write("plate.geo", R"(SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Disk(2) = {0.4, 0.55, 0, 0.17};
BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }
Mesh.MeshSizeMax = 0.02;
Mesh.RecombineAll = 1;
)");
    const Process process = succeed(R"~(cp "$source/tests/verification/cases/full_tensor.toml" .
gmsh -2 plate.geo -o square.msh
seamflow full_tensor.toml --set ratio=100 --set 'porous.boundary.all.pressure=sin(w*x)*sin(w*y)' -o out)~");
    EXPECT_THAT(process.errors, Not(HasSubstr("stable")));
    EXPECT_LT(reading(outcome("out"), "errors.porous_pressure"), 1e-3);
}

// The incomplete factors of this matrix blow up, so the linear solver must go on with a stronger method.
TEST_F(MeshProgram, SolvesAnAnisotropyOfAThousandOnCutCells) {
    write("square.geo", R"(SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Mesh.MeshSizeMax = 0.012;
Mesh.RecombineAll = 1;
)");
    succeed(R"(cp "$source/tests/verification/cases/full_tensor.toml" .; gmsh -2 square.geo
seamflow full_tensor.toml --set ratio=1000 --no-fields -o out)");
    EXPECT_LT(reading(outcome("out"), "errors.porous_pressure"), 1e-3);
}

// Only the lowest rows are thin and irregular, so some ranks see nothing wrong.
TEST_F(MeshProgram, CutsAllCellsOnAllRanksForOneThinLayer) {
    MeshData mesh = lattice(CellShape::quadrilateral, 24, 0.25);
    for (Vec3& point : mesh.points) {
        point[1] = std::max(point[1] / 100, 3 * (point[1] - 0.25));
    }
    write("square.msh", as_gmsh(mesh));
    const Process process = succeed(R"(cp "$source/tests/verification/cases/full_tensor.toml" .
seamflow full_tensor.toml --set ratio=1 -o 1 -q; mpirun -np 3 seamflow full_tensor.toml --set ratio=1 -o 3)");
    EXPECT_THAT(process.errors, HasSubstr("cut into triangles"));
    expect_same_results("3", "1", 1e-7);
}

TEST_F(MeshProgram, ConvergesOnPolygonsWithWallsAndInactiveCells) {
    write_bed(brick_wall(8, 0));
    succeed("seamflow converge bed.toml --levels 3 -o out");
    const auto drained = [&](int level) {
        return reading(outcome(fmt::format("out/levels/{}", level + 1)), "drained");
    };
    EXPECT_LT(std::abs(drained(2) - drained(1)), 0.7 * std::abs(drained(1) - drained(0)));
}

// Its Darcy velocities are coupled to no pressure, and are no regions of their own.
TEST_F(MeshProgram, ASingleClosedCellWithDragIsConnected) {
    write("cell.msh", as_gmsh(lattice(CellShape::quadrilateral, 1)));
    write("cell.toml",
          "fluid.model = 'water'\nporous = { mesh = 'cell.msh', permeability = 1e-9, forchheimer = 0.1 }");
    EXPECT_THAT(succeed("seamflow check cell.toml").out, HasSubstr("The domain is closed"));
}

TEST_F(MeshProgram, CheckCountsOnlyWhatTheFreeFlowCoversAsInterface) {
    write("bed.msh", as_gmsh(lattice(CellShape::quadrilateral, 1)));
    write("bed.toml",
          "fluid.model = 'water'\nfree_flow = { min = [0, 1], max = [0.25, 2], cells = [4, 4] }\n"
          "porous = { mesh = 'bed.msh', permeability = 1e-9, boundary.ymin.pressure = 0 }");
    for (const std::string scheme : {"mpfa", "tpfa", "nltpfa"}) {
        EXPECT_THAT(succeed("seamflow check bed.toml --porous-scheme " + scheme).out,
                    HasSubstr("no flow on 2.75 m\nInterface: 0.25 m\n"));
    }
}

}  // namespace

}  // namespace seamflow
