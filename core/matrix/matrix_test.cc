#include "core/matrix/matrix.h"

#include <gtest/gtest.h>

#include <array>

#include "core/graph/test_graphs.h"
#include "core/matrix/levels.h"
#include "core/matrix/ring.h"
#include "core/matrix/sprint.h"
#include "core/matrix/streets.h"
#include "core/matrix/twins.h"

namespace arctour {
namespace {

Graph Shifted(const Graph& graph, Random& random) {
  const std::vector<Cost> ins = RandomCosts(graph.node_count(), 4, random);
  return Shifted(graph, RandomCosts(graph.node_count(), 4, random), ins);
}

TEST(Matrix, TellsAMapFromRandomCostsAndFromASparseGraph) {
  Random random(1);
  const Graph map = ClumpedMatrix(60, random);
  const Graph noise = TestGraph(Family::kOneWay, 60, 300, true, random);
  const Graph sparse = TestGraph(Family::kPlane, 60, 8, true, random);
  EXPECT_TRUE(Matrix::Of(map)->IsMapLike());
  EXPECT_FALSE(Matrix::Of(noise)->IsMapLike());
  EXPECT_FALSE(Matrix::Of(sparse));
  EXPECT_TRUE(Matrix::Of(WithFreeWay(map, 0, true))->IsMapLike());
  for (int ends = 0; ends < 4; ++ends) {
    EXPECT_TRUE(Matrix::Of(WithGate(map, ends & 1, ends & 2))->IsMapLike()) << ends;
  }
}

TEST(Matrix, LacksNoLegsButThoseBetweenPlaces) {
  Random random(1);
  const Graph map = ClumpedMatrix(30, random);
  std::vector<Graph> graphs = {map};
  for (int ends = 0; ends < 4; ++ends) graphs.push_back(WithGate(map, ends & 1, ends & 2));
  for (const Graph& graph : graphs) {
    EXPECT_FALSE(Matrix::Of(graph)->LacksLegs());
    for (const Node from : {0, 1, 29}) {
      const Graph less = Pruned(graph, [&](Node, Arc arc) { return arc != graph.Find(from, 7); });
      EXPECT_TRUE(Matrix::Of(less)->LacksLegs()) << from;
    }
  }
}

TEST(Matrix, AOneWayRingIsAMap) {
  constexpr Node kSize = 40;
  const Matrix ring(kSize, [](Node tail, Node head) {
    return tail == head ? Matrix::kMissing : (head + kSize - tail) % kSize;
  });
  EXPECT_TRUE(ring.IsMapLike());
}

TEST(Matrix, GivesEachArcOfAGraphThatLacksSome) {
  constexpr Node kSize = 40;
  Random random(1);
  std::vector<Cost> table(std::size_t{kSize} * kSize);
  for (Node cell = 0; cell < table.size(); ++cell) {
    const bool lacking = cell % (kSize + 1) == 0 || (cell > 5 * kSize && random.Below(15) == 0);
    table[cell] = lacking ? kInfiniteCost : cell;
  }
  const Graph graph = Graph::OfTable(kSize, table);
  const Matrix matrix = *Matrix::Of(graph);
  for (Node cell = 0; cell < table.size(); ++cell) {
    EXPECT_EQ(matrix(cell / kSize, cell % kSize), std::min(table[cell], Matrix::kMissing)) << cell;
  }
}

TEST(Matrix, WithAGateItHasTheArcsOfAnOpenRoute) {
  Random random(1);
  const Graph places = ClumpedMatrix(6, random);
  for (int ends = 0; ends < 4; ++ends) {
    const Graph graph = WithGate(places, ends & 1, ends & 2);
    const Matrix wanted = *Matrix::Of(graph);
    const Matrix gated =
        Matrix::Of(places)->WithGate(ends & 1 ? std::nullopt : std::optional<Node>(0),
                                     ends & 2 ? std::nullopt : std::optional<Node>(1));
    ASSERT_EQ(gated.size(), 7);
    for (Node cell = 0; cell < 49; ++cell) {
      EXPECT_EQ(gated(cell / 7, cell % 7), wanted(cell / 7, cell % 7)) << ends << ", " << cell;
    }
  }
}

TEST(Twins, TheirGroupsKeepTheOptimumAndTheCostOfEachTourWhateverTheEnds) {
  constexpr int kClosed = 4, kFreeWay = 5, kKinds = 6;  // The first four have a gate.
  std::array<int, kKinds> with_twins = {};
  for (int seed = 0; seed < 9000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int ends = seed % kKinds;
    Graph graph = ClumpedMatrix(4 + random.Below(5), random);
    if (random.Below(3) == 0) graph = Shifted(graph, random);
    std::vector<Node> whole = ShuffledNodes(graph.node_count(), random);
    if (ends == kFreeWay) {
      const Node depot = random.Below(graph.node_count());
      graph = WithFreeWay(graph, depot, random.Below(2) == 0);
    } else if (ends != kClosed) {
      if ((ends & 1) == 0) std::swap(*std::ranges::find(whole, 0), whole.front());
      if ((ends & 2) == 0) std::swap(*std::ranges::find(whole, 1), whole.back());
      whole.push_back(graph.node_count());
      graph = WithGate(graph, ends & 1, ends & 2);
    }
    const Matrix matrix = *Matrix::Of(graph);
    const std::optional<Groups> twins = FindTwins(matrix, kNeverStop);
    if (!twins) continue;
    ++with_twins[ends];
    const Graph smaller = matrix.Among(twins->Firsts());
    ASSERT_EQ(HeldKarp(smaller) + twins->extra_cost, HeldKarp(graph));
    const std::vector<Node> part = twins->Shrink(whole);
    ASSERT_TRUE(IsTour(graph, twins->Expand(part), smaller.TourCost(part) + twins->extra_cost));
  }
  EXPECT_GT(std::ranges::min(with_twins), 200);
}

TEST(Twins, StayApartWhereTheirPlaceIsAShortCut) {
  const Cost no = kInfiniteCost;
  const Graph hubs = Graph::OfTable(4, {no, 0, 1, 1, 0, no, 1, 1, 1, 1, no, 9, 1, 1, 8, no});
  EXPECT_FALSE(FindTwins(*Matrix::Of(hubs), kNeverStop));
}

TEST(Twins, StayApartForAShortCutOfOneUnitAmongHugeCosts) {
  const Cost no = kInfiniteCost, far = Cost{1} << 40;
  const auto with_leg = [&](Cost leg) {
    return Graph::OfTable(4,
                          {no, 0, far, far, 0, no, far, far, far, far, no, leg, far, far, far, no});
  };
  EXPECT_FALSE(FindTwins(*Matrix::Of(with_leg(2 * far + 1)), kNeverStop));
  EXPECT_TRUE(FindTwins(*Matrix::Of(with_leg(far)), kNeverStop));
}

TEST(Twins, StayApartIfOneArcInDiffers) {
  std::vector<Cost> points(250);
  for (Cost node = 0; node < 250; ++node) points[node] = node / 2 * 10;
  const Graph line = LineMatrix(points);
  for (const Node tail : {10, 12, 14}) {  // Not all of these rows are in the first sample.
    std::vector<Cost> table;
    for (Node from = 0; from < 250; ++from) {
      for (Node to = 0; to < 250; ++to) {
        const Cost less = from / 2 == tail / 2 && to == 249 ? 1 : 0;
        table.push_back(from == to ? kInfiniteCost : line.cost(line.Find(from, to)) - less);
      }
    }
    const Graph graph = Graph::OfTable(250, table);
    const Groups twins = *FindTwins(*Matrix::Of(graph), kNeverStop);
    EXPECT_EQ(twins.members.back(), std::vector<Node>({249}));
  }
}

TEST(Streets, MergingKeepsTheOptimumButForADiscountWhateverTheEnds) {
  constexpr int kKinds = 6;  // The first four have a gate.
  int with_pairs = 0, with_rows = 0;
  for (int seed = 0; seed < 9000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int ends = seed % kKinds;
    Graph graph = StreetMatrix(4 + random.Below(7), random);
    if (ends < 4) graph = WithGate(graph, ends & 1, ends & 2);
    const Matrix matrix = *Matrix::Of(graph);
    const std::optional<Merged> merged = MergeStreets(matrix, {}, kNeverStop);
    if (!merged) continue;
    const auto& [groups, smaller] = *merged;
    ++(std::ranges::min(groups.frontages, {}, &Frontage::partner).partner == kNoNode ? with_rows
                                                                                     : with_pairs);
    const Cost most_discount = std::ranges::max(groups.frontages, {}, &Frontage::discount).discount;
    const Cost shortfall = HeldKarp(graph) - HeldKarp(smaller) - groups.extra_cost;
    ASSERT_TRUE(shortfall >= 0 && shortfall <= most_discount) << shortfall;
    const std::vector<Node> part = ShuffledNodes(smaller.node_count(), random);
    if (smaller.TourCost(part) == kInfiniteCost) continue;
    const std::vector<Node> whole = groups.Expand(part);
    ASSERT_TRUE(IsTour(graph, whole, groups.cost_of(whole)));
    ASSERT_LE(groups.cost_of(whole), smaller.TourCost(part) + groups.extra_cost +
                                         groups.FrontageOf(groups.Last(part)).discount);
  }
  EXPECT_GT(std::min(with_pairs, with_rows), 500);
}

TEST(Streets, ALongStreetBecomesItsTwoEnds) {
  // A street of houses one apart, but for a gap of 7 before the house 30. Two more nodes are off
  // it.
  constexpr Cost kHouses = 50, kSize = kHouses + 2, kOff = 100;
  const auto at = [](Cost house) { return house + (house >= 30 ? 6 : 0); };
  const auto to_ends = [&](Cost house) { return std::min(at(house), at(kHouses - 1) - at(house)); };
  const Matrix matrix(kSize, [&](Cost one, Cost other) {
    if (one == other) return Matrix::kMissing;
    if (std::max(one, other) < kHouses) return std::abs(at(one) - at(other));
    return kOff + (std::min(one, other) < kHouses ? to_ends(std::min(one, other)) : 0);
  });
  const Merged merged = *MergeStreets(matrix, {}, kNeverStop);
  ASSERT_EQ(merged.graph.node_count(), 4);
  EXPECT_EQ(merged.groups.extra_cost, -2 * (at(kHouses - 1) - 7));
  EXPECT_EQ(std::min(merged.groups.members[0].size(), merged.groups.members[1].size()), 20);
}

TEST(Levels, DrawsToursThatDiffer) {
  Random random(1);
  const Graph graph = ClumpedMatrix(60, random);
  const Levels levels = *Levels::Of(*Matrix::Of(graph), kNeverStop);
  const std::vector<Node> one = levels.Draw(random, kNeverStop),
                          other = levels.Draw(random, kNeverStop);
  EXPECT_TRUE(IsTour(graph, one, graph.TourCost(one)));
  EXPECT_NE(graph.TourCost(one), graph.TourCost(other));
}

TEST(Levels, OnlyClumpsHaveACoarserLevelAndItHoldsANodeOfEach) {
  std::vector<Cost> clumps(60);
  for (Cost node = 0; node < 60; ++node) clumps[node] = node % 20 * 1000 + node / 20;
  const Graph clumped = LineMatrix(clumps);
  const Levels levels = *Levels::Of(*Matrix::Of(clumped), kNeverStop);
  std::vector<Node> coarse = levels.CoarseNodes();
  EXPECT_TRUE(IsTour(clumped, levels.Complete({}, kNeverStop), 2 * 19'002));
  for (Node& node : coarse) node %= 20;
  Random random(1);
  EXPECT_TRUE(std::ranges::is_permutation(coarse, ShuffledNodes(20, random)));

  std::vector<Cost> table(std::size_t{64} * 64, kInfiniteCost);
  for (int a = 0; a < 64; ++a) {
    for (int b = 0; b < 64; ++b) {
      if (a != b) table[a * 64 + b] = std::abs(a / 8 - b / 8) + std::abs(a % 8 - b % 8);
    }
  }
  const Graph grid = Graph::OfTable(64, table);
  EXPECT_TRUE(Levels::Of(*Matrix::Of(grid), kNeverStop)->CoarseNodes().empty());
}

TEST(Ring, EveryMoveGainsWhatItWasPricedAt) {
  Random random(1);
  const Graph graph = TestGraph(Family::kOneWay, 12, 200, true, random);
  const Matrix matrix = *Matrix::Of(graph);
  Ring ring(matrix, ShuffledNodes(12, random));
  int moves = 0;
  for (int i = 0; i < 5000; ++i) {
    Exchange exchange = {.nodes = {}, .size = i % 3 == 0 ? 4 : 6};
    for (int at = 0; at < exchange.size; at += 2) {
      exchange.nodes[at] = random.Below(12);
      exchange.nodes[at + 1] = ring.Beside(exchange.nodes[at], random.Below(2) == 0);
    }
    const std::optional<Ring::Move> move = ring.Price(exchange);
    if (!move) continue;
    const Cost expected = ring.cost() - move->gain;
    ring.Apply(*move);
    ASSERT_EQ(ring.cost(), expected);
    ASSERT_TRUE(IsTour(graph, ring.order(), expected));
    ++moves;
  }
  EXPECT_GT(moves, 1000);
}

TEST(Sprint, NeverLosesGroundAndMostlyFindsTheOptimumOfASmallMatrix) {
  int optimal = 0;
  for (int seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const Graph graph = ClumpedMatrix(11, random);
    const Matrix matrix = *Matrix::Of(graph);
    Sprint sprint(matrix, ShuffledNodes(11, random), true, kNeverStop);
    for (int i = 0; i < 100; ++i) {
      const Cost before = sprint.best().cost();
      sprint.Iterate(random);
      ASSERT_LE(sprint.best().cost(), before);
    }
    ASSERT_TRUE(IsTour(graph, sprint.best().order(), sprint.best().cost()));
    optimal += sprint.best().cost() == HeldKarp(graph) ? 1 : 0;
  }
  EXPECT_GE(optimal, 27);
}

}  // namespace
}  // namespace arctour
