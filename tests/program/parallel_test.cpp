#include "seamflow/mesh/vtk/vtk_reader.hpp"
#include "support/shell.hpp"

namespace seamflow {
namespace {

class Ranks : public ProgramTest {
protected:
    void expect_serial_results(const std::string& arguments) {
        succeed("seamflow " + arguments + " --no-fields -o 1; for n in 2 3; do mpirun -np $n seamflow " +
                arguments + " --no-fields -o $n; done");
        expect_same_results("2", "1", 1e-7);
        expect_same_results("3", "1", 1e-7);
    }
};

TEST_F(Ranks, AgreeOnTriangles) {
    expect_serial_results(R"("$cases/riverbed.toml" --set n=15)");
}

TEST_F(Ranks, AgreeWhereSomeOwnNoMedium) {
    expect_serial_results(R"("$cases/jet.toml" --set n=10 --set time.end=1  --set porous.forchheimer=0.5)");
}

TEST_F(Ranks, AgreeOnASpeciesIn3d) {
    expect_serial_results(R"("$cases/fuel_cell.toml" --set n=4 --set u=0.3)");
}

TEST_F(Ranks, AgreeOnATransientSpeciesWithDispersion) {
    expect_serial_results(
        R"("$cases/dye.toml" --set n=8 --set u=0.003 --set time.end=40 --set monitor.in_stream.at=[0.1,0.02])");
}

TEST_F(Ranks, AgreeOnBuoyancyAndMonitors) {
    expect_serial_results(
        R"("$cases/cavity.toml" --set n=8 --set dT=0.1 --set monitor.push.force=interface)");
    EXPECT_EQ(column("3/hot_wall.csv", "y"), column("1/hot_wall.csv", "y"));
}

TEST_F(Ranks, AgreeOnLawsOnTheBoundary) {
    expect_serial_results(R"("$cases/membrane.toml" --set n=8 --set species.salt.convection=upwind)");
    expect_serial_results(
        R"("$cases/heat_sink.toml" --set n=8 --set u=0.1 --set q=1e3 --set species.T.convection=upwind)");
}

TEST_F(Ranks, AgreeWithTheNonlinearScheme) {
    for (const std::string arguments :
         {R"("$cases/riverbed.toml" --set n=15)", R"("$cases/fuel_cell.toml" --set n=4 --set u=0.3)",
          R"("$source/tests/verification/cases/plume.toml")"}) {
        expect_serial_results(arguments + " --porous-scheme=nltpfa");
    }
}

TEST_F(Ranks, AgreeOnAMeshWithACurvedInterface) {
    expect_serial_results(
        R"("$cases/bundle.toml" --set u=1e-3 --set 'species.c={diffusivity=1e-6, porous_source=1, boundary.xmin.value=0}')");
}

TEST_F(Ranks, AgreeOnAZoneOfDrag) {
    expect_serial_results(
        R"("$cases/bundle.toml" --set u=1e-3 --set 'free_flow.force=["x > 0.01 ? -1e3*vx : 0", "-1e3*vy"]')");
}

TEST_F(Ranks, AgreeOnAWarpWithPeriodicSides) {
    expect_serial_results(
        R"("$cases/dunes.toml" --set n=8 --porous-scheme=nltpfa --set interface.slip=beavers_joseph --set 'species.c={diffusivity=1e-7, porous_source=1, boundary.ymax.value=0}')");
}

TEST_F(Ranks, AgreeOnTetrahedra) {
    expect_serial_results(R"("$cases/strainer.toml")");
}

TEST_F(Ranks, ResumeAMeshedFlowOnOtherRanks) {
    succeed(R"(options=("$cases/bundle.toml" --set 'time={end=2, step=0.5, scheme="bdf2"}')
seamflow "${options[@]}" -o whole
seamflow "${options[@]}" --set time.end=1 -o parts
mpirun -np 2 seamflow "${options[@]}" --resume -o parts)");
    expect_same_results("parts", "whole", 1e-6);
    EXPECT_TRUE(has("parts/speed.png"));
}

TEST_F(Ranks, AgreeOnTurbulence) {
    expect_serial_results(
        R"("$cases/windbreak.toml" --set n=4 --set 'species.c={diffusivity=2e-5, porous_source=1, boundary.xmin.value=0}')");
    expect_serial_results(R"("$cases/stream.toml" --set n=8 --set time.end=600)");
}

TEST_F(Ranks, ResumeATurbulentFlowOnOtherRanks) {
    succeed(R"(options=("$cases/windbreak.toml" --set n=4 --set 'time={end=2, step=0.5, scheme="bdf2"}')
seamflow "${options[@]}" -o whole
seamflow "${options[@]}" --set time.end=1 -o parts
mpirun -np 2 seamflow "${options[@]}" --resume -o parts)");
    expect_same_results("parts", "whole", 1e-6);
    EXPECT_TRUE(has("parts/eddy_viscosity.png"));
}

TEST_F(Ranks, AgreeOnDrying) {
    expect_serial_results(
        R"("$cases/soil_box.toml" --set n=6 --set porous.scheme=mpfa --set 'time={end=2e4, step=1e4, steady_flow=true}' --set 'species.salt={phase="water", diffusivity=1e-9, initial=300, solubility=317}')");
}

TEST_F(Ranks, ResumeADryingOnOtherRanks) {
    succeed(
        R"(options=("$cases/brick.toml" --set n=4 --set 'time={end=4000, step=1000, scheme="bdf2", steady_flow=true}')
seamflow "${options[@]}" -o whole
seamflow "${options[@]}" --set time.end=2000 -o parts
mpirun -np 2 seamflow "${options[@]}" --resume -o parts)");
    expect_same_results("parts", "whole", 1e-6);
    EXPECT_TRUE(has("parts/saturation.png"));
}

TEST_F(Ranks, EachWriteTheirPieceOfTheFields) {
    succeed(R"(mpirun -np 2 seamflow "$cases/obstacle.toml" --set n=10 -o out)");
    std::ostringstream messages;
    Log log(messages, Log::Level::silent);
    const auto cells_in = [&](const std::string& piece) {
        return parse_vtk(read("out/fields/free_flow_0000_" + piece), piece, log).cells();
    };
    EXPECT_EQ(cells_in("rank0.vtu") + cells_in("rank1.vtu"), 300 - 80);
    EXPECT_THAT(read("out/solution.pvd"), HasSubstr("free_flow_0000.pvtu"));
    EXPECT_THAT(read("out/fields/free_flow_0000.pvtu"), HasSubstr("free_flow_0000_rank1.vtu"));
    EXPECT_TRUE(has("out/speed.png"));
}

TEST_F(Ranks, AllEndWithOneMessageIfOneFails) {
    for (const std::string mistake :
         {"porous.porosity=2", "'free_flow.mass_source=x > 0.74 ? sqrt(-1) : 0'"}) {
        const Process process =
            run(R"(timeout 100 mpirun -np 3 seamflow "$cases/obstacle.toml" --set n=20 --set )" + mistake);
        EXPECT_EQ(process.status, 2);
        EXPECT_NE(process.errors.find("error: "), std::string::npos);
        EXPECT_EQ(process.errors.find("error: "), process.errors.rfind("error: ")) << process.errors;
    }
}

TEST_F(Ranks, AnyOneRecordsItsFailureInTheSummary) {
    const Process process = run(
        R"(timeout 100 mpirun -np 2 seamflow "$cases/obstacle.toml" --set n=20 --set 'time={end=2, step=1}' --set 'free_flow.mass_source=x > 0.74 && t > 1.5 ? sqrt(-1) : 0' -o out)");
    EXPECT_EQ(process.status, 2);
    EXPECT_THAT(read("out/summary.json"), HasSubstr(R"("status": "failed")"));
}

}  // namespace

}  // namespace seamflow
