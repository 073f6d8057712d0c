#include "core/formats/write.h"

#include <numeric>
#include <sstream>

#include "core/formats/reader_testing.h"
#include "core/formats/write_problem.h"

namespace arctour::formats {
namespace {

Solution InOrder(const Problem& problem) {
  Solution solution;
  solution.status = Status::kFeasible;
  solution.tour.resize(problem.node_count);
  std::iota(solution.tour.begin(), solution.tour.end(), 0);
  return solution;
}

TEST(Write, JsonHasTheKeysOfTheContract) {
  Solution solution{Status::kOptimal, {0, 2}, {0, 1, 2, 0},        {0.1, 1e12}, 1e12 + 0.1, 7,
                    Seconds(0.25),    9,      StopReason::kProven, {}};
  EXPECT_EQ(
      SolutionJson(Numbered(3), solution, {{"state", "done"}}),
      R"({"state":"done","status":"optimal","cost":1000000000000.1,"lower_bound":7,"seconds":0.25,"iterations":9,)"
      R"("stop_reason":"proven","obstacle":null,"tour":[1,3],"path":[1,2,3,1],"leg_costs":[0.1,1000000000000]})"
      "\n");
  solution = {};
  solution.obstacle = {"no \"way\"", {1}};
  EXPECT_THAT(SolutionJson(Labelled({"a", "007"}), solution),
              testing::AllOf(
                  HasSubstr(R"("cost":null)"),
                  HasSubstr(R"("obstacle":{"message":"no \"way\"","nodes":["007"]},"tour":[])")));
}

TEST(Write, ACsvLabelStaysText) {
  const Problem problem = Labelled({"=SUM(A1)", "@x", "+1+1", " -a", "-12", "007", "a,\"b\""});
  EXPECT_EQ(FormatSolution(OutputFormat::kCsv, problem, InOrder(problem)),
            "position,node,leg_cost\n1,'=SUM(A1),\n2,'@x,\n3,'+1+1,\n4,\"' "
            "-a\",\n5,-12,\n6,007,\n7,\"a,\"\"b\"\"\",\n");
}

TEST(Write, EveryTourFileReadsBack) {
  for (const Problem& problem :
       {Numbered(1), Numbered(5), Labelled({"=A1", "Old mill", "-1", "EOF", "a;b,\"c\"", "é"})}) {
    for (const char* name : {"x.tour", "x.CSV", "x.json"}) {
      const std::string text = FormatSolution(*OutputFormatOf(name), problem, InOrder(problem));
      const absl::StatusOr<NodeFile> back = ReadNodes(Input::Bytes(text, name), problem);
      ASSERT_TRUE(back.ok()) << back.status();
      EXPECT_EQ(back->nodes, InOrder(problem).tour) << text;
    }
  }
}

TEST(Write, AMapClosesOnlyAClosedRouteAndEscapesLabels) {
  Problem problem = Labelled({"<img src=x>&\x01", "b"});
  problem.coordinates = {{1, 2}, {3, 4}, true};
  EXPECT_THAT(FormatSolution(OutputFormat::kGeoJson, problem, InOrder(problem)),
              HasSubstr("[[1,3],[2,4],[1,3]]"));
  problem.open = true;
  EXPECT_THAT(FormatSolution(OutputFormat::kGeoJson, problem, InOrder(problem)),
              HasSubstr("[[1,3],[2,4]]"));
  EXPECT_THAT(FormatSolution(OutputFormat::kSvg, problem, InOrder(problem)),
              HasSubstr("<title>1: &lt;img src=x&gt;&amp;\\x01</title>"));
}

TEST(Write, AnItineraryHasTimesAndListsWhatIsSkipped) {
  Problem problem = Labelled({"a", "b", "c"});
  problem.coordinates = {{1, 2, 3}, {4, 5, 6}, true};
  problem.rules = {{.node = 2, .latest = 3700}};
  problem.clock_times = true;
  Solution solution;
  solution.tour = {0, 2};
  solution.with_rules = true;
  solution.arrivals = {0, 3600};
  solution.waits = {0, 59.6};
  solution.skipped = {1};
  const std::string table = FormatSolution(OutputFormat::kCsv, problem, solution);
  EXPECT_EQ(table,
            "position,node,leg_cost,longitude,latitude,arrival,waiting,slack,skipped\n"
            "1,a,,1,4,00:00:00,00:00:00,,\n2,c,,3,6,01:00:00,00:01:00,00:01:40,\n,b,,2,5,,,,yes\n");
  EXPECT_EQ(Nodes(table, problem), "a|c");
  EXPECT_THAT(SolutionJson(problem, solution), HasSubstr(R"("arrivals":[0,3600],)"));
  EXPECT_THAT(SolutionJson(problem, solution), HasSubstr(R"("skipped":["b"])"));
  EXPECT_THAT(FormatSolution(OutputFormat::kGeoJson, problem, solution),
              HasSubstr(R"("position":null,"node":"b")"));
  EXPECT_THAT(FormatSolution(OutputFormat::kSvg, problem, solution), HasSubstr(">skipped: b<"));
  EXPECT_THAT(FormatSolution(OutputFormat::kGpx, problem, solution),
              testing::Not(HasSubstr(": b")));
}

TEST(Write, ATripFollowsItsLineAndCreditsItsMap) {
  Problem problem;
  problem.network_name = "n";
  problem.node_count = 2;
  problem.places = {{.name = "<a>", .node = "7"}, {.name = "b", .latitude = 2, .longitude = 1}};
  problem.open = true;
  Solution solution = InOrder(problem);
  EXPECT_EQ(LackFor(OutputFormat::kSvg, problem, solution), "coordinates");
  solution.trip = {{{3, 4, 0, "=Main"}, {1, 2.5, 9, ""}},
                   {{60, 1500, 2}},
                   {{3, 2, 1}, {4, 1e-5, 2.5}, true},
                   60,
                   1500,
                   "© Us"};
  const auto text = [&](OutputFormat format) {
    return FormatSolution(format, problem, solution, [](const MapArea& area) {
      return std::vector<MapStreet>{{{{area.west, area.east}, {area.north, area.north}}, true}};
    });
  };
  EXPECT_THAT(text(OutputFormat::kJson), HasSubstr(R"("geometry":[[3,4],[2,0.00001],[1,2.5]])"));
  EXPECT_THAT(text(OutputFormat::kGeoJson), HasSubstr("[[3,4],[2,0.00001],[1,2.5]]"));
  EXPECT_THAT(text(OutputFormat::kCsv),
              HasSubstr("\n1,<a>,,3,4,60,1500,0,'=Main\n2,b,,1,2,,,9,\n"));
  EXPECT_THAT(text(OutputFormat::kGpx), HasSubstr(R"(<trkpt lat="0.0000100" lon="2.0000000"/>)"));
  EXPECT_THAT(text(OutputFormat::kGpx), HasSubstr("<name>1: &lt;a&gt;</name>"));
  EXPECT_THAT(text(OutputFormat::kSvg), HasSubstr("2 stops, 1 min, 1.5 km"));
  EXPECT_THAT(text(OutputFormat::kSvg), HasSubstr("d=\"M0 0M0 0L"));
  for (const char* name : {".json", ".geojson", ".gpx", ".svg"})
    EXPECT_THAT(text(*OutputFormatOf(name)), HasSubstr("© Us")) << name;
}

TEST(Write, AProblemReadsBack) {
  const ProblemFile file = Parsed("p sp 3 3\na 1 2 0.1\na 2 3 1e30\na 3 1 1e-9\n");
  std::ostringstream dimacs, csv;
  WriteDimacsGraph(file.problem, "two\nlines", dimacs);
  WriteCsvArcs(file.problem, csv);
  EXPECT_EQ(Arcs(dimacs.str()), "1>2:0.1 2>3:1e+30 3>1:1e-09");
  EXPECT_EQ(Arcs(csv.str()), Describe(file));
}

}  // namespace
}  // namespace arctour::formats
