// Whole maps: reading them, and their hierarchies against Dijkstra's search.

#include "core/osm/load_network.h"

#include <gmock/gmock.h>

#include <cstdlib>
#include <queue>
#include <random>

#include "core/generate/generate.h"
#include "core/network/path_search.h"
#include "core/network/weight_table.h"
#include "core/osm/drawn_map.h"

namespace arctour {
namespace {

using network::State;
using network::Weight;

std::string RefusalOf(const std::string& name, const std::string& bytes) {
  const ScratchFile file(name, bytes);
  const std::string message(LoadNetwork(file.path).status().message());
  EXPECT_THAT(message, testing::HasSubstr(file.path));
  return message;
}

TEST(Loading, AWayGoesOnWhereItsNodesDo) {
  DrawnMap map("a b   c d\n\ne         f");
  EXPECT_EQ(map.Ways("abZcd aefd").Route("bc"), "baefdc");
  EXPECT_THAT(map.notes(), testing::HasSubstr("1 way cut short"));
}

TEST(Loading, LoopsAndRepeatedNodesAreStreetsToo) {
  EXPECT_EQ(DrawnMap("a b  c\n  e  d").Way("aabcdebb").Route("ae"), "abe");
}

TEST(Loading, AMapIsKnownByItsContents) {
  const ScratchFile file("export", DrawnMap("a b").Way("ab").Text());
  EXPECT_EQ(LoadNetwork(file.path).value()->facts().profile, "car");
}

TEST(Loading, BadMapsAreRefusedByName) {
  using testing::HasSubstr;
  const std::string text = DrawnMap("a b").Way("ab").Text();
  EXPECT_THAT(RefusalOf("cut.osm", text.substr(0, text.size() - 9)), HasSubstr("cut off"));
  EXPECT_THAT(RefusalOf("empty.osm.pbf", ""), HasSubstr("no OpenStreetMap file"));
  EXPECT_THAT(RefusalOf("paths.osm", DrawnMap("a b").Way("ab", "highway=path").Text()),
              HasSubstr("has no street that the profile \"car\" may use"));
  EXPECT_THAT(RefusalOf("ways.osm", DrawnMap("").Way("ab").Text()), HasSubstr("not their nodes"));
  EXPECT_THAT(RefusalOf("places.csv", "name,lat,lon\na,1,2\nb,2,3\n"), HasSubstr("holds places"));
  EXPECT_EQ(LoadNetwork("no-such.osm.pbf").status().code(), absl::StatusCode::kNotFound);
}

std::vector<Weight> DijkstraOnTurns(const network::Contents& contents, State source) {
  std::vector<Weight> weights(contents.rows.size(), network::kNoWay);
  std::priority_queue<std::pair<Weight, State>> queue;
  for (queue.emplace(weights[source] = 0, source); !queue.empty();) {
    const auto [negated, state] = queue.top();
    queue.pop();
    if (-negated > weights[state]) continue;
    for (const network::Turn& turn : contents.TurnsOf(state)) {
      const Weight weight =
          weights[state] + contents.WeightOf(contents.LaneOf(state)) + turn.tenths;
      if (weight < weights[turn.to]) queue.emplace(-(weights[turn.to] = weight), turn.to);
    }
  }
  return weights;
}

void ExpectHierarchyToMatchDijkstra(const std::string& path, const PrepareOptions& options) {
  const std::shared_ptr<const Network> network = PrepareNetwork(path, options).value();
  const network::Contents& contents = network->contents();
  std::mt19937 random(1);
  std::vector<network::Seeds> ends;
  while (ends.size() < 300) {
    const State state = random() % contents.rows.size();
    if (contents.IsOpen(contents.LaneOf(state))) ends.push_back({{state, 0}});
  }
  std::size_t reachable = 0;
  const auto check = [&](std::size_t source, std::span<Weight> row) {
    const std::vector<Weight> truth = DijkstraOnTurns(contents, ends[source][0].state);
    for (std::size_t target = 0; target < ends.size(); ++target) {
      ASSERT_EQ(row[target], truth[ends[target][0].state]);
      reachable += row[target] != network::kNoWay;
      if (target % 20 != 0) continue;
      const network::StatePath found =
          FindPath(contents, ends[source], ends[target], network::kNoWay);
      ASSERT_EQ(found.weight, row[target]);
      for (std::size_t i = 1; i < found.states.size(); ++i) {
        const auto turns = contents.TurnsOf(found.states[i - 1]);
        const auto turn = std::ranges::find(turns, found.states[i], &network::Turn::to);
        ASSERT_NE(turn, turns.end());
        ASSERT_EQ(truth[turn->to], truth[found.states[i - 1]] + turn->tenths +
                                       contents.WeightOf(contents.LaneOf(found.states[i - 1])));
      }
    }
  };
  ForEachRow(contents, std::span(ends).first(20), ends, network::kNoWay, check, kNeverStop);
  EXPECT_GT(reachable, 3000);
}

TEST(Hierarchy, MatchesDijkstraInAMadeUpTown) {
  std::ostringstream map, addresses;
  GenerateMap(4000, 0, 1, map, addresses);
  const ScratchFile file("town.osm", map.str());
  ExpectHierarchyToMatchDijkstra(file.path, {});
  ExpectHierarchyToMatchDijkstra(file.path, {.profile = TravelMode::kBicycle, .shortest = true});
}

TEST(Hierarchy, MatchesDijkstraOnPublicMaps) {
  const char* const folder = std::getenv("ARCTOUR_DATA");
  if (folder == nullptr) GTEST_SKIP() << "ARCTOUR_DATA names no folder of public maps";
  for (const char* name : {"heidelberg.osm.pbf", "krems.osm.gz", "liechtenstein.osm.pbf",
                           "monaco.osm.pbf", "portland.osm.pbf"}) {
    ExpectHierarchyToMatchDijkstra(std::string(folder) + "/maps/" + name, {});
  }
}

}  // namespace
}  // namespace arctour
