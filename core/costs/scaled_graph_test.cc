#include "core/costs/scaled_graph.h"

#include <gtest/gtest.h>

#include <cmath>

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
