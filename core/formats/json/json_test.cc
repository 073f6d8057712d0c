#include <fstream>
#include <set>

#include "core/formats/json/request.h"
#include "core/formats/reader_testing.h"

namespace arctour::formats {
namespace {

using testing::ElementsAre;

TEST(Json, ReadsEveryFieldOfARequest) {
  const ProblemFile file = Parsed(R"({"options": {"timeLimit": "1.5s", "iteration_limit": "0",
      "stallLimit": "2s", "targetCost": 3, "targetGap": "0.5", "seed": "18446744073709551615",
      "threads": 2, "algorithm": "ALGORITHM_TS_CI", "untilSettled": true},
    "problem": {"node_count": 3, "tails": [0, "1"], "heads": [1.0, 2], "costs": [1.5, "2e0"],
      "stops": {"nodes": [1]}, "start": 0, "end": 2, "open": true, "initialTour": [0, 1, 2],
      "labels": ["007", "\u00e9", 12345678901234567890], "labelOffset": null,
      "coordinates": {"x": [1, 2, 3], "y": [4, 5, 6], "geographic": true}}})");
  EXPECT_EQ(Describe(file), "007>é:1.5 é>12345678901234567890:2");
  const Problem& problem = file.problem;
  EXPECT_THAT(problem.stops->nodes, ElementsAre(1));
  EXPECT_THAT(problem.initial_tour, ElementsAre(0, 1, 2));
  EXPECT_THAT(problem.coordinates.y, ElementsAre(4, 5, 6));
  EXPECT_TRUE(problem.start == 0u && problem.end == 2u && problem.open &&
              problem.coordinates.geographic);
  const Options& options = file.options;
  EXPECT_TRUE(options.time_limit == Seconds(1.5) && options.stall_limit == Seconds(2));
  EXPECT_TRUE(options.iteration_limit == 0u && options.target_cost == 3 &&
              options.target_gap == 0.5 && options.until_settled);
  EXPECT_TRUE(options.seed == UINT64_MAX && options.threads == 2 &&
              options.algorithm == Algorithm::kTsCi);
}

std::set<std::string> FieldsInProto(const std::string& message) {
  std::ifstream proto(ARCTOUR_SOLVER_PROTO);
  std::string line;
  while (std::getline(proto, line) && line != "message " + message + " {") {
  }
  std::set<std::string> fields;
  while (std::getline(proto, line) && line != "}") {
    const std::size_t end = line.find(" = ");
    if (end == std::string::npos || Trim(line).starts_with("//")) continue;
    line.resize(end);
    fields.insert(line.substr(line.rfind(' ') + 1));
  }
  return fields;
}

std::set<std::string> NamesOf(const std::vector<JsonRule>& rules) {
  std::set<std::string> names;
  for (const JsonRule& rule : rules) names.insert(rule.name);
  return names;
}

TEST(Json, KnowsExactlyTheFieldsOfTheProto) {
  ProblemFile file;
  EXPECT_EQ(NamesOf(ProblemRules(file.problem, {})), FieldsInProto("Problem"));
  EXPECT_EQ(NamesOf(OptionsRules(file.options)), FieldsInProto("Options"));
}

TEST(Json, AProblemHasRulesAndDurationsThatStayWithTheirArcs) {
  const Problem problem = Parsed(R"({"nodeCount": 3, "tails": [0, 1], "heads": [1, 2],
      "costs": [9, 4], "durations": [5, 6], "clockTimes": true,
      "rules": [{"node": 2, "earliest": 1, "latest": 8, "service": 2, "after": [1], "skipCost": 7}]})",
                                 {.undirected = true, .missing = 9})
                              .problem;
  EXPECT_EQ(RulesOf(problem), "2[1,8]+2<1?7");
  EXPECT_THAT(problem.durations, testing::ElementsAre(6, 6));
  EXPECT_TRUE(problem.clock_times);
}

TEST(Json, ABareProblemOrMatrixWillDo) {
  EXPECT_EQ(Arcs("// two nodes\n{\"nodeCount\":2,\"tails\":[0],\"heads\":[1],\"costs\":[4]}"),
            "0>1:4");
  EXPECT_EQ(Arcs("[[0, 4], [2147483647, 0]]"), "0>1:4");
}

TEST(Json, AFaultIsNamedWithItsLineAndPath) {
  EXPECT_EQ(Arcs("{\"problem\": {\n\"tails\": [0,\n-1\n]}}"),
            "f line 3: problem.tails[1]: -1 is not a whole number from 0 to 4294967295");
  EXPECT_EQ(Arcs(R"({"problem": {"stop": [1]}})"),
            "f line 1: problem.stop: there is no such field");
  EXPECT_EQ(Arcs(R"({"problem": {"stops": [1]}})"), "f line 1: problem.stops: expected an object");
  EXPECT_EQ(Arcs("{\"costs\": [1,\n2"), "f line 2: costs[2]: the file is cut short");
  EXPECT_THAT(Arcs(R"({"nodeCount": 1, "node_count": 2})"), HasSubstr("a second time"));
  EXPECT_THAT(Arcs(R"({"nodeCount": 1, "stopps": {}})"), HasSubstr("no field \"stopps\""));
  EXPECT_THAT(Arcs(R"({"nodeCount": 2, "tails": [0]})"), HasSubstr("tails"));
  EXPECT_THAT(Arcs(R"({"nodeCount": 1} {})"), HasSubstr("not valid JSON"));
  EXPECT_THAT(Arcs("{\"x\":" + std::string(100, '[')), HasSubstr("nested too deeply"));
  EXPECT_THAT(Arcs("{\"labels\":\n\n[\"\xC3\xE5\xF0\xF3\xF1\"]}"),
              HasSubstr("line 3: the text is not UTF-8"));
}

TEST(Json, CharactersSurviveTheBordersOfChunks) {
  for (const char* padding : {"", " ", "  "}) {
    std::string label;
    while (label.size() < 200'000) label += "€";
    EXPECT_TRUE(Parsed(Concat("{", padding, R"("nodeCount":1,"labels":[")", label, "\"]}"))
                    .problem.labels[0] == label);
  }
}

TEST(Json, AnOsrmTableHasCostsGapsAndPlaces) {
  const ProblemFile file =
      Parsed(R"({"code": "Ok", "data_version": "x", "durations": [[0, 1.5], [null, 0]],
      "sources": [{"hint": "h", "location": [10.5, 50]}, {"location": [11, 51]}]})");
  EXPECT_EQ(Describe(file), "0>1:1.5");
  EXPECT_THAT(file.problem.coordinates.x, ElementsAre(10.5, 11));
  EXPECT_TRUE(file.problem.coordinates.geographic);
}

TEST(Json, AnOsrmTableThatIsUnfitSaysWhy) {
  const char* const both = R"({"durations": [[0, 1], [2, 0]], "distances": [[0, 30], [40, 0]]})";
  EXPECT_THAT(Arcs(both), HasSubstr("choose with --cost-column"));
  ReadOptions options;
  options.cost_column = "distances";
  EXPECT_EQ(Arcs(both, options), "0>1:30 1>0:40");
  EXPECT_THAT(Arcs(R"({"durations": [[0]]})", options), HasSubstr("but it has \"durations\""));
  EXPECT_THAT(Arcs(R"({"code": "TooBig", "message": "Too many"})"),
              HasSubstr("\"TooBig\": \"Too many\""));
  EXPECT_THAT(Arcs(R"({"durations": [[0, 1]]})"), HasSubstr("1 rows and 2 columns"));
  EXPECT_THAT(Arcs(R"({"durations": [[0, 1], [2]]})"), HasSubstr("durations[1]: the row has 1"));
  EXPECT_THAT(
      Arcs(
          R"({"durations": [[5]], "sources": [{"location": [1, 2]}], "destinations": [{"location": [3, 4]}]})"),
      HasSubstr("sources are not its destinations"));
}

TEST(Json, ToursAreNamesButTheApisAreIndices) {
  EXPECT_EQ(Nodes(R"({"status": "feasible", "tour": [2, 1]})", Numbered(2)), "2|1");
  EXPECT_EQ(Nodes(R"(["b", 7])", Labelled({"7", "b"})), "b|7");
  EXPECT_EQ(Nodes(R"({"solution": {"tour": [1, 0]}})", Numbered(2)), "2|1");
  EXPECT_EQ(Nodes(R"({"tour": []})", Numbered(2)), "f: the file holds no tour");
}

TEST(Json, PythonsInfinityAndNaNAreMissingArcs) {
  EXPECT_EQ(Arcs("// \"Is it\n[[0, Infinity], [3, NaN]]"), "1>0:3");
  EXPECT_THAT(Parsed(R"({"nodeCount": 2, "labels": ["NaN", "\" Infinity"]})").problem.labels,
              ElementsAre("NaN", "\" Infinity"));
  // Across every border of a chunk.
  for (std::size_t padding = 65'520; padding < 65'560; ++padding)
    EXPECT_EQ(Arcs("[[0," + std::string(padding, ' ') + "Infinity], [3, 0]]"), "1>0:3");
}

TEST(Json, EveryServicesReplyGivesTheSameArcs) {
  for (
      const char* text :
      {R"({"distances": [[0, 7], [7, 0]], "times": [[0, 5], [null, 0]], "weights": [[0, 1], [1, 0]]})",
       R"({"sources_to_targets": {"distances": [[0, 7], [null, 0]], "durations": [[0, 5], [null, 0]]}})",
       R"({"sources_to_targets": [[{"time": 0, "distance": 0}, {"distance": 7, "time": 5}],
               [{"time": null, "distance": null}, {"time": 0}]], "sources": [[{"lat": 1, "lon": 2}, null]]})",
       R"({"status": "OK", "rows": [{"elements": [{}, {"duration": {"value": 5, "text": "1 min"}, "distance": {"value": 7}}]},
               {"elements": [{"status": "ZERO_RESULTS"}, {}]}]})",
       R"([{"destinationIndex": 1, "status": {}, "duration": "5s", "distanceMeters": 7, "condition": "ROUTE_EXISTS"},
               {"originIndex": 1, "condition": "ROUTE_NOT_FOUND"}])"}) {
    EXPECT_EQ(Arcs(text, {.cost_column = "duration"}), "0>1:5") << text;
    EXPECT_THAT(Arcs(text, {.cost_column = "distance"}), testing::StartsWith("0>1:7")) << text;
  }
}

TEST(Json, AChoiceOfMeasuresIsNeverSilent) {
  const char* const times_first = R"({"times": [[0, 5], [5, 0]], "distances": [[0, 7], [8, 0]]})";
  EXPECT_EQ(Arcs(times_first), "0>1:7 1>0:8");
  EXPECT_THAT(Notes(times_first), HasSubstr("\"times\" is not used"));
  EXPECT_THAT(Arcs(R"({"sources_to_targets": [[{"time": 0, "distance": 0}]]})"),
              HasSubstr("--cost-column"));
  EXPECT_THAT(Arcs(R"({"rows": [], "status": "REQUEST_DENIED", "error_message": "No key"})"),
              HasSubstr("\"REQUEST_DENIED\": \"No key\""));
  EXPECT_THAT(Arcs(R"({"error": "No path", "status_code": 400})"), HasSubstr("\"No path\""));
  EXPECT_THAT(
      Arcs(R"({"origin_addresses": ["a"], "destination_addresses": ["b"], "times": [[0]]})"),
      HasSubstr("sources are not its destinations"));
}

TEST(Json, ARequestMayHavePlaces) {
  const Problem problem =
      Parsed(
          R"({"places": [{"name": "a", "x": 0, "y": 0}, {"x": 3, "y": 4.4}], "metric": "METRIC_TSPLIB_EUC",
      "attributes": {"nodes": [1], "columns": [{"name": "who", "values": ["Mill"]}]}})")
          .problem;
  EXPECT_EQ(Describe(ProblemFile{problem, {}, {}}), "1>a:5 a>1:5");
  EXPECT_THAT(problem.attributes.columns.at(0).values, ElementsAre("Mill"));
}

}  // namespace
}  // namespace arctour::formats
