#include "seamflow/case/grdecl.hpp"

#include <random>

#include "seamflow/case/grdecl_parser.hpp"
#include "seamflow/physics/permeability.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

class Eclipse : public CaseTest {
protected:
    std::vector<double> array(const std::string& text, const std::string& name = "PERMX",
                              const Ijk& cells = {2, 1, 2}) {
        EXPECT_TRUE(is_grdecl(text)) << text;
        return read_grdecl(text, "k.inc", cells, {name}, log).at(name);
    }

    /// Upward through the unit square, in millidarcy.
    double upward(const std::string& text, const std::string& keys) {
        write("k.inc", text);
        return solve(case_file("fluid = { density = 1, viscosity = 1 }\n"
                               "monitor.up.boundary_flux = 'ymax'\n[porous]\n"
                               "boxes = [{ min = [0, 0], max = [1, 1], cells = [2, 2] }]\n"
                               "boundary = { ymin.pressure = 1, ymax.pressure = 0 }\n"
                               "permeability = { file = 'k.inc', " +
                               keys + " }"))["up"] /
               (1e-3 * one_darcy);
    }
};

TEST_F(Eclipse, ListsReadAlikeAmongOtherKeywords) {
    const char* deck =
        "NOECHO\nSPECGRID\n2 1 2 1 F /\nGRIDUNIT\n'METRES' /\nPORO\n4*0.2 /\nPERMX\n1.5 2 2 3\n/\n"
        "SATNUM\n4*1 /\nMULTZ\n4*1 /\nFAULTS\n'F1' 1 1 1 1 1 2 X /\n/\nECHO\nEND\nanything";
    for (const char* text :
         {"-- Eclipse\nPERMX\n1.5 2*2 3 /\n", "PERMX 1.5 2 2 3/ in mD", "Field A in m/s\npermx\n1,5 2 2 3\n",
          "Permeability\nPERMX\n1.5;2\n2;3\nPERMY\n4*1", deck}) {
        EXPECT_THAT(array(text), testing::ElementsAre(1.5, 2, 2, 3)) << text;
    }
    EXPECT_FALSE(is_grdecl("Poro\nk in m2/s\n1 2 3 4\n"));
}

TEST_F(Eclipse, EditsApplyInTheirOrderAndBoxes) {
    const std::string text =
        "PERMX\n10 20 30 40 /\nCOPY\n'PERMX' 'PERMZ' /\n/\nMULTIPLY\nPERMZ 0.1 /\nPERMX 2 4* 2 2 /\n/\n"
        "BOX\n1 1 1 1 1 2 /\nADD\nPERMZ 5 /\n/\nPORO\n0.1 0.3 /\nENDBOX\nEQUALS\nPORO 0.2 2 2 /\n/\n"
        "MINVALUE\nPERMX 15 /\n/\nMAXVALUE\nPERMX 70 /\n/\nACTNUM\n1 0 1 1 /\nNTG\n3*1 0.5 /\n";
    EXPECT_THAT(array(text), testing::ElementsAre(15, 0, 60, 35));
    EXPECT_THAT(array(text, "PERMZ"), testing::ElementsAre(6, 0, 8, 4));
    EXPECT_THAT(array(text, "PORO"), testing::ElementsAre(0.1, 0, 0.3, 0.1));
}

TEST_F(Eclipse, RandomEditsGiveWhatLoopsOverTheCellsGive) {
    for (unsigned seed = 0; seed < 50; ++seed) {
        std::mt19937 random(seed);
        std::array values{std::vector<double>(27, 1), std::vector<double>(27, 2)};
        std::string text = "PERMX\n27*1 /\nOTHER\n27*2 /\n";
        for (int edit = 0; edit < 12; ++edit) {
            CellRange box;
            std::string bounds;
            for (int axis = 0; axis < 3; ++axis) {
                box.begin[axis] = static_cast<Index>(random() % 3);
                box.end[axis] = box.begin[axis] + 1 + static_cast<Index>(random() % (3 - box.begin[axis]));
                bounds += fmt::format(" {} {}", box.begin[axis] + 1, box.end[axis]);
            }
            const auto [kind, target, number] = std::array{random() % 4, random() % 2, random() % 9};
            const std::array names{"PERMX", "OTHER"};
            const std::string record = kind == 3 ? fmt::format("{} {}", names[1 - target], names[target])
                                                 : fmt::format("{} {}", names[target], number);
            text += fmt::format(fmt::runtime(random() % 2 == 0 ? "{0}\n{1}{2} /\n/\n"
                                                               : "BOX\n{2} /\n{0}\n{1} /\n/\nENDBOX\n"),
                                std::array{"EQUALS", "ADD", "MULTIPLY", "COPY"}[kind], record, bounds);
            box.for_each(
                [&, choice = kind, which = target, by = static_cast<double>(number)](const Ijk& cell) {
                    const int entry = cell[0] + 3 * cell[1] + 9 * cell[2];
                    double& value = values[which][entry];
                    value = std::array{by, value + by, value * by, values[1 - which][entry]}[choice];
                });
        }
        EXPECT_EQ(array(text, "PERMX", {3, 3, 3}), values[0]) << text;
    }
}

TEST_F(Eclipse, WhatIsNotUnderstoodIsRefusedByName) {
    for (const auto& [rest, named] :
         std::map<std::string, std::string>{{"MULTZ\n4*0.1 /", "k.inc:3: the keyword MULTZ"},
                                            {"EQUALS\nMULTX 0 /\n/", "keyword MULTX"},
                                            {"OPERATE\nPERMX 6* MULTX PORO 2 /\n/", "keyword OPERATE"},
                                            {"MULTIREG\nPERMX 2 1 /\n/", "keyword MULTIREG"},
                                            {"INCLUDE\n'more/k.inc' /", "keyword INCLUDE"},
                                            {"NOVEL\nPERMX 2 /", "keyword NOVEL"},
                                            {"2*1", "follow the / that ends PERMX"},
                                            {"PERMX\n3*1 /", "PERMX has 3 values"},
                                            {"PERMX\n1 2 x 4 /", "'x' is not a number"},
                                            {"DIMENS\n2 2 1 /", "cells = [2, 2, 1]"},
                                            {"BOX\n1 3 1 1 1 1 /", "not within the 2 x 1 x 2"},
                                            {"COPY\nPERMY PERMX /\n/", "PERMY is used before"},
                                            {"ADD\nPERMX 1", "does not end"}}) {
        EXPECT_THAT(input_error_of([&, text = "PERMX\n4*1 /\n" + rest] { array(text); }), HasSubstr(named));
    }
    EXPECT_THAT(input_error_of([&] { array("EQUALS\nPERMX 1 1 1 /\n/"); }),
                HasSubstr("no value in cell (2, 1, 1)"));
    EXPECT_THAT(input_error_of([&] { array("PORO\n4*1 /"); }), HasSubstr("none of: PERMX"));
}

TEST_F(Eclipse, VerticalSectionsTakePermzInMillidarcy) {
    const std::string text = "PERMX\n4*100 /\nPERMY\n4*10 /\nPERMZ\n4*2 /\n";
    EXPECT_CLOSE(upward(text, "cells = [2, 1, 2], flip = ['y']"), 2, 1e-9);
    EXPECT_THAT(log.warnings(), testing::IsEmpty());
    EXPECT_CLOSE(upward(text, "cells = [1, 2, 2], unit = 'D'"), 2000, 1e-9);
    EXPECT_THAT(log.warnings(), testing::IsEmpty());
    EXPECT_CLOSE(upward("PERMX\n2*1 2*3 /", "cells = [2, 1, 2]"), 1.5, 1e-9);
    EXPECT_THAT(log.warnings(), Contains(HasSubstr("counts layers downward")));
    EXPECT_CLOSE(upward(text, "cells = [2, 2]"), 10, 1e-9);
    EXPECT_THAT(log.warnings(), Contains(HasSubstr("PERMZ is not used")));
    EXPECT_CLOSE(upward(text, "cells = [2, 1, 2], layer = 2"), 10, 1e-9);
    EXPECT_CLOSE(upward(text, "cells = [2, 1, 2], keyword = 'permx'"), 100, 1e-9);
    EXPECT_CLOSE(upward(text + "ACTNUM\n1 0 1 0 /", "cells = [2, 1, 2]"), 1, 1e-9);
    EXPECT_CLOSE(upward("PERMX\n4*9.869233e-16 /", "cells = [2, 2]"), 1, 1e-9);
    EXPECT_THAT(input_error_of([&] { upward("PERMX\n4*1 /\nPERMY\n4*1 /", "cells = [2, 1, 2]"); }),
                HasSubstr("y needs PERMZ"));
}

TEST_F(Eclipse, BoxesEndAndDefaultAsInOpm) {
    EXPECT_THAT(array("BOX\n1 2 1 1 1 1 /\nTOPS\n2*1000 /\nENDBOX\nEQUALS\nNTG 0.1 /\nPERMX 100 4* 1 1 /\n"
                      "PERMX 300 4* 2 2 /\n/\n"),
                testing::ElementsAre(10, 10, 30, 30));
    EXPECT_THAT(
        array("PERMX\n4*100 /\nMULTIPLY\nPERMX 0.5 1 1 1 1 1 1 /\nPERMX 0.01 4* 2 2 /\nPERMX 2 6* /\n/\n"),
        testing::ElementsAre(50, 100, 2, 2));
}

TEST_F(Eclipse, CellsWithoutPoresDoNotConduct) {
    EXPECT_CLOSE(upward("PORO\n0.2 0 0.2 0 /\nPERMX\n4*100 /", "cells = [2, 1, 2]"), 50, 1e-9);
}

TEST_F(Eclipse, ListsMayLeaveCellsOut) {
    EXPECT_THAT(array("PERMX\n4*1 /\nPERMX\n2* 5 1* /"), testing::ElementsAre(1, 1, 5, 1));
    for (const char* top :
         {"PERMX\n1 2 /\n", "BOX\n1 2 1 1 1 1 /\nPERMX\n1 2 /\nENDBOX\n", "PERMX\n1 2 2* /\n"}) {
        EXPECT_THAT(array(top + std::string("MULTIPLY\nPERMX 10 4* 2 2 /\n/")),
                    testing::ElementsAre(1, 2, 10, 20));
    }
    EXPECT_THAT(messages.str(), HasSubstr("below the top layer"));
    EXPECT_THAT(input_error_of([&] {
                    array("PERMX\n1 2 1* /", "PERMX", {1, 1, 3});
                }),
                HasSubstr("no value in cell (1, 1, 3)"));
}

TEST_F(Eclipse, OnlyUnevenGeometryGetsAWarning) {
    array("DX\n4*10 /\nCOPY\nDX DY /\n/\nEQUALS\nDZ 2 /\n/\nTOPS\n2*1000 2*1002 /\nPERMX\n4*1 /");
    EXPECT_THAT(log.warnings(), testing::IsEmpty());
    for (const auto& [named, text] :
         std::map<std::string, std::string>{{"DZ ", "EQUALS\nDZ 9 4* 1 1 /\nDZ 1 4* 2 2 /\n/"},
                                            {"DX ", "DX\n4*1 /\nMULTIPLY\nDX 2 1 1 /\n/"},
                                            {"TOPS", "TOPS\n1000 1001 /"},
                                            {"DZNET", "DZNET\n4*1 /"},
                                            {"AQUNUM", "AQUNUM\n1 1 1 1 1e4 100 0.3 30 /\n/"}}) {
        array("PERMX\n4*1 /\n" + text);
        EXPECT_THAT(log.warnings(), Contains(HasSubstr(named)));
    }
}

TEST_F(Eclipse, ALayerMayBeClosedAcrossOnly) {
    // The right column is closed by its upper cell. Its lower cell is at the inlet's pressure.
    const double flux = upward("PERMX\n4*1e-4 /\nPERMZ\n100 0 100 100 /", "cells = [2, 1, 2], flip = ['y']");
    EXPECT_CLOSE(flux, 50, 1e-5);
    EXPECT_THAT(messages.str(), HasSubstr("closed along some axes"));
}

TEST_F(Eclipse, AWholeDeckGivesItsRockFromAllItsFiles) {
    const std::string deck =
        "RUNSPEC\nTITLE\nGRID\nDIMENS\n2 1 2 /\nOIL\nSTART\n1 'JAN' 2015 /\nGRID\nINCLUDE\n-- rock\n "
        "'more/rock.inc' /\n"
        "MULTIPLY\nPERMX 2 /\n/\nPROPS\nINCLUDE\n'absent.inc' /\nSWOF\n0 0 1 0\n1 1 0 0 "
        "/\nREGIONS\nSATNUM\n4*3 /\n"
        "SUMMARY\nFOPR\nSCHEDULE\nTSTEP\n1 /\nEND\n";
    const std::string keys = "cells = [2, 1, 2], flip = ['y']";
    write("more/rock.inc", "INCLUDE 'more\\k.inc' /\n");
    write("more/k.inc", "PERMX\n4*7 /");
    EXPECT_CLOSE(upward(deck, keys), 14, 1e-9);
    const Identity before = load(path() / "case.toml").identity;
    write("more/k.inc", "PERMX\n4*8 /");
    EXPECT_NE(load(path() / "case.toml").identity, before);
    EXPECT_CLOSE(upward(deck, keys + ", keyword = 'SATNUM'"), 3, 1e-9);
    write("more/k.inc", "-- mD\nPERMX\n3*7 x /");
    EXPECT_THAT(input_error_of([&] { upward(deck, keys); }), HasSubstr("more/k.inc:3: 'x'"));
    write("more/k.inc", "INCLUDE\n'more/rock.inc' /");
    EXPECT_THAT(input_error_of([&] { upward(deck, keys); }), HasSubstr("includes itself"));
}

}  // namespace

}  // namespace seamflow
