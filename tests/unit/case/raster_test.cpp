#include "seamflow/case/raster.hpp"

#include "support/solve.hpp"

namespace seamflow {
namespace {

class Rasters : public CaseTest {
protected:
    const std::string three_lines = "1 2 3 4\n5 6 7 8\n9 10 11 12\n";

    std::string error_in(const std::string& text) {
        return input_error_of([&] { parse_raster(text, "k.txt", {2, 2, 1}, log); });
    }

    void load_on_mesh(const std::string& text, const std::string& cells, const std::string& mesh_cells) {
        write("k.txt", text);
        load(
            case_file(fmt::format("fluid = {{ density = 1, viscosity = 1 }}\n[porous]\n"
                                  "boxes = [{{ min = [0, 0], max = [1, 1], cells = {} }}]\n"
                                  "permeability = {{ file = 'k.txt', cells = {} }}",
                                  mesh_cells, cells)));
    }
};

TEST_F(Rasters, LinesThatContradictTheCountsAreNamed) {
    parse_raster(three_lines, "k.txt", {4, 3, 1}, log);
    parse_raster(three_lines, "k.txt", {2, 2, 3}, log);
    parse_raster(three_lines, "k.txt", {12, 1, 1}, log);
    EXPECT_THAT(log.warnings(), testing::IsEmpty());
    parse_raster(three_lines, "k.txt", {3, 4, 1}, log);
    parse_raster(three_lines, "k.txt", {3, 1, 4}, log);
    EXPECT_THAT(log.warnings(),
                testing::ElementsAre(HasSubstr("cells = [4, 3]"), HasSubstr("cells = [4, 1, 3]")));
}

TEST_F(Rasters, AMissingValueIsNamedWithItsLine) {
    EXPECT_THAT(error_in("k in mD\nNaN,1\n2,3"), HasSubstr("k.txt:2: 'NaN'"));
    EXPECT_THAT(error_in("-inf 1\n2 3"), HasSubstr("k.txt:1: '-inf'"));
    EXPECT_THAT(error_in("1;2\n#N/A;3"), HasSubstr("k.txt:2: '#N/A'"));
    EXPECT_THAT(error_in("k\n~1,2\n3,4"), HasSubstr("k.txt:2 starts with '~1'"));
    EXPECT_THAT(error_in("1,2\n,3"), HasSubstr("k.txt:2 has 1"));
}

TEST_F(Rasters, DecimalCommasGetAWarningOnlyIfTheyMayMarkThousands) {
    parse_raster("1,5;2,250\n3;4", "k.txt", {2, 2, 1}, log);
    EXPECT_THAT(log.warnings(), testing::IsEmpty());
    parse_raster("1,500;2,250\n3;4", "k.txt", {2, 2, 1}, log);
    EXPECT_THAT(log.warnings(), Contains(HasSubstr("thousands")));
}

TEST_F(Rasters, SamplingGetsAWarningOnlyIfItLosesSomething) {
    load_on_mesh("1 1 5 5\n1 1 5 5", "[4, 2]", "[2, 1]");
    EXPECT_THAT(log.warnings(), testing::IsEmpty());
    // The mesh has more cells, but none has its centre in the seal. The harmonic mean is 4/13 in place of 1.
    load_on_mesh("0.1\n1\n1\n1", "[1, 4]", "[20, 2]");
    EXPECT_THAT(log.warnings(), Contains(HasSubstr("harmonic mean by 69 %")));
}

}  // namespace

}  // namespace seamflow
