#include "core/graph/barred_arcs.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <vector>

#include "core/graph/test_graphs.h"

namespace arctour {
namespace {

// A ring of four, with these costs for the arcs back and across.
Graph Ring(Cost back, Cost across) {
  std::vector<Cost> table;
  for (Node from = 0; from < 4; ++from) {
    for (Node to = 0; to < 4; ++to) {
      table.push_back(std::vector<Cost>{kInfiniteCost, 10, across, back}[(to + 4 - from) % 4]);
    }
  }
  return Graph::OfTable(4, table);
}

TEST(BarredArcs, AreThoseBeyondAWideGap) {
  const std::optional<Unbarred> rest = WithoutBarredArcs(Ring(1010, 1020));
  ASSERT_TRUE(rest);
  EXPECT_EQ(rest->bar, 1010);
  EXPECT_THAT(rest->graph.costs(), testing::ElementsAre(10, 10, 10, 10));
}

TEST(BarredArcs, GoOneLevelAtATime) {
  const std::optional<Unbarred> rest = WithoutBarredArcs(Ring(1000, 1'000'000));
  ASSERT_TRUE(rest);
  EXPECT_EQ(rest->bar, 1'000'000);
  EXPECT_EQ(rest->graph.arc_count(), 8);
}

TEST(BarredArcs, AreNoneWithoutAGapOrWhereEveryTourCostsAsMuch) {
  EXPECT_FALSE(WithoutBarredArcs(Ring(400, 1000)));
  EXPECT_FALSE(WithoutBarredArcs(Ring(40, 40)));
  EXPECT_TRUE(WithoutBarredArcs(Ring(41, 41)));
}

TEST(BarredArcs, AreNotTheLegsToARemoteStopOrTown) {
  for (const Cost remote : {1, 2, 5}) {
    std::vector<Cost> points(10);
    for (Cost node = 0; node < 10; ++node) points[node] = node - (node < remote ? 1000 : 0);
    const Graph closed = LineMatrix(points);
    EXPECT_FALSE(WithoutBarredArcs(closed)) << remote;
    for (int ends = 0; ends < 4; ++ends) {
      EXPECT_FALSE(WithoutBarredArcs(WithGate(closed, ends & 1, ends & 2))) << remote << ends;
    }
  }
}

}  // namespace
}  // namespace arctour
