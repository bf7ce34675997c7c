#include <regex>

#include "seamflow/base/checksum.hpp"
#include "seamflow/base/errors.hpp"
#include "seamflow/base/input_file.hpp"
#include "seamflow/case/raster.hpp"
#include "seamflow/mesh/gmsh_reader.hpp"
#include "seamflow/mesh/mesh.hpp"
#include "seamflow/mesh/vtk/vtk_reader.hpp"
#include "seamflow/mesh/vtk/vtu_writer.hpp"
#include "seamflow/results/files/checkpoint.hpp"
#include "seamflow/results/files/result_folder.hpp"
#include "support/meshes.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

using Files = CaseTest;
using testing::ElementsAre;

TEST(Text, IsDecodedFromWhatWindowsSaves) {
    using namespace std::string_literals;
    for (const std::string& bytes : {"é=1"s, "\xEF\xBB\xBFé=1"s, "\xE9=1"s, "\xFF\xFE\xE9\0=\0"s + "1\0"s,
                                     "\xFE\xFF\0\xE9\0=\0"s + "1"}) {
        EXPECT_EQ(decode_text(bytes, "file"), "é=1");
    }
    EXPECT_EQ(decode_text("a\rb\r", "file"), "a\nb\n");
    EXPECT_THAT(input_error_of([] { decode_text("PK\3\4\0\0"s, "file"); }), HasSubstr("not a text file"));
}

TEST_F(Files, RastersReadAlikeHoweverTheyAreSaved) {
    for (const char* text : {"1.5 2 2 3e-9", "k in mD\r\n1.5\t2 \r\n\r\n2\t3.0D-9\r\n", "1,5;2\n2;3e-9\n",
                             "1.5,2\n2,3e-9", "# by rows\n1.5 2*2 3e-9\n"}) {
        EXPECT_THAT(parse_raster(text, "k.txt", {2, 2, 1}, log), ElementsAre(1.5, 2, 2, 3e-9)) << text;
    }
    EXPECT_THAT(input_error_of([&] {
                    parse_raster("1 2 3", "k.txt", {2, 2, 1}, log);
                }),
                HasSubstr("has 3 values"));
    EXPECT_THAT(input_error_of([&] {
                    parse_raster("1 2\n3 x", "k.txt", {2, 2, 1}, log);
                }),
                HasSubstr("k.txt:2"));
    EXPECT_THAT(input_error_of([&] {
                    parse_raster("99999999999999*1", "k.txt", {2, 2, 1}, log);
                }),
                HasSubstr("asks for 4"));
}

// Two layers in series: the flux is the pressure drop over the sum of their resistances.
TEST_F(Files, EverySourceOfMaterialGivesTheSameLayers) {
    MeshData mesh = lattice(CellShape::quadrilateral, 4);
    for (Index cell = 0; cell < mesh.cells(); ++cell) {
        mesh.fields["K"].values.push_back(mesh.mean_corner(cell)[0] < 0.5 ? 1 : 4);
    }
    write("bed.vtu", format_vtu(mesh));
    write("k.txt", "1000 4000\n1000 4000\n");
    write("flipped.txt", "4 1");
    const auto file = case_file(R"(fluid = { density = 1, viscosity = 9.869233e-13 }
porous = { mesh = "bed.vtu", boundary = { xmin = { pressure = 1 }, xmax = { pressure = 0 } } }
monitor.flux.plane_flux = { min = [0.3, 0], max = [0.3, 1] })");
    for (const Settings& material : std::vector<Settings>{
             {"porous.permeability={field='K', unit='D'}"},
             {"porous.permeability={file='k.txt', cells=[2, 2], unit='mD'}"},
             {"porous.permeability={file='flipped.txt', cells=[2, 1], unit='D', flip=['x']}"},
             {"porous.permeability='9.869233e-13*(x < 0.5 ? 1 : 4)'"},
             {"porous.permeability=9.869233e-13",
              "porous.region.sand={min=[0.5, 0], max=[1, 1], permeability={value=4, unit='D'}}"}}) {
        EXPECT_CLOSE(solve(file, material)["flux"], 1 / (0.5 + 0.5 / 4), 1e-9) << material.back();
    }
}

TEST_F(Files, GmshTagsMayBeSparseAndCellsClockwise) {
    const MeshData data = parse_gmsh(
        "$MeshFormat\r\n2.2 0 8\r\n$EndMeshFormat\r\n$Nodes\r\n5\r\n90 0 1 0\r\n7 0 0 0\r\n3 9 9 "
        "0\r\n4000000000 1 1 0\r\n12 1 0 0\r\n$EndNodes\r\n"
        "$Elements\r\n2\r\n8 2 0 7 90 4000000000\r\n5 2 0 7 12 4000000000\r\n$EndElements\r\n",
        "a.msh", log);
    const Mesh mesh(data, data.cells());
    EXPECT_DOUBLE_EQ(mesh.volume(0) + mesh.volume(1), 1);
    EXPECT_EQ(mesh.boundary_faces().size(), 4U);
}

TEST_F(Files, BrokenMeshesAreRefusedWithTheirPlace) {
    const auto error_in = [&](const std::string& text) {
        return input_error_of([&] {
            const MeshData data = parse_gmsh(text, "a.msh", log);
            const Mesh mesh(data, data.cells());
        });
    };
    const std::string header = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n";
    EXPECT_THAT(error_in(header + "4000000000\n1 0 0 0\n"), HasSubstr("a.msh"));
    MeshData folded = lattice(CellShape::triangle, 2);
    folded.points[4] = {1.2, 0.4};
    EXPECT_THAT(error_in(as_gmsh(folded)), HasSubstr("a.msh: cell"));
    const std::string whole = as_gmsh(lattice(CellShape::triangle, 2));
    for (std::size_t length = 0; length + 14 < whole.size(); ++length) {
        ASSERT_NE(error_in(whole.substr(0, length)), "") << length;
    }
}

TEST_F(Files, FieldFilesReadBackWithTheSolution) {
    const Solved run = solve(example("obstacle"),
                             {"n=10", "monitor.p={pressure=[0.0125, 0.0125]}",
                              "species.salt={diffusivity=1e-5, boundary.xmin.value=3}"},
                             true);
    const auto mesh_of = [&](const std::string& part) {
        return parse_vtk(read("out/fields/" + part + "_0000.vtu"), part, log);
    };
    const MeshData free_flow = mesh_of("free_flow");
    const MeshData porous = mesh_of("porous");
    EXPECT_EQ(free_flow.cells(), 300 - 80);
    EXPECT_EQ(porous.cells(), 20);
    EXPECT_CLOSE(free_flow.fields.at("pressure").values.front(), run["p"], 1e-12);
    EXPECT_EQ(free_flow.fields.at("velocity").components, 3);
    EXPECT_CLOSE(porous.fields.at("permeability").values[1], -0.495e-6, 1e-12);
    EXPECT_THAT(porous.fields.at("salt").values, testing::Each(testing::DoubleNear(3, 1e-7)));
    EXPECT_THAT(read("out/fields/interface_0000.vtu"), HasSubstr(R"(type="Float64" Name="mass_flux")"));
    EXPECT_THAT(read("out/solution.pvd"), HasSubstr("fields/interface_0000.vtu"));
}

TEST(Checksum, IsCrc32) {
    EXPECT_EQ(checksum("123456789"), 0xCBF43926U);
}

TEST(Checkpoints, ReadBackAndNoticeAnyDamage) {
    const Checkpoint original{{{"time.step", "1"}},
                              {{3, 11}},
                              {{{2.5, {{0.1, -7}}}}, 4, 0.5, {1, 0}},
                              {{{"time", "s", {2.5}}}, "<DataSet/>", 1},
                              8,
                              9};
    const std::string bytes = format_checkpoint(original);
    EXPECT_EQ(format_checkpoint(parse_checkpoint(bytes, "file")), bytes);
    for (std::size_t position = 0; position < bytes.size(); ++position) {
        std::string damaged = bytes;
        damaged[position] ^= 4;
        ASSERT_NE(input_error_of([&] { parse_checkpoint(damaged, "file"); }), "");
        ASSERT_NE(input_error_of([&] { parse_checkpoint(bytes.substr(0, position), "file"); }), "");
    }
    EXPECT_THAT(input_error_of([&] { parse_checkpoint(std::string(bytes).replace(8, 1, "\2"), "file"); }),
                HasSubstr("format 2"));
}

TEST_F(Files, AResultFolderHasOneWriterAndLeavesStrangersAlone) {
    write("out/notes.txt", "mine");
    write("out/monitors.csv", "mine too");
    {
        ResultFolder folder(path() / "out", false);
        EXPECT_THROW(ResultFolder(path() / "out", false), OutputError);
        EXPECT_THROW(folder.write("monitors.csv", "theirs"), OutputError);
        folder.write("a.txt", "first");
        folder.mark_finished();
    }
    ResultFolder again(path() / "out", false);
    EXPECT_FALSE(has("out/a.txt"));
    EXPECT_EQ(read("out/previous/a.txt"), "first");
    again.mark_finished();
    EXPECT_FALSE(has("out/previous"));
    EXPECT_EQ(read("out/notes.txt") + read("out/monitors.csv"), "minemine too");
}

TEST_F(Files, ALinkToAnotherDiskStays) {
    write("scratch/other", "");
    write("out/notes.txt", "");
    std::filesystem::create_directory_symlink(path() / "scratch", path() / "out/fields");
    for (int run = 0; run < 2; ++run) {
        ResultFolder(path() / "out", false).write("fields/a.vtu", "data");
    }
    EXPECT_TRUE(std::filesystem::is_symlink(path() / "out/fields"));
    EXPECT_EQ(read("scratch/a.vtu"), "data");
}

TEST(Tables, KeepTextAsText) {
    EXPECT_EQ(to_csv(Table{{"a", "b"}, {{"=SUM(A1)", "-1e-3"}, {"x,\"y\"", "@z"}}}),
              "a,b\n'=SUM(A1),-1e-3\n\"x,\"\"y\"\"\",'@z\n");
}

}  // namespace

}  // namespace seamflow
