#include "core/costs/scaled_graph.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/graph/random.h"

namespace arctour {
namespace {

TEST(ScaledGraphTest, ArcsThatAreLeftOutDoNotBearOnTheScale) {
  Problem problem;
  problem.node_count = 3;
  problem.tails = {2, 0, 1, 0, 0, 1};
  problem.heads = {0, 2, 1, 1, 2, 0};
  problem.costs = {4, M_PI, 1.0 / 3, 6, 2, 1e30};
  const ScaledGraph scaled = *ScaleGraph(problem, /*ceiling=*/100, Monitor({}));
  EXPECT_TRUE(scaled.scale.exact());
  EXPECT_EQ(scaled.graph.arc_count(), 3);
  EXPECT_EQ(scaled.graph.cost(scaled.graph.Find(0, 2)), 1);
  EXPECT_EQ(scaled.OwnCost(scaled.graph.Find(0, 1)), 6);
  EXPECT_EQ(scaled.OwnCost(scaled.graph.Find(2, 0)), 4);
}

TEST(ScaledGraphTest, KeepsTheCheaperOfParallelArcsThatRoundAlike) {
  Problem problem;
  problem.node_count = 2;
  problem.tails = {0, 0, 1};
  problem.heads = {1, 1, 0};
  problem.costs = {2, 1, 1e30};
  const ScaledGraph scaled = *ScaleGraph(problem, INFINITY, Monitor({}));
  EXPECT_EQ(scaled.OwnCost(scaled.graph.Find(0, 1)), 1);
}

TEST(ScaledGraphTest, ArcsInTheOrderOfTheirRowsGiveTheSameGraphAsBackwards) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Problem ordered;
    const Node n = ordered.node_count = 2 + random.Below(5);
    for (Node pair = 0; pair < n * n; pair += random.Below(20) == 0 ? 0 : 1 + random.Below(3)) {
      if (pair / n == pair % n && seed % 5 != 0) continue;
      ordered.tails.push_back(pair / n);
      ordered.heads.push_back(pair % n);
      ordered.costs.push_back(random.Below(102) * (seed % 2 == 0 ? 1 : M_PI / 4));
    }
    Problem backwards = ordered;
    std::ranges::reverse(backwards.tails);
    std::ranges::reverse(backwards.heads);
    std::ranges::reverse(backwards.costs);
    const auto arcs_of = [&](const Problem& problem) {
      const ScaledGraph scaled = *ScaleGraph(problem, /*ceiling=*/100, Monitor({}));
      std::vector<std::tuple<Node, Node, Cost, double>> arcs;
      for (Node tail = 0; tail < n; ++tail) {
        for (const Arc arc : scaled.graph.OutArcs(tail)) {
          arcs.emplace_back(tail, scaled.graph.head(arc), scaled.graph.cost(arc),
                            scaled.OwnCost(arc));
        }
      }
      return arcs;
    };
    ASSERT_EQ(arcs_of(ordered), arcs_of(backwards));
  }
}

TEST(ScaledGraphTest, GivesUpOnALargeGraphWhenInterrupted) {
  Problem problem;
  problem.node_count = 2;
  problem.tails.assign(100'000, 0);
  problem.heads.assign(100'000, 1);
  problem.costs.assign(100'000, 1);
  StopRules rules;
  rules.time_limit = Seconds(0);
  EXPECT_FALSE(ScaleGraph(problem, INFINITY, Monitor(rules)).has_value());
}

}  // namespace
}  // namespace arctour
