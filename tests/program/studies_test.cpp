#include "support/shell.hpp"

namespace seamflow {
namespace {

using Study = ProgramTest;
using testing::ElementsAre;

TEST_F(Study, ASweepEqualsItsSingleRuns) {
    succeed(
        R"(seamflow sweep "$cases/obstacle.toml" --set n=10 --vary porous.scheme=tpfa,mpfa --vary angle=-30:30:3 --jobs 2 -o sweep
seamflow "$cases/obstacle.toml" --set n=10 --set angle=30 --no-fields -o single)");
    EXPECT_THAT(column("sweep/sweep.csv", "angle"), ElementsAre(-30, 0, 30, -30, 0, 30));
    EXPECT_CLOSE(column("sweep/sweep.csv", "front").back(), reading(outcome("single"), "front"), 1e-12);
    EXPECT_THAT(read("sweep/report.html"), HasSubstr("porous.scheme = tpfa"));
    EXPECT_THAT(read("sweep/report.html"), HasSubstr("data:image/png"));
}

TEST_F(Study, AFailedPointIsRecordedAndResumeRunsOnlyThat) {
    write("points.csv", "k;angle\r\n1e-6;22,5\r\n-1e-6;0\r\n1e-7;45\r\n");
    const std::string sweep =
        R"(seamflow sweep "$cases/obstacle.toml" --set n=10 --points points.csv -o out --no-fields)";
    EXPECT_EQ(run(sweep).status, 2);
    EXPECT_THAT(words("out/sweep.csv", "status"), ElementsAre("converged", "failed", "converged"));
    EXPECT_EQ(words("out/sweep.csv", "gap")[1], "");
    EXPECT_THAT(read("out/sweep.csv"), HasSubstr("permeability"));
    const std::string first = read("out/points/0001/summary.json");
    const double third = reading(outcome("out/points/0003"), "front");
    write("points.csv", "k;angle\r\n1e-6;22,5\r\n1e-6;0\r\n1e-7;-45\r\n");
    succeed(sweep + " --resume");
    EXPECT_EQ(read("out/points/0001/summary.json"), first);
    EXPECT_GT(column("out/sweep.csv", "front").back(), 2 * third);
}

TEST_F(Study, AFinishedSweepStaysWholeUntilAnotherIsFinished) {
    const std::string sweep = R"(seamflow sweep "$cases/channel.toml" --set n=4 --no-fields -o out --vary )";
    succeed(sweep + "k=1e-7,2e-7,3e-7");
    const std::string table = read("out/sweep.csv");
    const std::string first = read("out/points/0001/summary.json");
    EXPECT_THAT(run(sweep + "k=4e-7,-1").errors, HasSubstr("out/previous_sweep"));
    EXPECT_FALSE(outcome("out/points/0002").has_converged || has("out/points/0003"));
    EXPECT_EQ(run(sweep + "k=-1,-2").status, 2);
    EXPECT_THAT(words("out/interrupted_sweep/sweep.csv", "status"), ElementsAre("converged", "failed"));
    EXPECT_TRUE(outcome("out/interrupted_sweep/points/0001").has_converged);
    EXPECT_EQ(read("out/previous_sweep/sweep.csv"), table);
    EXPECT_EQ(read("out/previous_sweep/points/0001/summary.json"), first);
    EXPECT_TRUE(outcome("out/previous_sweep/points/0003").has_converged);

    succeed(sweep + "k=5e-7,6e-7");
    EXPECT_FALSE(has("out/previous_sweep") || has("out/interrupted_sweep"));
    EXPECT_EQ(run(sweep + "k=7e-7,-1 --resume").status, 2);
    EXPECT_FALSE(outcome("out/points/0002").has_converged);
    EXPECT_THAT(read("out/previous_sweep/points/0001/case.toml"),
                testing::ContainsRegex("k = (5e-0?7|4.9999)"));
}

TEST_F(Study, ASweepLeavesAloneARunThatItDidNotMake) {
    const std::string channel = R"( "$cases/channel.toml" --set n=4 --no-fields -o out)";
    const std::string sweep = "; seamflow sweep" + channel + " --vary k=1e-7,2e-7";
    succeed("seamflow run" + channel + "/points/2019" + sweep + sweep);
    EXPECT_TRUE(outcome("out/points/2019").has_converged);
}

TEST_F(Study, AFailedConvergenceStudyKeepsTheLevelsOfTheLast) {
    const std::string study = R"(seamflow converge "$cases/channel.toml" --set n=4 --no-fields -o out)";
    succeed(study);
    const std::string finest = read("out/levels/3/summary.json");
    EXPECT_EQ(run(study + " --set monitor.flux.boundary_flux=nowhere").status, 2);
    EXPECT_EQ(read("out/previous_converge/levels/3/summary.json"), finest);
    EXPECT_FALSE(has("out/levels/3"));
}

TEST_F(Study, ASweepCarriesRemarksAndGivesEachColumnItsOwnName) {
    write("points.csv", ",U,physics.inertia,status\n0,1.0000001e-3,TRUE,old\n1,2e-3,False,new\n");
    succeed(
        R"(seamflow sweep "$cases/channel.toml" --set n=4 --points points.csv --vary k=1e-7,1e-8 --no-fields -o out \
--set 'monitor={"interface.into_porous"={pressure=[0, 0.02]}, seconds={pressure=[0, 0.02]}}')");
    EXPECT_THAT(words("out/sweep.csv", "remark.status"), ElementsAre("old", "old", "new", "new"));
    EXPECT_THAT(words("out/sweep.csv", "status"), testing::Each("converged"));
    EXPECT_EQ(column("out/sweep.csv", "monitor.interface.into_porous"),
              column("out/sweep.csv", "monitor.seconds"));
    EXPECT_NE(column("out/sweep.csv", "interface.into_porous"), column("out/sweep.csv", "monitor.seconds"));
    EXPECT_THAT(read("out/report.html"), HasSubstr("<td>0.0010000001</td>"));
}

TEST_F(Study, AResultThatOverflowsLeavesTheOthers) {
    const Process process = succeed(
        R"(seamflow sweep "$cases/channel.toml" --set n=4 --vary u=1e-3 --set exact.porous_pressure=1e200 -o out)");
    EXPECT_THAT(process.errors, HasSubstr("errors.porous_pressure is not a finite number"));
    EXPECT_THAT(words("out/sweep.csv", "errors.porous_pressure"), ElementsAre(""));
    EXPECT_GT(column("out/sweep.csv", "through_block").front(), 0);
}

TEST_F(Study, AMisspeltKeyStopsASweepAtOnce) {
    const Process process =
        run(R"(seamflow sweep "$cases/obstacle.toml" --vary porous.porosty=0.1,0.2 -o out)");
    EXPECT_EQ(process.status, 2);
    EXPECT_THAT(process.errors, HasSubstr("'porosity'"));
    EXPECT_FALSE(has("out"));
}

TEST_F(Study, ASweepOutlivesAWorkerAndStopsOnASignal) {
    const Process process =
        run(R"(seamflow sweep "$cases/obstacle.toml" --set n=40 --vary angle=0:90:500 --no-fields -o out &
await() { until [ -e "out/points/$1" ] || ! kill -0 $!; do sleep 0.01; done; }
await 0002; pkill -KILL -P $!; await 0008; kill -TERM $!; wait $!)");
    EXPECT_EQ(process.status, 143);
    const std::vector<std::string> statuses = words("out/sweep.csv", "status");
    EXPECT_EQ(std::ranges::count(statuses, "failed"), 1);
    EXPECT_GE(std::ranges::count(statuses, "converged"), 5);
    EXPECT_EQ(statuses.back(), "pending");
}

TEST_F(Study, ConvergeFindsTheExactFluxWithinItsUncertainty) {
    succeed(R"(seamflow converge "$cases/manufactured.toml" --set n=10 --no-fields -o out)");
    ASSERT_EQ(words("out/convergence.csv", "monitor").front(), "interface.into_porous");
    const double exact = 2 / std::acos(-1.0);
    EXPECT_NEAR(column("out/convergence.csv", "order").front(), 2, 0.3);
    EXPECT_NEAR(column("out/convergence.csv", "value").front(), exact,
                column("out/convergence.csv", "uncertainty").front());
    EXPECT_CLOSE(column("out/convergence.csv", "extrapolated").front(), exact, 5e-5);
}

TEST_F(Study, ConvergeSaysThatTheFrontHasNotConverged) {
    const Process process = succeed(
        R"(seamflow converge "$cases/obstacle.toml" --set n=20 --set angle=0 --porous-scheme=tpfa -o out)");
    const std::vector<std::string> verdicts = words("out/convergence.csv", "converged");
    EXPECT_EQ(verdicts.at(0), "false");
    EXPECT_EQ(verdicts.at(3), "true");
    EXPECT_THAT(process.out, HasSubstr("NOT converged"));
    EXPECT_THAT(read("out/report.html"), HasSubstr("Fields on the finest grid"));
}

TEST_F(Study, ThePythonExampleFindsItsPermeability) {
    succeed(
        R"~(seamflow init; k=$(PYTHONPATH="$source/apps/python" "$python" "$cases/study.py" | grep -o '[0-9.]*e-[0-9]*')
seamflow channel.toml --set n=20 --set k=$k --no-fields -o out)~");
    EXPECT_CLOSE(reading(outcome("out"), "through_block"), 0.05 * 998.2 * 1e-3 * 0.04, 0.03);
}

}  // namespace

}  // namespace seamflow
