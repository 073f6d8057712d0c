#include <gtest/gtest.h>

#include "core/graph/test_graphs.h"
#include "core/lp/branch_and_cut.h"
#include "core/lp/dual_bound.h"

namespace arctour {
namespace {

struct Outcome {
  Cost cost, bound;
  int steps = 0;
  bool branched = false;
  bool operator==(const Outcome&) const = default;
};

// Branch and cut alone, from the tour of the nodes in order. No bound may pass `optimum`.
Outcome Prove(const Graph& graph, Cost optimum, std::size_t endgame_bytes = 0) {
  const std::vector<Node> first = FirstNodes(graph.node_count());
  BranchAndCut tree(graph, *Relax(graph, {}, kNeverStop), first, 1, endgame_bytes);
  Outcome outcome = {graph.TourCost(first), 0};
  for (; !tree.done(); ++outcome.steps) {
    if (const auto tour = tree.Step(outcome.cost, kNeverStop)) {
      EXPECT_LT(graph.TourCost(*tour), outcome.cost);
      outcome.cost = graph.TourCost(*tour);
      EXPECT_TRUE(IsTour(graph, *tour, outcome.cost));
    }
    outcome.branched |= tree.waiting_count() > 0;
    outcome.bound = std::min(tree.bound(), outcome.cost);
    EXPECT_LE(outcome.bound, optimum);
  }
  return outcome;
}

TEST(BranchAndCut, ProvesWhatHeldKarpFindsOnClumpsAndSparseGraphs) {
  for (int seed = 0; seed < 1000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Node n = 4 + random.Below(seed % 20 == 0 ? 10 : 6);
    const Graph graph = seed % 3 == 0
                            ? TestGraph(static_cast<Family>(random.Below(4)), n, 3, true, random)
                            : ClumpedMatrix(n, random);
    const Cost optimum = HeldKarp(graph);
    for (const std::size_t endgame_bytes : {std::size_t{0}, Endgame::BytesFor(n)}) {
      const Outcome outcome = Prove(graph, optimum, endgame_bytes);
      ASSERT_EQ(outcome.cost, optimum);
      ASSERT_EQ(outcome.bound, optimum);
    }
  }
}

TEST(BranchAndCut, ProvesTheSameOptimumOfALargerGraphDrivenBackwardsAndRepeats) {
  int branched = 0;
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Graph graph =
        TestGraph(seed % 2 == 0 ? Family::kPlane : Family::kTwoWay, 70, 8, true, random);
    const Outcome forwards = Prove(graph, kInfiniteCost);
    EXPECT_EQ(forwards.bound, forwards.cost);
    EXPECT_EQ(Prove(graph.Reversed(), forwards.cost).bound, forwards.cost);
    EXPECT_EQ(Prove(graph, forwards.cost), forwards);
    branched += forwards.branched ? 1 : 0;
  }
  EXPECT_GE(branched, 3);
}

TEST(BranchAndCut, TheEndgameProvesTheSameOptimumInFewerStepsAtTheRootOrInBranches) {
  int plain_steps = 0, steps = 0, branched = 0;
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Graph graph = TestGraph(Family::kPlane, 70, 8, true, random);
    const Outcome plain = Prove(graph, kInfiniteCost);
    const Outcome outcome =
        Prove(graph, plain.cost, seed % 2 == 0 ? 100'000 : Endgame::BytesFor(70));
    EXPECT_EQ(outcome.cost, plain.cost);
    EXPECT_EQ(outcome.bound, plain.cost);
    plain_steps += plain.steps;
    steps += outcome.steps;
    branched += outcome.branched ? 1 : 0;
  }
  EXPECT_LT(steps, plain_steps);
  EXPECT_GE(branched, 3);
}

TEST(BranchAndCut, CostsBeyondADoublesGraspLeaveOnlyAHairOfAGap) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Graph small = ClumpedMatrix(9, random);
    std::vector<Cost> table(81, kInfiniteCost);
    for (Node tail = 0; tail < 9; ++tail) {
      for (const Arc arc : small.OutArcs(tail)) {
        table[9 * tail + small.head(arc)] = small.cost(arc) * 100'000'000'003 + random.Below(1000);
      }
    }
    const Graph graph = Graph::OfTable(9, table);
    const Cost optimum = HeldKarp(graph);
    for (const std::size_t endgame_bytes : {std::size_t{0}, Endgame::BytesFor(9)}) {
      const Outcome outcome = Prove(graph, optimum, endgame_bytes);
      EXPECT_LE(outcome.cost - outcome.bound, 1000 + optimum / 1'000'000'000);
    }
  }
}

TEST(BranchAndCut, AStepThatIsStoppedLosesNothing) {
  Random random(1);
  const Graph graph = ClumpedMatrix(12, random);
  const std::vector<Node> first = FirstNodes(12);
  BranchAndCut tree(graph, *Relax(graph, {}, kNeverStop), first, 1, Endgame::BytesFor(12));
  Cost best = graph.TourCost(first);
  for (int step = 0; !tree.done(); ++step) {
    int patience = step % 2 == 0 ? step / 2 % 7 : 1'000'000;
    const auto tour = tree.Step(best, [&] { return --patience < 0; });
    if (tour) best = graph.TourCost(*tour);
  }
  EXPECT_EQ(best, HeldKarp(graph));
  EXPECT_GE(tree.bound(), best);
}

TEST(DualBound, HoldsAtAnyPricesAndKeepsTheArcsOfCheaperTours) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Graph graph = ClumpedMatrix(7, random);
    const Cost optimum = HeldKarp(graph);
    Program program(7);
    Duals duals = {Relax(graph, {}, kNeverStop)->prices.heads, {}};
    for (Node first = 0; first < 5; ++first) {
      program.rows.push_back({std::make_shared<Cut>(Cut::Leaving({first, first + 1, first + 2}))});
      duals.rows.push_back((random.Fraction() - 0.3) * (seed % 10 == 0 ? 1e300 : 50));
    }
    const DualBound proven = BoundByDuals(graph, FirstNodes(7), program, duals, optimum + 1);
    EXPECT_LE(proven.bound, optimum);
    EXPECT_EQ(HeldKarp(graph.Subgraph(proven.useful)), optimum);
  }
}

}  // namespace
}  // namespace arctour
