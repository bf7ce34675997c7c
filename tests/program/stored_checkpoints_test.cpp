#include "support/shell.hpp"

namespace seamflow {
namespace {

class StoredCheckpoint : public ProgramTest {
protected:
    /// On one rank and on two, against a run from the start.
    void expect_to_resume(const std::string& frozen, const std::string& monitor) {
        const Process resumed = succeed(R"(cp -r "$source/tests/compatibility/)" + frozen + R"(" frozen
cp -r frozen/results parts; seamflow frozen/case.toml -o frozen/results --resume
mpirun -np 2 seamflow frozen/case.toml -o parts --resume; seamflow frozen/case.toml -o whole)");
        EXPECT_THAT(resumed.errors, HasSubstr("Resuming from t = "));
        for (const char* folder : {"frozen/results", "parts"}) {
            const std::string file = std::string(folder) + "/monitors.csv";
            EXPECT_EQ(column(file, "time"), column("whole/monitors.csv", "time"));
            EXPECT_CLOSE(column(file, monitor).back(), column("whole/monitors.csv", monitor).back(), 1e-3);
        }
    }
};

TEST_F(StoredCheckpoint, ResumesWithoutTheUnknownsOnASoilsFaces) {
    expect_to_resume("format_1_soil", "evaporation.water");
}

TEST_F(StoredCheckpoint, ResumesWithoutThePressuresOnTheInterface) {
    expect_to_resume("format_1_fine_bed", "seepage");
}

}  // namespace

}  // namespace seamflow
