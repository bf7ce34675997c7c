#include <nlohmann/json.hpp>

#include "support/shell.hpp"

namespace seamflow {
namespace {

class Fitting : public ProgramTest {
protected:
    nlohmann::json found(const std::string& folder) const {
        return nlohmann::json::parse(read(folder + "/fit.json"));
    }
    double value(const std::string& folder, const std::string& name) const {
        return found(folder)["parameters"][name]["value"];
    }

    const std::string foam =
        R"(seamflow fit "$cases/foam.toml" --vary k=1e-10:1e-5 --vary c=0.01:2 --data "$cases/foam.csv")";
};

TEST_F(Fitting, FindsWhatTheExamplesDataWereMadeWithInAnyNumberOfJobs) {
    succeed(foam + " -o one; " + foam +
            " --jobs 2 -o two; seamflow one/fitted.toml --set u=3 --no-fields -o check");
    for (const auto& [name, truth] : {std::pair{"k", 1.2e-7}, {"c", 0.085}}) {
        EXPECT_NEAR(value("one", name), truth,
                    2 * found("one")["parameters"][name]["uncertainty"].get<double>());
        EXPECT_CLOSE(value("two", name), value("one", name), 1e-9);
    }
    EXPECT_CLOSE(reading(outcome("check"), "drop"), column("one/residuals.csv", "model").back(), 1e-7);
    EXPECT_THAT(read("one/report.html"), HasSubstr("drop: data less model"));
}

// c = start exp(-rate t), at two starts, and at times between the steps.
TEST_F(Fitting, TakesTimeSeriesOfSeveralExperiments) {
    write("decay.toml", R"(parameters = {start = 1}
fluid = {density = 1, viscosity = 1}
porous = {boxes = [{min = [0, 0], max = [1, 1], cells = [2, 2]}], permeability = 1, porosity = 0.5, boundary.xmin.pressure = 0}
species.c = {diffusivity = 1, decay = 0.1, initial = "start"}
time = {end = 2, step = 1e-3, adaptive = true, tolerance = 1e-6, scheme = "bdf2"}
monitor.left = {mean = "c"})");
    std::string data = "start,time,left\n";
    for (const double time : {0.0, 0.33, 0.71, 1.9}) {
        data += fmt::format("1,{0},{1}\n3,{0},{2}\n", time, std::exp(-1.5 * time), 3 * std::exp(-1.5 * time));
    }
    write("lab.csv", data);
    succeed("seamflow fit decay.toml --vary species.c.decay=0:10 --data lab.csv -o out");
    EXPECT_CLOSE(value("out", "species.c.decay"), 1.5, 2e-4);
}

TEST_F(Fitting, SurvivesATrialThatFails) {
    succeed(foam + R"( --set 'porous.porosity="k > 1e-7 && k < 1.15e-7 ? -1 : 0.9"' -o out)");
    EXPECT_GE(found("out")["failed_trials"], 1);
    EXPECT_CLOSE(value("out", "k"), 1.2e-7, 0.05);
}

TEST_F(Fitting, EndsOnABoundOfZeroAndSaysWhatNoDatumFeels) {
    write("darcy.csv", "u,drop\n0,0\n0.5,4.53\n1,9.05\n2,18\n");
    write("still.csv", "u,drop\n0,0.1\n0,-0.1\n");
    const std::string fit = R"(seamflow fit "$cases/foam.toml" --set n=2 --vary k=1e-10:1e-5)";
    EXPECT_THAT(succeed(fit + " --vary c=0:2 --data darcy.csv -o out").errors,
                HasSubstr("c sits on its bound of 0"));
    EXPECT_CLOSE(value("out", "k"), 1e-7, 0.02);
    EXPECT_EQ(found("out")["failed_trials"], 0);
    EXPECT_THAT(succeed(fit + " --data still.csv").errors, HasSubstr("no datum changes with k"));
}

TEST_F(Fitting, GoesOnAfterASignal) {
    const Process stopped = run(
        foam +
        R"( --set n=16 -o out 2> log & until grep -q 'trial 2' log; do sleep 0.02; done; kill $!; wait $!)");
    EXPECT_EQ(stopped.status, 143);
    EXPECT_EQ(found("out")["status"], "interrupted");
    EXPECT_FALSE(found("out").contains("parameters"));
    succeed(foam + " --set n=16 -o out --resume");
    EXPECT_LE(found("out")["trials"], 3);
    EXPECT_CLOSE(value("out", "k"), 1.2e-7, 0.05);
}

TEST_F(Fitting, FailsAsItsCaseDoes) {
    const Process process = run(foam + R"~( --set n=2 --set 'monitor.drop={mean="sqrt(-1 - p*p)"}' -o out)~");
    EXPECT_EQ(process.status, 3);
    EXPECT_EQ(found("out")["status"], "failed");
    EXPECT_THAT(run("mpirun -np 2 " + foam).errors, HasSubstr("use --jobs"));
    EXPECT_THAT(run(foam + " --vary u=1,2").errors, HasSubstr("KEY=LOW:HIGH"));
}

TEST_F(Fitting, SensitivitiesAreTheSameOnRanks) {
    const std::string dunes = R"(seamflow sensitivity "$cases/dunes.toml" --set n=8 --of height,slope)";
    succeed(dunes + " -o one; " + dunes + " --ranks 3 -o three");
    for (const std::size_t row : {0, 1}) {
        EXPECT_CLOSE(column("three/sensitivity.csv", "derivative")[row],
                     column("one/sensitivity.csv", "derivative")[row], 1e-5);
    }
    EXPECT_THAT(run(dunes + " --ranks 2 --map discharge").errors, HasSubstr("a map is made on one rank"));
}

}  // namespace

}  // namespace seamflow
