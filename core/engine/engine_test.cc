#include "core/engine/engine.h"

#include <gtest/gtest.h>

#include <numeric>

#include "core/engine/head_start.h"
#include "core/engine/test_engine.h"
#include "core/graph/test_graphs.h"

namespace arctour {
namespace {

TEST(Engine, ProvesWhatHeldKarpFindsAndNeverOverstatesABound) {
  int without_tour = 0;
  for (int seed = 0; seed < 4000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Graph graph = SmallTestGraph(seed % 10 == 0 ? 14 : 10, random);
    const Cost optimum = HeldKarp(graph);
    Monitor monitor(Iterations(10'000'000));
    EngineTask task;
    task.seed = seed;
    ASSERT_EQ(RunEngine(graph, task, monitor).has_value(), optimum == kInfiniteCost);
    if (optimum == kInfiniteCost) {
      ++without_tour;
      continue;
    }
    ASSERT_TRUE(IsTour(graph, monitor.best_tour(), optimum));
    ASSERT_EQ(monitor.bound(), optimum);
  }
  EXPECT_GT(without_tour, 200);
}

TEST(Engine, ProvesWhatHeldKarpFindsOnClumpsByEitherProof) {
  for (int seed = 0; seed < 2000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Graph graph = ClumpedMatrix(4 + random.Below(seed % 20 == 0 ? 10 : 6), random);
    Monitor monitor(Iterations(10'000'000));
    EngineTask task;
    task.seed = seed;
    task.parts.proof = seed % 2 == 0;
    RunEngine(graph, task, monitor);
    ASSERT_TRUE(IsTour(graph, monitor.best_tour(), HeldKarp(graph)));
    ASSERT_EQ(monitor.bound(), monitor.best_cost());
  }
}

TEST(Engine, ProvesWhatHeldKarpFindsWhereArcsAreBarredByTheirCost) {
  int takes_one = 0, takes_none = 0;
  for (int seed = 0; seed < 2000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Graph open = SmallTestGraph(10, random);
    if (open.arc_count() == 0) continue;
    const Cost bar = (4 + random.Below(8)) * (1 + std::ranges::max(open.costs()));
    const Graph graph = Filled(open, bar);
    Monitor monitor(Iterations(10'000'000));
    RunEngine(graph, {}, monitor);
    ASSERT_TRUE(IsTour(graph, monitor.best_tour(), HeldKarp(graph)));
    ASSERT_EQ(monitor.bound(), monitor.best_cost());
    ++(open.TourCost(monitor.best_tour()) == kInfiniteCost ? takes_one : takes_none);
  }
  EXPECT_GT(takes_one, 100);
  EXPECT_GT(takes_none, 100);
}

TEST(Engine, TakesABarredArcWhereAllToursWithoutCostMore) {
  // The ring costs 120. Backwards it is free, but for one barred arc.
  constexpr Node kSize = 6;
  std::vector<Cost> table(std::size_t{kSize} * kSize, kInfiniteCost);
  for (Node node = 0; node < kSize; ++node) {
    table[node * kSize + (node + 1) % kSize] = 20;
    table[(node + 1) % kSize * kSize + node] = node == 0 ? 100 : 0;
  }
  Monitor monitor(Iterations(10'000));
  RunEngine(Graph::OfTable(kSize, table), {}, monitor);
  EXPECT_EQ(monitor.best_cost(), 100);
}

TEST(Engine, ProvesWhatHeldKarpFindsWhereStemsAreLong) {
  for (int seed = 0; seed < 2000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Graph graph = (seed % 2 == 0 ? ClumpedMatrix : StreetMatrix)(4 + random.Below(6), random);
    const Node n = graph.node_count();
    const std::vector<Cost> outs = RandomCosts(n, seed % 3 == 0 ? 1 : 3000, random);
    graph = Shifted(graph, outs, RandomCosts(n, 3000, random));
    if (const std::uint32_t ends = random.Below(8); ends < 4)
      graph = WithGate(graph, ends & 1, ends & 2);
    Monitor monitor(Iterations(10'000'000));
    RunEngine(graph, {}, monitor);
    ASSERT_TRUE(IsTour(graph, monitor.best_tour(), HeldKarp(graph)));
    ASSERT_EQ(monitor.bound(), monitor.best_cost());
  }
}

TEST(Engine, TimesForServiceDoNotHideTheClumpsOrTheMap) {
  Random random(1);
  const Graph houses = HousesInStreets();
  for (const std::vector<Cost>& times :
       {std::vector<Cost>(300, 50'000), RandomCosts(300, 2'000'000, random)}) {
    const Graph graph = Shifted(houses, std::vector<Cost>(300), times);
    const Cost service = std::reduce(times.begin(), times.end());
    EXPECT_LT(FirstGap(graph, {}, service), 0.06);
    EXPECT_GT(FirstGap(graph, {.stems = false}, service), 0.1);
  }
}

TEST(Engine, ProvesWhatHeldKarpFindsOnStreetsWithAFreeEnd) {
  for (int seed = 0; seed < 3000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Graph houses = StreetMatrix(4 + random.Below(7), random);
    const Graph graph =
        seed % 2 == 0 ? WithGate(houses, false, true) : WithFreeWay(houses, 0, true);
    Monitor monitor(Iterations(10'000'000));
    RunEngine(graph, {}, monitor);
    ASSERT_TRUE(IsTour(graph, monitor.best_tour(), HeldKarp(graph)));
    ASSERT_EQ(monitor.bound(), monitor.best_cost());
  }
}

TEST(Engine, ProvesTheSameOptimumOfALargerRoundWithoutMergingAndLevels) {
  constexpr int kClosed = 40, kOpen = 14;
  for (int seed = 0; seed < kClosed + kOpen; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Graph graph = (seed % 4 == 0 ? ClumpedMatrix : StreetMatrix)(50, random);
    if (seed >= kClosed) graph = WithGate(graph, false, true);
    ExpectTheSameOptimum(graph, {.twins = false, .streets = false, .levels = false});
  }
}

TEST(HeadStart, FoundsHalfOfAPoolAmongClumpsAndOffersTheBest) {
  const Graph graph = HousesInStreets();
  const Matrix matrix = *Matrix::Of(graph);
  const EngineTask task;
  Monitor monitor({});
  HeadStart head_start(matrix, task, monitor);
  const Cost first_tour = monitor.best_cost();
  const std::vector<std::vector<Node>> founders = head_start.Founders(kSecondPool);
  EXPECT_EQ(founders.size(), kSecondPool / 2);
  Cost best = kInfiniteCost;
  for (const std::vector<Node>& tour : founders) {
    EXPECT_TRUE(IsTour(graph, tour, graph.TourCost(tour)));
    best = std::min(best, graph.TourCost(tour));
  }
  EXPECT_LT(best, first_tour);
  EXPECT_EQ(monitor.best_cost(), best);
}

TEST(Engine, TheCoarserLevelGivesClumpsACloseBoundAtOnce) {
  const Graph graph = HousesInStreets();
  EXPECT_LT(FirstGap(graph), 0.06);
  EXPECT_GT(FirstGap(graph, {.levels = false, .districts = false}), 0.1);
}

TEST(Engine, TownsFarApartGetACloseBoundAtOnce) {
  Random random(1);
  std::vector<Cost> table;
  const Graph houses = TestGraph(Family::kPlane, 600, 600, true, random);
  for (Node from = 0; from < 600; ++from) {
    for (Node to = 0; to < 600; ++to) {
      const Cost road = from % 2 == to % 2 ? 0 : 20'000;
      table.push_back(from == to ? kInfiniteCost : road + houses.cost(houses.Find(from, to)));
    }
  }
  const Graph towns = Graph::OfTable(600, table);
  EXPECT_LT(FirstGap(towns, {.levels = false}), 0.02);
  EXPECT_GT(FirstGap(towns, {.levels = false, .districts = false}), 0.1);
}

TEST(Engine, TheSearchAloneFindsTheOptimumThatTheProofConfirms) {
  for (int seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Graph graph = TestGraph(static_cast<Family>(seed % 4), 24, 8, true, random);
    Monitor proven(Iterations(10'000'000)), searched(Iterations(5000));
    EngineTask task;
    RunEngine(graph, task, proven);
    task.parts.proof = task.parts.branch_and_cut = false;
    RunEngine(graph, task, searched);
    EXPECT_EQ(proven.bound(), proven.best_cost());
    EXPECT_TRUE(IsTour(graph, searched.best_tour(), proven.best_cost()));
  }
}

TEST(Engine, GivesTheSameTourOnAnyNumberOfThreads) {
  Random random(1);
  const Graph graph = TestGraph(Family::kPlane, 400, 8, true, random);
  const auto solve = [&](std::uint32_t threads) {
    Monitor monitor(Iterations(2500));
    EngineTask task;
    task.threads = threads;
    RunEngine(graph, task, monitor);
    EXPECT_EQ(monitor.iterations(), 2500);
    EXPECT_TRUE(IsTour(graph, monitor.best_tour(), monitor.best_cost()));
    return monitor.best_tour();
  };
  EXPECT_EQ(solve(1), solve(3));
}

TEST(Engine, OffersItsOwnFirstTourWhenTheWarmStartIsPoor) {
  Random random(1);
  const Graph graph = TestGraph(Family::kTwoWay, 500, 10, true, random);
  std::vector<Node> planted = FirstNodes(500);
  Monitor monitor(Iterations(1));
  monitor.OfferTour(planted, graph.TourCost(planted));
  RunEngine(graph, {}, monitor);
  EXPECT_LT(monitor.best_cost(), graph.TourCost(planted) / 2);
}

TEST(Engine, HalvesTheFirstToursGapOnARandomGraphBeforeItBranches) {
  StopRules any_tour;
  any_tour.target_gap = 1;
  Cost first_gaps = 0, later_gaps = 0;
  for (int seed = 0; seed < 8; ++seed) {
    Random random(seed);
    const Graph graph = TestGraph(Family::kOneWay, 5000, 10, true, random);
    Monitor first(any_tour), later(Iterations(1));
    RunEngine(graph, {}, first);
    RunEngine(graph, {}, later);
    EXPECT_TRUE(IsTour(graph, later.best_tour(), later.best_cost()));
    first_gaps += first.best_cost() - first.bound();
    later_gaps += later.best_cost() - first.bound();
  }
  EXPECT_LT(2 * later_gaps, first_gaps);
}

TEST(Engine, PatchesARandomTwoWayGraphCloseToItsBoundBeforeItBranches) {
  Cost costs = 0, bounds = 0;
  for (int seed = 0; seed < 6; ++seed) {
    Random random(seed);
    const Graph graph = TestGraph(Family::kTwoWay, 1000, 10, true, random);
    Monitor monitor(Iterations(1));
    RunEngine(graph, {}, monitor);
    EXPECT_TRUE(IsTour(graph, monitor.best_tour(), monitor.best_cost()));
    costs += monitor.best_cost();
    bounds += monitor.bound();
  }
  EXPECT_LT(static_cast<double>(costs - bounds), 0.003 * static_cast<double>(costs));
}

TEST(Engine, KeepsTheBoundOfSomeArcsToItself) {
  Random random(1);
  const Graph graph = TestGraph(Family::kOneWay, 10, 5, true, random);
  Monitor monitor(Iterations(10'000'000));
  EngineTask task;
  task.some_arcs_only = true;
  RunEngine(graph, task, monitor);
  EXPECT_EQ(monitor.best_cost(), HeldKarp(graph));
  EXPECT_EQ(monitor.bound(), 0);
  EXPECT_EQ(monitor.stop_reason(), StopReason::kNone);
}

}  // namespace
}  // namespace arctour
