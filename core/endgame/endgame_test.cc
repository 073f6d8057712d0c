#include "core/endgame/endgame.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "core/cuts/parity_cuts.h"
#include "core/cuts/subtour_cuts.h"
#include "core/cuts/test_cuts.h"
#include "core/endgame/node_order.h"
#include "core/endgame/path_sets.h"
#include "core/graph/test_graphs.h"

namespace arctour {
namespace {

using Tour = std::vector<Node>;

constexpr std::size_t kAmple = 1 << 20;

std::vector<Tour> ToursOf(const Graph& graph) {
  std::vector<Tour> tours;
  Tour tour = FirstNodes(graph.node_count());
  do {
    if (graph.TourCost(tour) < kInfiniteCost) tours.push_back(tour);
  } while (std::next_permutation(tour.begin() + 1, tour.end()));
  return tours;
}

Border RandomBorder(Node n, Random& random) {
  Border border = {ShuffledNodes(n, random), ShuffledNodes(n, random)};
  border.tails.resize(1 + random.Below(n - 1));
  border.other_inside.resize(random.Below(2) * random.Below(n));
  return border;
}

// A graph whose costs are just what its margins tell, and `bound` more.
struct Priced {
  Graph graph;
  Margins margins;
  Cost bound = 0;
};

// Of every kind. One without a parity asks for as many exits as it can.
std::vector<Cut> RandomCuts(const Graph& graph, Random& random) {
  const Node n = graph.node_count();
  const Flow flow = RandomFlow(n, random);
  std::vector<Cut> cuts;
  if (FindSubtourCuts(flow.support(), kNeverStop).empty()) {
    cuts = FindParityCuts(flow, SmallSets(flow), 3, random);
  }
  if (n >= 6 && random.Below(10) == 0) {
    while (cuts.size() < 70) cuts.push_back(RandomComb(n, random));  // More than a word's bits.
  }
  const std::vector<Tour> tours = ToursOf(graph);
  for (std::uint32_t left = random.Below(8); left > 0; --left) {
    Cut& cut = cuts.emplace_back(random.Below(2) == 0 ? RandomCut(n, random)
                                                      : Cut{{RandomBorder(n, random)}});
    if (cut.parity) continue;
    cut.exits = 1000;
    for (const Tour& tour : tours) cut.exits = std::min(cut.exits, ExitsOf(cut, tour));
  }
  return cuts;
}

Priced PriceAtRandom(const Graph& arcs, Random& random) {
  const Node n = arcs.node_count();
  Priced priced;
  for (Cut& cut : RandomCuts(arcs, random)) {
    const Cost price = random.Below(5);
    priced.bound += price * cut.exits;
    priced.margins.tolls.push_back({std::make_shared<Cut>(std::move(cut)), price});
  }
  std::vector<Cost> table(std::size_t{n} * n, kInfiniteCost);
  for (Node tail = 0; tail < n; ++tail) {
    for (const Arc arc : arcs.OutArcs(tail)) {
      Cost& cost = table[n * tail + arcs.head(arc)];
      cost = priced.margins.excess.emplace_back(random.Below(3));
      for (const auto& [cut, price] : priced.margins.tolls) {
        cost += price * Crossings(*cut, tail, arcs.head(arc));
      }
    }
  }
  priced.graph = Graph::OfTable(n, table);
  return priced;
}

Priced SmallPriced(Random& random) {
  const Node n = 3 + random.Below(random.Below(8) == 0 ? 6 : 4);
  const auto family = static_cast<Family>(random.Below(4));
  return PriceAtRandom(TestGraph(family, n, 2 + random.Below(n - 2), true, random), random);
}

// What the tour of a whole pass costs.
Cost Cheapest(const Graph& graph, const Margins& margins, const Tour& order) {
  std::uint64_t work = 0;
  const Front front = Front::Along(order, graph, margins).value();
  const Tour tour = GrowPathSets(graph, margins, front, kAmple, work, kNeverStop).value();
  if (tour.empty()) return kInfiniteCost;
  EXPECT_TRUE(IsTour(graph, tour, graph.TourCost(tour)));
  return graph.TourCost(tour);
}

// Each node has arcs to the next two, so the front can stay narrow.
Priced Ring(Node n, const Tour& names) {
  std::vector<Cost> table(std::size_t{n} * n, kInfiniteCost);
  for (Node i = 0; i < n; ++i) {
    for (const Node hop : {1, 2}) table[n * names[i] + names[(i + hop) % n]] = hop;
  }
  return {Graph::OfTable(n, table), {0, std::vector<Cost>(std::size_t{2} * n), {}}};
}

TEST(PathSets, FindTheOptimumInAnyOrderJustIfItFitsTheRoom) {
  for (int seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    auto [graph, margins, bound] = SmallPriced(random);
    const Tour order = ShuffledNodes(graph.node_count(), random);
    const Cost optimum = HeldKarp(graph);
    for (const Cost spare : {0, 5}) {
      margins.room = optimum - bound + spare;
      ASSERT_EQ(Cheapest(graph, margins, order), optimum);
    }
    margins.room = optimum - bound - 1;
    ASSERT_EQ(Cheapest(graph, margins, order), kInfiniteCost);
  }
}

TEST(PathSets, OneSideOfAnySplitFindsTheOptimumThoughManyToursTie) {
  for (int seed = 0; seed < 3000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto [graph, margins, bound] = SmallPriced(random);
    const Node n = graph.node_count();
    const Cost optimum = HeldKarp(graph), room = optimum - bound;
    const Border border = RandomBorder(n, random);
    const int exits = ExitsOf({{border}}, ShuffledNodes(n, random));
    Cost least = kInfiniteCost;
    for (const bool at_most : {false, true}) {
      Margins side = {room, margins.excess, margins.tolls};
      const auto rule = std::make_shared<Cut>(Cut{{border}, exits + (at_most ? 0 : 1), at_most});
      side.tolls.push_back({rule, at_most ? room + 1 : 0});
      least = std::min(least, Cheapest(graph, side, ShuffledNodes(n, random)));
    }
    ASSERT_EQ(least, optimum);
  }
}

TEST(PathSets, ACutWithHundredsOfExitsLosesNoTour) {
  auto [graph, margins, bound] = Ring(400, FirstNodes(400));
  margins.tolls.push_back({std::make_shared<Cut>(Cut{{{FirstNodes(300), {350}}}, 300}), 1});
  EXPECT_EQ(Cheapest(graph, margins, FirstNodes(400)), 400);
}

TEST(PathSets, ACutOfSeveralBordersWithNoParityLosesNoTour) {
  auto [graph, margins, bound] = Ring(40, FirstNodes(40));
  margins.tolls.push_back({std::make_shared<Cut>(Cut{{{{5}}, {{20, 21}}}, 2}), 1});
  EXPECT_EQ(Cheapest(graph, margins, FirstNodes(40)), 40);
}

TEST(PathSets, TellNothingIfStoppedOrShortOfMemoryOrOfSlots) {
  Random random(1);
  const auto [graph, margins, bound] = Ring(400, FirstNodes(400));
  std::uint64_t work = 0;
  const Front front = Front::Along(FirstNodes(400), graph, margins).value();
  EXPECT_FALSE(GrowPathSets(graph, margins, front, kAmple, work, [] { return true; }));
  EXPECT_FALSE(GrowPathSets(graph, margins, front, 5000, work, kNeverStop));
  EXPECT_FALSE(Front::Along(ShuffledNodes(400, random), graph, margins));
}

TEST(Endgame, FindsANarrowOrderForEachThinGraphAndKeepsItsReach) {
  Random random(1);
  Endgame endgame(kAmple);
  const double reach = endgame.reach();
  for (int branch = 0; branch < 3; ++branch) {
    const auto [graph, margins, bound] = Ring(400, ShuffledNodes(400, random));
    std::uint64_t work = 0;
    const std::optional<Tour> tour = endgame.Play(graph, margins, work, kNeverStop);
    ASSERT_TRUE(tour);
    EXPECT_TRUE(IsTour(graph, *tour, 400));
    EXPECT_EQ(endgame.reach(), reach);
  }
}

TEST(Endgame, ReachesLessAfterAGraphThatHasNoNarrowOrder) {
  Random random(1);
  const Graph graph = TestGraph(Family::kOneWay, 400, 5, true, random);
  const Margins margins = {0, std::vector<Cost>(graph.arc_count()), {}};
  std::uint64_t work = 0;
  EXPECT_TRUE(NarrowOrder(graph, margins, 10, work, kNeverStop).empty());
  Endgame endgame(kAmple);
  EXPECT_GT(400 * endgame.reach(), graph.arc_count());
  EXPECT_FALSE(endgame.Play(graph, margins, work, kNeverStop));
  EXPECT_LT(400 * endgame.reach(), graph.arc_count());
}

}  // namespace
}  // namespace arctour
