#include <cstdlib>
#include <filesystem>

#include "core/formats/reader_testing.h"

namespace arctour::formats {
namespace {

std::string Explicit(const std::string& layout, const std::string& numbers) {
  return "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + layout +
         "\nEDGE_WEIGHT_SECTION\n" + numbers + "\nEOF\n";
}

std::string TwoPoints(const std::string& type, const std::string& a, const std::string& b) {
  return "DIMENSION: 2\nEDGE_WEIGHT_TYPE: " + type + "\nNODE_COORD_SECTION\n1 " + a + "\n2 " + b;
}

const std::string kSquareWithChord =
    "TYPE : HCP\nDIMENSION : 4\nEDGE_DATA_SECTION\n1 2\n2 3\n3 4\n4 1\n1 3\n-1\n";

TEST(Tsplib, AFullMatrixIsDirectedAndLosesItsDiagonal) {
  EXPECT_EQ(Arcs("name: x\ntype: atsp\ndimension 2\nedge_weight_section\n-1 3\n 4\n9999 EOF"),
            "1>2:3 2>1:4");
}

TEST(Tsplib, EveryLayoutGivesTheSameMatrix) {
  const std::string full = Arcs(Explicit("FULL_MATRIX", "0 1 2 3 1 0 4 5 2 4 0 6 3 5 6 0"));
  EXPECT_THAT(full, HasSubstr("2>4:5 3>1:2"));
  for (const auto& [layout, numbers] : std::vector<std::pair<std::string, std::string>>{
           {"UPPER_ROW", "1 2 3 4 5 6"},
           {"LOWER_COL", "1 2 3 4 5 6"},
           {"LOWER_ROW", "1 2 4 3 5 6"},
           {"UPPER_COL", "1 2 4 3 5 6"},
           {"UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"},
           {"LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"},
           {"LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"},
           {"UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"}}) {
    EXPECT_EQ(Arcs(Explicit(layout, numbers)), full) << layout;
  }
}

TEST(Tsplib, TooFewOrTooManyNumbersAreAnError) {
  EXPECT_EQ(Arcs(Explicit("UPPER_ROW", "1 2 3 4")),
            "f line 7: the matrix ends after 4 of its 6 numbers");
  EXPECT_THAT(Arcs(Explicit("UPPER_ROW", "1 2 3 4 5 6 7")), HasSubstr("line 6: more numbers"));
  EXPECT_THAT(Arcs(Explicit("UPPER_ROW", "1 2 3 4 5 6\n7")), HasSubstr("line 7: more numbers"));
  EXPECT_THAT(Arcs("TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_SECTION\n1 2\n2 3\n"),
              HasSubstr("line 5: the file is cut short"));
}

TEST(Tsplib, DistancesAreRoundedAsSpecified) {
  EXPECT_EQ(Arcs(TwoPoints("EUC_2D", "0 0", "1 1")), "1>2:1 2>1:1");
  EXPECT_EQ(Arcs(TwoPoints("EUC_2D", "0 0", "1.5 2")), "1>2:3 2>1:3");
  EXPECT_EQ(Arcs(TwoPoints("CEIL_2D", "0 0", "1 1")), "1>2:2 2>1:2");
  EXPECT_EQ(Arcs(TwoPoints("EUC_3D", "0 0 0", "2 3 6")), "1>2:7 2>1:7");
  EXPECT_EQ(Arcs(TwoPoints("MAN_2D", "0 0", "3 -4")), "1>2:7 2>1:7");
  EXPECT_EQ(Arcs(TwoPoints("MAX_2D", "0 0", "3 -4")), "1>2:4 2>1:4");
  EXPECT_EQ(Arcs(TwoPoints("ATT", "0 0", "30 40")), "1>2:16 2>1:16");
  // Half a degree of the equator is 55.7 km.
  EXPECT_EQ(Arcs(TwoPoints("GEO", "0 0", "0 0.30")), "1>2:56 2>1:56");
}

TEST(Tsplib, CoordinatesBecomePlacesAndNoArcs) {
  const Problem problem = Parsed(TwoPoints("ATT", "0 0", "30 40")).problem;
  EXPECT_TRUE(problem.costs.empty() && problem.metric == Metric::kTsplibAtt);
  EXPECT_EQ(problem.places.at(1).y, 40);
}

TEST(Tsplib, EdgesRunBothWaysAndMayRestrictAMatrix) {
  EXPECT_EQ(Arcs("TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT: ADJ_LIST\nEDGE_DATA_SECTION\n"
                 "1 2 3 -1\n-1\n"),
            "1>2:1 1>3:1 2>1:1 3>1:1");
  EXPECT_EQ(Arcs(Explicit("UPPER_ROW", "1 2 3 4 5 6\nEDGE_DATA_SECTION\n4 2\n-1")), "2>4:5 4>2:5");
}

TEST(Tsplib, FixedEdgesPassOnlyWhereTheGraphForcesThem) {
  EXPECT_EQ(Arcs(kSquareWithChord + "FIXED_EDGES :\n1 2\n-1\nEOF"), Arcs(kSquareWithChord));
  EXPECT_THAT(Arcs(kSquareWithChord + "FIXED_EDGES_SECTION\n1 3\n-1\n"),
              HasSubstr("line 11: the fixed edge 1 3 is not supported"));
  EXPECT_THAT(Arcs(kSquareWithChord + "FIXED_EDGES_SECTION\n2 4\n-1\n"),
              HasSubstr("not in the graph"));
}

TEST(Tsplib, WhatWouldChangeTheProblemIsNamed) {
  EXPECT_THAT(Arcs(kSquareWithChord + "DEMAND_SECTION\n"),
              HasSubstr("line 10: \"DEMAND_SECTION\""));
  EXPECT_THAT(Arcs("TYPE: CVRP\nDIMENSION: 3\n"), HasSubstr("line 1: TYPE \"CVRP\""));
  EXPECT_THAT(Arcs(kSquareWithChord + "TIME_WINDOW_SECTION\n"), HasSubstr("not supported"));
}

TEST(Tsplib, InSopMinusOneIsAnOrderAndNoArc) {
  for (const std::string count : {"3\n", ""}) {
    const ProblemFile file = Parsed("TYPE: SOP\nDIMENSION: 3\nEDGE_WEIGHT_SECTION\n" + count +
                                    "0 4 9\n-1 0 5\n-1 -1 0\nEOF\n");
    EXPECT_EQ(Describe(file), "1>2:4 1>3:9 2>3:5");
    EXPECT_EQ(RulesOf(file.problem), "2<1 3<1<2");
    EXPECT_TRUE(file.problem.start == 0 && file.problem.end == 2);
  }
}

TEST(Tsplib, TsptwHasWindowsServiceAndADepot) {
  const std::string head = "TYPE: TSPTW\n" + TwoPoints("EUC_2D", "0 0", "3 4") + "\n";
  const std::string windows = head + "TIME_WINDOW_SECTION\n2 5 9.5\n1 0 30\n";
  EXPECT_EQ(RulesOf(Parsed(windows).problem), "1[0,30] 2[5,9.5]");
  EXPECT_EQ(RulesOf(Parsed(windows + "SERVICE_TIME_SECTION\n1 2\n2 3\n").problem),
            "1[0,30]+2 2[5,9.5]+3");
  const Problem moved = Parsed(windows + "SERVICE_TIME: 7\nDEPOT_SECTION\n2\n-1\nEOF").problem;
  EXPECT_EQ(RulesOf(moved), "1[0,30]+7 2[5,9.5]");
  EXPECT_EQ(moved.start, 1);
  EXPECT_THAT(Arcs(head), HasSubstr("no TIME_WINDOW_SECTION"));
  EXPECT_THAT(Arcs(windows + "DEPOT_SECTION\n1\n2\n-1"), HasSubstr("line 12: there is a second"));
  EXPECT_EQ(Arcs(head + "TIME_WINDOW_SECTION\n1 9 5\n"),
            "f line 8: the window closes at 5, before it opens at 9");
}

TEST(Tsplib, ReadsATourAndChecksItsLength) {
  EXPECT_EQ(Nodes("TYPE: TOUR\nTOUR_SECTION\n2 1\n3\n-1\n-1\nEOF\n", Numbered(3)), "2|1|3");
  EXPECT_EQ(Nodes("DIMENSION: 3\nTOUR_SECTION\n2\n1\n", Numbered(3)),
            "f line 4: the tour has 2 nodes, but DIMENSION is 3");
  EXPECT_THAT(Nodes("TOUR_SECTION\n2\n1\n", Numbered(3)), HasSubstr("cut short"));
  EXPECT_THAT(Nodes("TOUR_SECTION\n1 2 -1 2 1 -1", Numbered(2)), HasSubstr("more than one tour"));
}

TEST(Tsplib, ReadsEveryPublicInstance) {
  const char* const data = std::getenv("ARCTOUR_DATA");
  if (!data) GTEST_SKIP() << "ARCTOUR_DATA is not set";
  for (const char* folder : {"atsp", "hcp", "sop", "tsptw"}) {
    for (const auto& entry :
         std::filesystem::directory_iterator(std::filesystem::path(data) / folder)) {
      const absl::StatusOr<Problem> problem = ReadProblem(entry.path());
      ASSERT_TRUE(problem.ok()) << problem.status();
      EXPECT_GE(problem->costs.size(), 2 * problem->node_count) << entry.path();
    }
  }
}

TEST(Tsplib, NodesMayCountFromZero) {
  const std::string head = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n";
  EXPECT_EQ(Parsed(head + "0 5 6\n1 7 8\n").problem.places.at(0).x, 5);
  EXPECT_EQ(Arcs("TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_SECTION\n0 2\n-1\n"), "0>2:1 2>0:1");
  EXPECT_THAT(Arcs(head + "0 5 6\n2 7 8\n"), HasSubstr("both a node 0 and a node 2"));
  EXPECT_EQ(Nodes("TOUR_SECTION\n0 2 1 -1", Numbered(3)), "1|3|2");
  EXPECT_THAT(Nodes("TOUR_SECTION\n0 2 3 -1", Numbered(3)), HasSubstr("no node \"0\""));
}

TEST(Tsplib, ExtraHeadersAndCoarseRoundingAreNoted) {
  EXPECT_EQ(Notes("BEST_KNOWN: 10\n" + TwoPoints("EUC_2D", "0 0", "3 4")),
            "line 1 is not used: \"BEST_KNOWN: 10\"\n");
  EXPECT_THAT(Arcs("CAPACITY: 10\n" + TwoPoints("EUC_2D", "0 0", "3 4")),
              HasSubstr("not supported"));
  EXPECT_THAT(Notes(TwoPoints("EUC_2D", "0 0", "0.3 0.4")), HasSubstr("rounds each distance"));
  EXPECT_EQ(Notes(TwoPoints("EUC_2D", "0 0", "300.5 400")), "");
}

}  // namespace
}  // namespace arctour::formats
