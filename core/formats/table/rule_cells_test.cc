#include <sstream>

#include "core/formats/reader_testing.h"
#include "core/formats/route_input.h"
#include "core/formats/write_problem.h"
#include "core/formats/xlsx/test_workbook.h"

namespace arctour::formats {
namespace {

using ::testing::ElementsAre;

struct WithRules {
  explicit WithRules(std::string_view rules, std::string_view stops = "",
                     std::string_view cost = "cost")
      : file(Parsed(Concat("from,to,", cost, "\na,b,1\nb,c,2\nc,d,3\nd,a,4\n"))) {
    RouteInput route;
    if (!rules.empty()) route.rules = Input::Bytes(rules, "r");
    if (!stops.empty()) route.stops = Input::Bytes(stops, "s");
    const absl::Status status = ReadRoute(route, {}, file);
    text = status.ok() ? RulesOf(file.problem) : std::string(status.message());
    for (const std::string& note : file.notes) notes += note + "\n";
  }

  ProblemFile file;
  std::string text, notes;  // The rules, or else the error.
};

std::string Rules(std::string_view rules, std::string_view stops = "") {
  return WithRules(rules, stops).text;
}

TEST(Rules, EachColumnIsARuleAndAnEmptyCellIsNone) {
  const WithRules read(
      "node,earliest,latest,service,after,skip_cost\nb,5,9.5,2,,\nc,,inf,-,a,7\nc,,,,d,7\nd,,,,,"
      "\n");
  EXPECT_EQ(read.text, "b[5,9.5]+2 c<a<d?7");
  EXPECT_EQ(read.notes, "");
  EXPECT_FALSE(read.file.problem.clock_times);
  EXPECT_EQ(Rules("Node;Latest Time;After\nb;1,5;\"a; d\"\n"), "b[,1.5]<a<d");
  EXPECT_EQ(Rules(R"([{"node": "b", "after": ["c", "d"]}, {"node": "c", "latest": "0:10"}])"),
            "b<c<d c[,600]");
}

TEST(Rules, BadOnesAreRefusedWithTheRowAndTheCause) {
  EXPECT_THAT(Rules("node,latest\nb,1\nz,2\n"), HasSubstr("r line 3: there is no node \"z\""));
  EXPECT_THAT(Rules("node,after\nb,z\n"), HasSubstr("line 2: after: there is no node \"z\""));
  EXPECT_EQ(Rules("node,after\nb,b\n"), "r line 2: \"b\" cannot come after itself");
  EXPECT_EQ(Rules("node,after\nb,d\n", "a\nb\n"), "r line 2: \"d\" is not one of the stops");
  EXPECT_EQ(Rules("node,earliest,latest\nb,9,\nb,,5\n"),
            R"(r line 3: the window of "b" closes at "5", before it opens at "9" in line 2)");
  EXPECT_EQ(Rules("node,service\nb,9\nb,5\n"),
            R"(r line 3: "b" has two values for service: "5" here, and "9" in line 2)");
  EXPECT_THAT(Rules("node,service\nb,9\n", "node,service\nb,5\n"), HasSubstr("5 in another file"));
  EXPECT_EQ(Rules("node,service\nb,-1\n"), "r line 2: service \"-1\" is negative");
  EXPECT_THAT(Rules("node,latest\nb,0830\n"), HasSubstr("write it with a colon"));
  EXPECT_THAT(Rules("node,latest\nb,2031-01-05\n"), HasSubstr("a date with no time of day"));
  EXPECT_THAT(Rules("node,latest,Latest\nb,1,2\n"), HasSubstr("line 1: both"));
  for (const char* none : {"node,due\nb,1\n", "b\nc\n", "b,1,2\n", "[\"b\"]"})
    EXPECT_THAT(Rules(none), testing::ContainsRegex("found no rules|must be an array")) << none;
}

TEST(Rules, ClockTimesMixOnlyWithNumbersThatMustBeSeconds) {
  const WithRules read("node,earliest,latest,service\na,0,8:30 AM,60\nb,08:00,36000,2 min\n");
  EXPECT_EQ(read.text, "a[0,30600]+60 b[28800,36000]+120");
  EXPECT_TRUE(read.file.problem.clock_times);
  EXPECT_THAT(read.notes, HasSubstr("service \"60\" is read as seconds"));
  EXPECT_THAT(read.notes, HasSubstr("the costs are read as seconds"));
  EXPECT_THAT(Rules("node,latest\nb,9\nc,11:00\n"),
              HasSubstr("line 2: latest \"9\" is a plain number, but line 3 has the clock time"));
  EXPECT_THAT(Rules("node,latest\nb,9\n", "node,earliest\nb,8:00\n"), HasSubstr("a plain number"));
  EXPECT_THAT(Rules("node,latest\nb,9:00\n", "node,earliest\nb,8\n"), HasSubstr("plain numbers"));
}

TEST(Rules, TimesComeToShareOneUnit) {
  const WithRules clock("node,latest\nb,9:00\n", "node,service\na,\nb,5\n", "minutes");
  EXPECT_EQ(clock.text, "b[,32400]+300");
  EXPECT_THAT(clock.file.problem.durations, ElementsAre(60, 120, 180, 240));
  EXPECT_THAT(clock.file.problem.costs, ElementsAre(1, 2, 3, 4));
  EXPECT_EQ(WithRules("node,latest,service\nb,9,0:05:00\n", "", "minutes").text, "b[,9]+5");
  EXPECT_EQ(Rules("node,latest,service\n,,(min)\nb,9:00,5\n"), "b[,32400]+300");
  EXPECT_EQ(Rules("node,latest,service\n,hh:mm,min\nb,9:00,\nc,,5\n"), "b[,32400] c+300");
  const WithRules assumed("node,latest,service_min\nb,9,5\n");
  EXPECT_EQ(assumed.text, "b[,9]+5");
  EXPECT_THAT(assumed.notes, HasSubstr("all other times are read as minutes"));
}

TEST(Rules, DatesCountFromTheFirstMidnight) {
  const std::string head = "node,earliest,latest\nb,";
  EXPECT_EQ(Rules(head + "1/2/2031 1:00,1/2/2031 2:00\n"), "b[3600,7200]");
  EXPECT_EQ(Rules(head + "2031-01-31 23:00,2031-02-01 01:00\n"), "b[82800,90000]");
  EXPECT_EQ(Rules(head + "1/31/2031 23:00,2/1/2031 01:00\n"), "b[82800,90000]");
  EXPECT_THAT(Rules(head + "1/2/2031 1:00,1/3/2031 2:00\n"), HasSubstr("day or the month first"));
  EXPECT_THAT(Rules(head + "2031-01-05T01:00Z,2031-01-05T09:00+01:00\n"), HasSubstr("time zone"));
}

TEST(Rules, AWorkbookKeepsTimesAsSharesOfADay) {
  const auto text = [](const char* cell) {
    return Concat("<c t='inlineStr'><is><t>", cell, "</t></is></c>");
  };
  for (const char* days : {"0.35416666666666669", "47853.354166666664"}) {
    EXPECT_EQ(Rules(TestWorkbook({Concat("<row>", text("node"), text("latest"), "</row><row>",
                                         text("b"), "<c s='1'><v>", days, "</v></c></row>")})),
              "b[,30600]");
  }
  EXPECT_THAT(Rules("node,latest\nb,47853.35\n"), HasSubstr("a spreadsheet's count of days"));
  EXPECT_THAT(WithRules("node,latest\nb,0.35\n").notes, HasSubstr("a share of a day"));
}

TEST(Rules, AColumnThatOnlyLooksLikeOneIsNoted) {
  EXPECT_THAT(WithRules("node,latest,lastest\nb,1,2\n").notes, HasSubstr("of \"lastest\""));
  EXPECT_THAT(WithRules("", "node,slot,service,ready,street\nb,9:00-11:00,express,4,Main\n").notes,
              HasSubstr(R"(no account of "slot", "service", "ready". The columns for rules)"));
}

TEST(Rules, APlaceMayHaveSeveralRowsAndBeKnownByItsId) {
  const Problem problem =
      Parsed("id,name,x,y,latest,after\n7,A,0,0,,\n8,B,1,1,9,A\n9,C,2,2,,7\n9,c,2,2,,B\n8,B,,,,C\n")
          .problem;
  EXPECT_EQ(problem.places.size(), 3);
  EXPECT_EQ(RulesOf(problem), "B[,9]<A<C C<A<B");
  EXPECT_EQ(RulesOf(Parsed("x,y,latest\n0,0,1:00\n1,1,2:00\n").problem), "0[,3600] 1[,7200]");
}

TEST(Rules, PlacesWithMostlyEmptyCellsAreNoMatrix) {
  EXPECT_EQ(RulesOf(Parsed("lon,lat,name,earliest,after,note\n8.1,49.1,a,1,,\n8.2,49.2,b,,d,\n"
                           "8.3,49.3,c,,,\n8.4,49.4,d,,,\n8.5,49.5,e,,,\n8.6,49.6,f,,,\n")
                        .problem),
            "a[1,] b<d");
}

TEST(Rules, WhatIsWrittenReadsBack) {
  const WithRules read(
      "node,earliest,latest,service,after,skip_cost\nb,8:00,25:00:01,2,\"a,c\",7\n");
  std::ostringstream out;
  WriteCsvRules(read.file.problem, out);
  EXPECT_EQ(Rules(out.str()), "b[28800,90001]+2<a<c?7");
}

// The arcs as "tail>head:cost/duration", in their order.
std::string Timed(std::string_view bytes, ReadOptions options = {}) {
  options.duration_column = "time";
  const absl::StatusOr<ProblemFile> file = ReadProblemFile(Input::Bytes(bytes, "f"), options);
  if (!file.ok()) return std::string(file.status().message());
  const Problem& p = file->problem;
  std::string text;
  for (std::size_t i = 0; i < std::max(p.costs.size(), p.durations.size()); ++i) {
    text += Concat(i > 0 ? " " : "", BareName(p, p.tails.at(i)), ">", BareName(p, p.heads.at(i)),
                   ":", p.costs.at(i), "/", p.durations.at(i));
  }
  return text;
}

TEST(Durations, StayWithTheirArcs) {
  EXPECT_EQ(Timed("from,to,km,time\na,b,inf,1\na,b,2,3\na,b,4,0:00:05\n", {.undirected = true}),
            "a>b:2/3 a>b:4/5 b>a:2/3 b>a:4/5");
  EXPECT_EQ(Timed("from,to,km,time,oneway\na,b,1,2,N\nb,c,3,4,TF\nc,a,5,6,B\n"),
            "c>b:3/4 c>a:5/6 a>c:5/6");
  EXPECT_EQ(Timed("from,to,cost,reverse_cost,time,reverse_time\na,b,-1,2,-1,4\nb,c,5,6,7,8\n"),
            "b>a:2/4 b>c:5/7 c>b:6/8");
  EXPECT_EQ(Timed("a b {'weight': 1, 'time': 2}\n"), "a>b:1/2");
  EXPECT_EQ(Timed("from,to,time\na,b,2\n"), "a>b:2/2");
  EXPECT_EQ(Timed(R"({"durations": [[0, 1], [2, 0]], "distances": [[0, null], [4, 0]]})",
                  {.cost_column = "distance"}),
            "1>0:4/2");
  EXPECT_EQ(Timed("from,to,km,time\na,b,1,\n"), "f line 2: the duration is missing");
  EXPECT_THAT(Timed("p sp 2 1\na 1 2 3\n"), HasSubstr("this is no arc list"));
}

}  // namespace
}  // namespace arctour::formats
