#include <sstream>

#include "seamflow/base/control_groups.hpp"
#include "seamflow/base/errors.hpp"
#include "seamflow/base/parallel/message_layout.hpp"
#include "seamflow/results/files/result_folder.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

using ControlGroups = CaseTest;

TEST_F(ControlGroups, MayHaveColonsAndLimitsAbove) {
    write("job:7/memory.max", "5000\n");
    write("job:7/step:0/memory.max", "max\n");
    std::istringstream groups("0::/job:7/step:0\n");
    EXPECT_EQ(cgroup_memory_limit(groups, path()), 5000);
}

TEST_F(ControlGroups, OfOtherControllersSetNoLimit) {
    write("memory/theirs/memory.limit_in_bytes", "10\n");
    write("memory/ours/memory.limit_in_bytes", "7000\n");
    std::istringstream groups("5:cpu,cpuacct:/theirs\n4:memory:/ours\n");
    EXPECT_EQ(cgroup_memory_limit(groups, path()), 7000);
}

TEST_F(ControlGroups, OfEitherVersionLimitTheCores) {
    write("job/cpu.max", "300000 100000\n");
    write("job/step/cpu.max", "max 100000\n");
    std::istringstream nested("0::/job/step\n");
    EXPECT_EQ(cgroup_cpu_limit(nested, path()), 3);
    for (const auto& [group, quota] : {std::pair{"cpu/job/", "125000"}, {"cpu/job/step/", "-1"}}) {
        write(std::string(group) + "cpu.cfs_quota_us", quota);
        write(std::string(group) + "cpu.cfs_period_us", "50000");
    }
    std::istringstream first_version("6:cpuset:/other\n5:cpu,cpuacct:/job/step\n");
    EXPECT_EQ(cgroup_cpu_limit(first_version, path()), 2.5);
}

TEST(Failures, ALibrarysLackOfMemoryIsNoFaultOfOurs) {
    EXPECT_EQ(describe_failure(std::runtime_error("Kokkos failed to allocate memory for label x")).status,
              ExitStatus::bad_input);
    EXPECT_EQ(describe_failure(std::system_error(ENOMEM, std::generic_category(), "fork")).status,
              ExitStatus::bad_input);
    EXPECT_EQ(describe_failure(std::runtime_error("other")).status, ExitStatus::internal_error);
}

TEST(Messages, BeyondTwoGibibytesAreCountedInLargerUnits) {
    EXPECT_THAT(MessageLayout({8, 0, 16}).starts, testing::ElementsAre(0, 8, 8));
    const MessageLayout large({8'000'000'000, 8'000'000'000});
    EXPECT_EQ(large.unit, 8);
    EXPECT_EQ(large.bytes, 16'000'000'000);
    EXPECT_THAT(large.starts, testing::ElementsAre(0, 1'000'000'000));
    EXPECT_THAT(large.lengths, testing::Each(1'000'000'000));
    EXPECT_THAT(input_error_of([] { return MessageLayout({3'000'000'001}); }), HasSubstr("3000000001 bytes"));
}

using SharedFolder = CaseTest;

TEST_F(SharedFolder, ANameThatWasNeverWrittenStaysAStrangers) {
    ResultFolder(path(), false).claim("speed.png");
    write("speed.png", "mine");
    ResultFolder(path(), false).mark_finished();
    EXPECT_EQ(read("speed.png"), "mine");
}

TEST_F(SharedFolder, AFileThatComesDuringTheRunIsNotReplaced) {
    ResultFolder folder(path(), false);
    folder.claim("speed.png");
    write("speed.png", "mine");
    EXPECT_THROW(folder.write("speed.png", "theirs"), OutputError);
    EXPECT_EQ(read("speed.png"), "mine");
}

TEST_F(SharedFolder, AResumedRunGivesUpWhatItRemoves) {
    ResultFolder(path(), false).write("charts/a.svg", "theirs");
    ResultFolder(path(), true).mark_finished();
    write("charts/a.svg", "mine");
    ResultFolder(path(), false).mark_finished();
    EXPECT_EQ(read("charts/a.svg"), "mine");
}

TEST_F(SharedFolder, ASweepOfTheFirstReleaseIsKnownAsOne) {
    write(".seamflow", "# The files that Seamflow wrote here.\nreport.html\nsweep.csv\n# finished\n");
    write("report.html", "report");
    write("sweep.csv", "table");
    {
        ResultFolder run(path(), false);
        run.write("report.html", "run");
        run.mark_finished();
    }
    EXPECT_EQ(read("sweep.csv") + read("sweep_report.html"), "tablereport");
    const ResultFolder sweep(path(), false, "sweep");
    EXPECT_EQ(read("previous_sweep/sweep.csv"), "table");
    EXPECT_EQ(read("report.html"), "run");
}

TEST_F(SharedFolder, AnInterruptedRunThatWasFinishedElsewhereStays) {
    ResultFolder(path(), false).write("checkpoint.bin", "state");
    ResultFolder second(path(), false);
    ResultFolder(path() / "interrupted", true).mark_finished();
    second.mark_finished();
    EXPECT_EQ(read("interrupted/checkpoint.bin"), "state");
}

}  // namespace

}  // namespace seamflow
