#include <csignal>

#include "seamflow/picture/page.hpp"
#include "seamflow/picture/scale.hpp"
#include "seamflow/picture/streamlines.hpp"
#include "seamflow/study/points_file.hpp"
#include "seamflow/study/richardson.hpp"
#include "seamflow/study/sweep_plan.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

using Points = CaseTest;
using Rows = std::vector<Table::Row>;

std::vector<double> on_halved_cells(double order, int levels) {
    std::vector<double> values(levels);
    std::ranges::generate(values, [&, level = 0]() mutable { return 3 + std::exp2(-order * level++); });
    return values;
}

TEST(Richardson, RecoversOrderAndLimit) {
    for (const double order : {0.8, 1.0, 2.0, 3.0}) {
        const GridEstimate estimate = estimate_limit(on_halved_cells(order, 4), 0);
        EXPECT_TRUE(estimate.has_converged);
        EXPECT_NEAR(estimate.order, order, 1e-10);
        EXPECT_NEAR(estimate.extrapolated, 3, 1e-10);
        EXPECT_GT(estimate.uncertainty, estimate.value - 3);
    }
}

TEST(Richardson, GivesNoLimitForWhatDoesNotConverge) {
    for (const std::vector<double>& values : {on_halved_cells(-0.4, 3),
                                              on_halved_cells(0.2, 3),
                                              on_halved_cells(6, 3),
                                              {1, 2, 1.9},
                                              {1, 2, 2},
                                              {1, 1, 2},
                                              {0, 1, 1.1, 1.15},
                                              {2, 1, 1.4, 1.5}}) {
        const GridEstimate estimate = estimate_limit(values, 1e-9);
        EXPECT_FALSE(estimate.has_converged);
        EXPECT_TRUE(std::isnan(estimate.extrapolated) && std::isnan(estimate.uncertainty));
    }
    EXPECT_TRUE(estimate_limit({1, 1 + 1e-12, 1}, 1e-9).has_converged);
}

TEST(SweepPlan, ExpandsListsAndRanges) {
    EXPECT_EQ(parse_variation("a=-0.1:0.2:4").rows, (Rows{{"-0.1"}, {"0"}, {"0.1"}, {"0.2"}}));
    EXPECT_EQ(parse_variation("a=log:1e-9:1e-7:3,5").rows, (Rows{{"1e-09"}, {"1e-08"}, {"1e-07"}, {"5"}}));
    EXPECT_EQ(parse_variation("a=[1, 2], max(3,4)").rows, (Rows{{"[1, 2]"}, {"max(3,4)"}}));
    for (const char* wrong : {"a", "a=", "a=1,,2", "a=1:2", "a=0:1:0.1", "a=log:0:1:3", "a=0:1:1e12"}) {
        EXPECT_NE(input_error_of([&] { parse_variation(wrong); }), "") << wrong;
    }
}

TEST(SweepPlan, CombinesItsFactorsWithinALimit) {
    const SweepPlan plan({parse_variation("a=1,2"), parse_variation("b=x,y,z")});
    EXPECT_EQ(plan.size(), 6);
    EXPECT_EQ(plan.describe(4), "a=2, b=y");
    EXPECT_THAT(input_error_of([] {
                    SweepPlan({parse_variation("a=0:1:1000"), parse_variation("b=0:1:1000")});
                }),
                HasSubstr("at most"));
    EXPECT_THAT(input_error_of([] {
                    SweepPlan({parse_variation("a=1"), parse_variation("a=2")});
                }),
                HasSubstr("twice"));
}

TEST_F(Points, ReadAlikeHoweverTheyAreSaved) {
    for (const char* text : {"a,porous.scheme\n1.5,mpfa\n2e-9,tpfa",
                             "My study,\r\n\r\na , porous.scheme \r\n1.5,mpfa\r\n,\r\n2.0D-9,tpfa\r\n",
                             "sep=;\na;porous.scheme;\n1,5;mpfa;\n2E-09;tpfa;\n",
                             "Study\na\tporous.scheme\n1,5\tmpfa\n2e-9\ttpfa\n",
                             "\"a\",\"porous.scheme\"\n\"1,5\",\"mpfa\"\n2e-9,tpfa\n",
                             ",a,porous.scheme\n,1.5,mpfa\n,2e-9,tpfa\n"}) {
        const Table table = parse_points(text, "p.csv", log);
        EXPECT_EQ(table.headings, (Table::Row{"a", "porous.scheme"})) << text;
        EXPECT_EQ(table.rows, (Rows{{"1.5", "mpfa"}, {"2e-09", "tpfa"}})) << text;
    }
    EXPECT_EQ(parse_points("a\n1,5\n2,25\n", "p.csv", log).rows, (Rows{{"1.5"}, {"2.25"}}));
}

TEST_F(Points, AreRefusedIfAmbiguous) {
    for (const auto& [text, named] : std::map<std::string, std::string>{{"a,b\n1,5,2,5\n", "p.csv:2"},
                                                                        {"a,b\n1,2\n,3\n4,5", "p.csv:3"},
                                                                        {"a\tb\n1,000\t2\n", "thousands"},
                                                                        {"1,2\n3,4", "keys"},
                                                                        {"a,b\n", "no points"}}) {
        EXPECT_THAT(input_error_of([&, &text = text] { parse_points(text, "p.csv", log); }), HasSubstr(named))
            << text;
    }
}

TEST(Scale, LabelsRoundValues) {
    const auto labels = [](const Scale& scale) {
        std::string all;
        for (const Scale::Tick& tick : scale.ticks(5)) {
            all += tick.label + ' ';
        }
        return all;
    };
    EXPECT_EQ(labels({-0.11, 0.33}), "-0.1 0 0.1 0.2 0.3 ");
    EXPECT_EQ(labels({0, 5.9e-5}), "0 2e-5 4e-5 ");
    EXPECT_EQ(labels({2.34e-6, 2.43e-6}), "2.34e-6 2.36e-6 2.38e-6 2.4e-6 2.42e-6 ");
    EXPECT_EQ(labels({5e-10, 2e-7, true}), "1e-9 1e-8 1e-7 ");
    EXPECT_EQ(labels(Scale::spanning({NAN, 0})), "0 0.2 0.4 0.6 0.8 1 ");
}

TEST(Streamlines, OfARotationAreCircles) {
    Slice slice = Slice::through({{-1, -1}, {1, 1}}, 2);
    std::ranges::fill(slice.subdomains, Subdomain::free_flow);
    std::vector<Vec3> velocity(slice.size());
    slice.for_each_pixel_in(slice.bounds, [&](Index pixel, const Vec3& point) {
        velocity[pixel] = {-point[1], point[0]};
    });
    const Vec3 centre(0.5 * slice.pixels[0], 0.5 * slice.pixels[1]);
    const std::vector<Streamline> lines = trace_streamlines(slice, velocity);
    EXPECT_GT(lines.size(), 20U);
    for (const Streamline& line : lines) {
        EXPECT_NEAR(norm(line.back() - centre), norm(line.front() - centre), 0.1);
        EXPECT_GT(cross(line[0] - centre, line[1] - line[0])[2], 0);
    }
}

}  // namespace

}  // namespace seamflow
