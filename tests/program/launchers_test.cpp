// The environments that Slurm and the launchers of MPI leave to a process.
#include "support/shell.hpp"

namespace seamflow {
namespace {

class Launchers : public ProgramTest {
protected:
    const std::string options = R"( "$cases/channel.toml" --set n=4 --no-fields )";

    void expect_all_ways_to_work(const std::string& prefix) const {
        succeed(
            fmt::format("{0} seamflow run{1}-o one\n{0} seamflow run{1}--ranks 2 -o two\n"
                        "{0} seamflow sweep{1}--vary u=1e-3,2e-3 --jobs 2 -o sweep",
                        prefix, options));
        expect_same_results("two", "one", 1e-5);
        EXPECT_THAT(read("two/summary.json"), HasSubstr("\"ranks\": 2"));
        EXPECT_THAT(words("sweep/sweep.csv", "status"), testing::ElementsAre("converged", "converged"));
    }
};

TEST_F(Launchers, ASlurmStepOfOneTaskIsALoneProcess) {
    const std::string step = "SLURM_JOBID=7 SLURM_NODELIST=localhost SLURM_STEP_ID=0 SLURM_STEP_NUM_TASKS=1 ";
    expect_all_ways_to_work(step);
    expect_all_ways_to_work(step + "PMIX_RANK=0 PMIX_NAMESPACE=slurm.pmix.7.0");
}

TEST_F(Launchers, MpirunOfOneRankIsALoneProcess) {
    expect_all_ways_to_work("mpirun -np 1");
    EXPECT_THAT(succeed("mpirun -np 1 --bind-to core seamflow run" + options + "--ranks auto").errors,
                HasSubstr("only one core"));
}

TEST_F(Launchers, RanksIgnoresAnotherMpirunOnThePath) {
    write("other/mpirun", "#!/bin/sh\nexit 9\n");
    succeed(R"(chmod +x other/mpirun; PATH="$PWD/other:$PATH" seamflow run)" + options + "--ranks 2 -o out");
    EXPECT_THAT(read("out/summary.json"), HasSubstr("\"ranks\": 2"));
}

TEST_F(Launchers, TheRanksOfAnotherMpiAreRefused) {
    const Process process = run("PMI_RANK=1 PMI_SIZE=2 seamflow run" + options + "-o out");
    EXPECT_EQ(process.status, 2);
    EXPECT_THAT(process.errors, HasSubstr("another MPI"));
    EXPECT_FALSE(has("out"));
}

}  // namespace

}  // namespace seamflow
