#include "support/shell.hpp"

namespace seamflow {
namespace {

class Restart : public ProgramTest {
protected:
    /// Adaptive BDF2 with a species needs all that a checkpoint holds.
    const std::string jet =
        R"(seamflow "$cases/jet.toml" --set n=10 --set 'time={end=60, step=0.1, adaptive=true, tolerance=2e-4, scheme="bdf2", outputs=[1, 20], checkpoint_interval=0}' )"
        R"(--set 'species.c={diffusivity=1e-4, boundary.xmin.value=1}' --set 'monitor.c={species="c", at=[0.1, 0.1]}' )";

    /// Returns the exit status of a run that gets the signal soon after its first checkpoint.
    int stop_with(const std::string& signal, const std::string& folder, const std::string& flags = "") const {
        return run(fmt::format("set -m; {0} -o {1} &\nuntil [ -e {1}/checkpoint.bin ] || ! kill -0 $!; do "
                               "sleep 0.01; done; kill -{2} $!; wait $!",
                               jet + flags, folder, signal))
            .status;
    }

    void expect_uninterrupted(const std::string& folder) const {
        for (const char* name : {"time", "gap", "c"}) {
            const std::vector<double> expected = column("whole/monitors.csv", name);
            EXPECT_THAT(column(folder + "/monitors.csv", name),
                        testing::Pointwise(testing::DoubleNear(1e-5 * expected.back()), expected))
                << folder << ": " << name;
        }
        expect_same_results(folder, "whole", 1e-7);
    }
};

TEST_F(Restart, GivesTheUninterruptedRunAfterAnySignal) {
    succeed(jet + "-o whole");
    for (const auto& [signal, status] :
         std::map<std::string, int>{{"INT", 130}, {"TERM", 143}, {"KILL", 137}}) {
        EXPECT_EQ(stop_with(signal, signal), status);
        EXPECT_THAT(read(signal + "/summary.json"), HasSubstr(signal == "KILL" ? "running" : "interrupted"));
        EXPECT_THAT(succeed(fmt::format("{} --resume -o {}", jet, signal)).errors, HasSubstr("Resuming"));
        expect_uninterrupted(signal);
        EXPECT_EQ(read(signal + "/solution.pvd"), read("whole/solution.pvd"));
    }
}

TEST_F(Restart, RanksThatTheProgramStartsEndAsOneProcessDoes) {
    EXPECT_EQ(stop_with("INT", "out", "--ranks 2"), 130);
    EXPECT_THAT(read("out/summary.json"), HasSubstr("SIGINT"));
    EXPECT_EQ(stop_with("TERM", "other", "--ranks 2"), 143);
    EXPECT_THAT(succeed(jet + "--ranks=2 --resume -o out").errors, HasSubstr("Resuming"));
    EXPECT_THAT(read("out/summary.json"), HasSubstr("\"ranks\": 2"));
    succeed(jet + "--ranks auto -o whole");
    expect_uninterrupted("out");

    const Process refused = run(jet + "--ranks 2 --set n=-1");
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.errors, Not(HasSubstr("mpirun")));
    EXPECT_THAT(run(jet + "--ranks many").errors, HasSubstr("or auto"));
    EXPECT_THAT(run("mpirun -np 2 " + jet + "--ranks 3").errors, HasSubstr("either mpirun or --ranks"));
}

TEST_F(Restart, ExtendsTheEndOnOtherRanks) {
    succeed(jet + "-o whole");
    succeed("mpirun -np 3 " + jet + "--set time.end=1 -o parts; mpirun -np 2 " + jet +
            "--set time.end=20 -o parts --resume;" + jet + "-o parts --resume");
    expect_uninterrupted("parts");
    succeed(jet + "-o parts --resume");  // nothing is left to do
    expect_uninterrupted("parts");
    EXPECT_LT(outcome("parts").mass_balance, 1e-8);
}

TEST_F(Restart, RefusesAChangedCaseOrADamagedFileAndLosesNothing) {
    succeed(jet + "--set time.end=1 -o out");
    const Process changed = run(jet + "--set beta=10 -o out --resume");
    EXPECT_EQ(changed.status, 2);
    EXPECT_THAT(changed.errors, HasSubstr("parameters.beta was 100 and is 10"));
    const Process damaged = run("truncate -s -1 out/checkpoint.bin;" + jet + "-o out --resume");
    EXPECT_EQ(damaged.status, 2);
    EXPECT_THAT(damaged.errors, HasSubstr("damaged"));
    EXPECT_TRUE(outcome("out").has_converged);
}

TEST_F(Restart, SurvivesAForgottenResume) {
    stop_with("TERM", "out");
    EXPECT_EQ(run(jet + "-o out --set solver.max_iterations=1 --set solver.tolerance=1e-14").status, 3);
    EXPECT_THAT(succeed(jet + "--set time.end=60 -o out/interrupted --resume").errors, HasSubstr("Resuming"));
}

TEST_F(Restart, GoesOnWithSpeciesThatActOnTheFlow) {
    succeed(
        R"~(options=("$cases/cavity.toml" --set n=4 --set 'species.rust={mobile=false, porous_source="speed"}' --set 'porous.permeability_factor="1/(1 + 1e3*rust)"')
seamflow "${options[@]}" --set 'time={end=80, step=10, scheme="bdf2"}' -o whole
seamflow "${options[@]}" --set 'time={end=40, step=10, scheme="bdf2"}' -o parts
mpirun -np 2 seamflow "${options[@]}" --set 'time={end=80, step=10, scheme="bdf2"}' -o parts --resume)~");
    expect_same_results("parts", "whole", 1e-7);
}

TEST_F(Restart, GoesOnFromAJumpInTheDataOfAHeldFlow) {
    succeed(
        R"~(options=("$cases/brick.toml" --set n=4 --set 'free_flow.boundary.xmin.velocity=["t < 900 ? 2 : 3 + t/4000", 0]')
steps='step=500, scheme="bdf2", steady_flow=true, outputs=[900, 2000]'
seamflow "${options[@]}" --set "time={end=3000, $steps}" -o whole
seamflow "${options[@]}" --set "time={end=900, $steps}" -o parts
mpirun -np 2 seamflow "${options[@]}" --set "time={end=2000, $steps}" -o parts --resume
seamflow "${options[@]}" --set "time={end=3000, $steps}" -o parts --resume)~");
    expect_same_results("parts", "whole", 1e-6);
}

// tests/compatibility holds what users may have stored with each format. Those files never change.
TEST_F(Restart, GoesOnFromTheFrozenCaseAndCheckpointOfFormat1) {
    const Process resumed = succeed(R"(cp -r "$source/tests/compatibility/format_1" frozen
seamflow frozen/case.toml -o whole; seamflow frozen/case.toml -o frozen/results --resume)");
    EXPECT_THAT(resumed.errors, HasSubstr("Resuming from t = 2 s"));
    EXPECT_THAT(resumed.errors, Not(HasSubstr("no effect")));
    EXPECT_THAT(resumed.errors, HasSubstr("Resuming from t = 2 s"));
    expect_same_results("frozen/results", "whole", 1e-7);
    EXPECT_EQ(column("frozen/results/monitors.csv", "time"), column("whole/monitors.csv", "time"));
}

}  // namespace

}  // namespace seamflow
