#include "core/matrix/stems.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "core/graph/test_graphs.h"

namespace arctour {
namespace {

constexpr Node kPlaces = 12;

// Places stand 10 apart on a ring road, which may be driven either way.
Graph RingRoad() {
  std::vector<Cost> table;
  for (Cost from = 0; from < kPlaces; ++from) {
    for (Cost to = 0; to < kPlaces; ++to) {
      const Cost steps = std::abs(to - from);
      table.push_back(steps == 0 ? kInfiniteCost : 10 * std::min(steps, kPlaces - steps));
    }
  }
  return Graph::OfTable(kPlaces, table);
}

std::optional<Merged> Trimmed(const Graph& graph, const std::vector<Node>& tour) {
  return TrimStems(*Matrix::Of(graph), tour, kNeverStop);
}

TEST(Stems, AreLeftOnAMapThatHasNoLongOnes) {
  const std::vector<Cost> drives(kPlaces, 4);
  EXPECT_FALSE(Trimmed(Shifted(RingRoad(), drives, drives), FirstNodes(kPlaces)));
}

TEST(Stems, ComeOffAndLeaveTheRoadsOwnCosts) {
  Random random(1);
  const Graph road = RingRoad();
  const std::vector<Cost> outs = RandomCosts(kPlaces, 500, random);
  const Graph graph = Shifted(road, outs, RandomCosts(kPlaces, 500, random));
  const std::optional<Merged> trimmed = Trimmed(graph, ShuffledNodes(kPlaces, random));
  ASSERT_TRUE(trimmed);
  EXPECT_EQ(trimmed->groups.extra_cost, graph.TourCost(FirstNodes(kPlaces)) - 120);
  for (Arc arc = 0; arc < road.arc_count(); ++arc) {
    EXPECT_LE(std::abs(trimmed->graph.cost(arc) - road.cost(arc)), 1);
  }
}

TEST(Stems, OfADepotComeOffThoughTheyAreNotHalfOfTheTour) {
  std::vector<Cost> far(kPlaces);
  far[5] = 30;
  const std::optional<Merged> trimmed = Trimmed(Shifted(RingRoad(), far, far), FirstNodes(kPlaces));
  ASSERT_TRUE(trimmed);
  EXPECT_EQ(trimmed->groups.extra_cost, 60);
}

TEST(Stems, OfARemoteStartComeOffAnOpenRoute) {
  std::vector<Cost> far(kPlaces);
  far[0] = 1000;
  const Graph graph = WithGate(Shifted(RingRoad(), far, far), false, true);
  const std::optional<Merged> trimmed = Trimmed(graph, FirstNodes(kPlaces + 1));
  ASSERT_TRUE(trimmed);
  EXPECT_GE(trimmed->groups.extra_cost, 1000);
  EXPECT_TRUE(Matrix::Of(trimmed->graph)->FindGate().free_in);
  EXPECT_LE(std::ranges::max(trimmed->graph.costs()), 60);
}

TEST(Stems, ChangeEveryTourAlikeAndLeaveNoCostBelowZero) {
  int count = 0;
  for (int seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::vector<Cost> outs = RandomCosts(kPlaces, 5000, random);
    Graph graph = Shifted(ClumpedMatrix(kPlaces, random), outs, RandomCosts(kPlaces, 5000, random));
    if (seed % 5 < 4) graph = WithGate(graph, seed % 5 & 1, seed % 5 & 2);
    if (seed % 10 == 4) graph = WithFreeWay(graph, 0, seed % 20 == 4);
    const auto draw = [&] {
      std::vector<Node> tour;
      while (tour.empty() || graph.TourCost(tour) == kInfiniteCost) {
        tour = ShuffledNodes(graph.node_count(), random);
      }
      return tour;
    };
    const std::optional<Merged> trimmed = Trimmed(graph, draw());
    if (!trimmed) continue;
    ++count;
    ASSERT_GE(std::ranges::min(trimmed->graph.costs()), 0);
    for (int i = 0; i < 5; ++i) {
      const std::vector<Node> tour = draw();
      ASSERT_EQ(trimmed->graph.TourCost(tour) + trimmed->groups.extra_cost, graph.TourCost(tour));
    }
  }
  EXPECT_GT(count, 300);
}

}  // namespace
}  // namespace arctour
