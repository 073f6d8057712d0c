#include "core/engine/detours.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "core/engine/test_engine.h"
#include "core/graph/test_graphs.h"
#include "core/tour/cover.h"

namespace arctour {
namespace {

// Without the legs that cost more than `limit`, but for those of the nodes in order.
Graph ShortLegs(const Graph& graph, Cost limit) {
  return Pruned(graph, [&](Node tail, Arc arc) {
    return graph.cost(arc) <= limit || graph.head(arc) == (tail + 1) % graph.node_count();
  });
}

// Without a random share of the legs between places, but for those of the nodes in order.
Graph SomeLegs(const Graph& graph, double lost, Random& random) {
  return Pruned(graph, [&](Node tail, Arc arc) {
    return random.Fraction() >= lost || graph.head(arc) == (tail + 1) % graph.node_count();
  });
}

std::unique_ptr<Detours> DetoursOf(const Graph& graph) {
  return Detours::Of(graph, FirstNodes(graph.node_count()), kNeverStop);
}

Graph FiftyInALine() {
  std::vector<Cost> points;
  for (Cost point = 0; point < 500; point += 10) points.push_back(point);
  return LineMatrix(points);
}

TEST(Detours, KeepTheArcsAndPriceTheRestByAWayRoundAndAToll) {
  const Graph line = FiftyInALine(), graph = ShortLegs(line, 30);
  const std::unique_ptr<Detours> detours = DetoursOf(graph);
  const Cost toll = detours->matrix()(0, 4) - 40;
  EXPECT_GT(toll, 0);
  EXPECT_LT(toll, graph.TourCost(FirstNodes(50)) / 50);
  for (Node tail = 0; tail < 50; ++tail) {
    for (const Arc arc : line.OutArcs(tail)) {
      const bool missing = graph.Find(tail, line.head(arc)) == kNoArc;
      ASSERT_EQ(detours->matrix()(tail, line.head(arc)), line.cost(arc) + (missing ? toll : 0));
    }
  }
}

TEST(Detours, NeverPassAGateOrAddToItsArcs) {
  const Graph graph = ShortLegs(WithGate(FiftyInALine(), false, true), 30);
  const std::unique_ptr<Detours> detours = DetoursOf(graph);
  EXPECT_GT(detours->matrix()(40, 1), 390);
  EXPECT_EQ(detours->matrix()(40, 50), 0);
  EXPECT_EQ(detours->matrix()(50, 0), 0);
  EXPECT_EQ(detours->matrix()(50, 1), Matrix::kMissing);
}

TEST(Detours, AreNotMadeForAVerySparseOrAVeryLargeGraph) {
  Random random(1);
  EXPECT_EQ(DetoursOf(TestGraph(Family::kOneWay, 2000, 5, true, random)), nullptr);
  EXPECT_EQ(Detours::MostBytes(4000, 1'000'000), 0);
}

TEST(Detours, MendATourAndKeepMostOfIt) {
  for (int seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Graph graph = SomeLegs(ClumpedMatrix(100, random), 0.1, random);
    const std::vector<Node> broken = ShuffledNodes(100, random);
    ASSERT_EQ(graph.TourCost(broken), kInfiniteCost);
    const std::vector<Node> mended = DetoursOf(graph)->Mend(broken, random, kNeverStop);
    ASSERT_TRUE(IsTour(graph, mended, graph.TourCost(mended)));
    const std::vector<Arc> before = ArcsOf(graph, broken), after = ArcsOf(graph, mended);
    const auto kept = [&](Node tail) { return before[tail] == after[tail]; };
    EXPECT_GT(std::ranges::count_if(FirstNodes(100), kept), 70);
  }
}

TEST(Detours, GiveAnArcListOfClumpsACloseBoundAtOnce) {
  const Graph houses = HousesInStreets();
  for (const Graph& whole : {houses, WithGate(houses, false, true), WithGate(houses, true, true)}) {
    const Graph graph = ShortLegs(whole, 50'000);
    EXPECT_LT(FirstGap(graph), 0.06);
    EXPECT_GT(FirstGap(graph, {.levels = false, .districts = false}), 0.06);
  }
}

TEST(Detours, DoSoForAMatrixThatLacksAFewLegs) {
  for (int seed = 0; seed < 4; ++seed) {
    Random random(seed);
    EXPECT_LT(FirstGap(SomeLegs(HousesInStreets(), 0.08, random)), 0.06) << seed;
  }
}

TEST(Detours, DoSoWhereAHugeCostStandsForAMissingLeg) {
  Random random(1);
  const Graph houses = HousesInStreets();
  for (const Graph& graph : {SomeLegs(houses, 0.08, random), SomeLegs(houses, 0.3, random)}) {
    EXPECT_LT(FirstGap(Filled(graph, 999'999'999)), 0.06);
  }
}

TEST(Detours, DoSoWhereTheyCostMoreThanAnyArcMay) {
  constexpr Cost kLimit = 50'000, kScale = kMaxTourCost / 300 / kLimit;
  const Graph houses = HousesInStreets(kScale);
  const Graph graph =
      Pruned(houses, [&](Node, Arc arc) { return houses.cost(arc) <= kScale * kLimit; });
  EXPECT_LT(FirstGap(graph), 0.06);
}

TEST(Detours, LeaveTheProvenOptimumAsItIs) {
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Graph graph = ClumpedMatrix(45, random);
    if (seed % 5 == 0) graph = WithGate(graph, false, true);
    graph = seed % 2 == 0 ? ShortLegs(graph, 600) : SomeLegs(graph, seed % 4 * 0.08, random);
    ExpectTheSameOptimum(graph, {.levels = false});
  }
}

}  // namespace
}  // namespace arctour
