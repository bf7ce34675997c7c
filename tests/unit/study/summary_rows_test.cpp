#include "seamflow/study/fit/lab_data.hpp"
#include "seamflow/study/points_file.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

class SpreadsheetTable : public CaseTest {
protected:
    using Lines = std::vector<std::size_t>;

    const std::string readings = "id,u,drop,remark\na,0.5,7.512\nb,1,22.44\nc,2.5,113.5\nd,10,1385.5\n";

    PointTable parse(const std::string& text,
                     const std::vector<std::string>& measured = measurable({"drop"})) {
        const Node root = load_document(case_file("parameters = {u = 1, k = 2, mean = 3}"), {}).root;
        return parse_points(text, "lab.csv", root, log, measured);
    }
};

TEST_F(SpreadsheetTable, LabelledSummariesAreNoMeasurements) {
    for (const char* rest :
         {"Total,14.0,1528.952", ",14,1529,Summe:", ",Mean,382.2", "Moyenne,3.5,382.24", "Итого,14,1528.952",
          ",14,1528.952,,合計", "Sum of all four,,1528.952", "Min,0.5,7.512\nMax,10,1385.5",
          "Average,3.5,382.238\nStd. dev.,4.4,670.5\nMedian,1.75,67.97\nCount,4,4"}) {
        EXPECT_EQ(parse(readings + rest).lines, (Lines{2, 3, 4, 5})) << rest;
    }
    EXPECT_EQ(parse("id,u,drop\nTotal,3,29.95\na,1,7.51\nb,2,22.44").lines, (Lines{3, 4}));
    EXPECT_EQ(parse("id,u,drop\na,1,7\nb,1,8\nmean,1,7.5\nc,2,22\nd,2,23\nmean,2,22.5").lines,
              (Lines{2, 3, 5, 6}));
    EXPECT_THAT(log.warnings(), testing::IsEmpty());
    EXPECT_THAT(messages.str(), HasSubstr("lab.csv:6 is labelled 'Total'"));
}

TEST_F(SpreadsheetTable, ASummaryWithOnlyItsLabelOrOnlyItsNumbersGetsAWarning) {
    for (const char* rest : {",14,1528.952", "Jumlah,14,1529", ",3.5,382.238", "Total,4,143.452"}) {
        EXPECT_EQ(parse(readings + rest).lines, (Lines{2, 3, 4, 5})) << rest;
    }
    EXPECT_THAT(log.warnings(),
                testing::ElementsAre(HasSubstr("sums"), HasSubstr("means"), HasSubstr("Total")));
}

TEST_F(SpreadsheetTable, MeasurementsThatResembleSummariesStay) {
    EXPECT_EQ(parse(readings + "e,12,1990,max").lines.size(), 5);
    EXPECT_EQ(parse(readings + "e,12,1990,mean of two readings").lines.size(), 5);
    EXPECT_EQ(parse("u,drop\n1,10.1\n2,19.9\n3,30.0").lines.size(), 3);
    EXPECT_EQ(parse("u,drop\n1,10.1\n1,10.3\n1,10.2\n1,10.2").lines.size(), 4);
    EXPECT_EQ(parse("u,drop,remark\n1,10.1,mean\n1,10.3,mean\n1,10.2,mean").lines.size(), 3);
    EXPECT_THAT(log.warnings(), testing::IsEmpty());
}

TEST_F(SpreadsheetTable, ASweepLosesOnlyWhatIsSurelyASummary) {
    EXPECT_EQ(parse("name,u,k\na,1,5\nb,2,6\nTotal,3,11", {}).lines.size(), 2);
    EXPECT_EQ(parse("name,u,k\nmin,1,5\nmax,3,7\nmean,2,6", {}).lines.size(), 3);
    EXPECT_EQ(parse("u,k\n1,1\n2,4\n3,5\n6,10\nmean,1", {}).lines.size(), 5);
}

TEST_F(SpreadsheetTable, OtherNumbersTellWhatAPointOrACommaMarks) {
    const auto last = [&](const std::string& text) { return parse(text).values.rows.back().back(); };
    EXPECT_EQ(last("u;drop\n0.5;7.512"), "7.512");
    EXPECT_EQ(last("u\tdrop\n0,5\t7,512"), "7.512");
    EXPECT_EQ(last("u;drop\n1;1385.500"), "1385.5");
    for (const char* grouped : {"1.385,5", "1,385.5", "1 385,5", "1’385.5"}) {
        EXPECT_EQ(last(std::string("u;drop\n1;") + grouped), "1385.5") << grouped;
    }
    for (const char* text :
         {"u;drop\n1;7.512", "u;drop\n0,5;7.512", "u;drop\n0.5;7,512", "u\tdrop\n0,5\t7.512"}) {
        EXPECT_THAT(input_error_of([&] { parse(text); }), HasSubstr("decimals or thousands")) << text;
    }
}

}  // namespace

}  // namespace seamflow
