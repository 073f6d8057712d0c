#include "core/bounds/auction.h"

#include <gtest/gtest.h>

#include "core/graph/test_graphs.h"

namespace arctour {
namespace {

// That is what makes an assignment optimal, but for a step for each tail.
TEST(Auction, LeavesEachTailWithinTheLastStepOfItsBestHead) {
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Node degree = seed < 4 ? 5 : 250;
    const Graph graph = seed < 8
                            ? TestGraph(static_cast<Family>(seed % 4), 200, degree, true, random)
                            : ClumpedMatrix(150, random);
    const Assignment assignment =
        *Auction(graph, graph.costs(), std::vector<Cost>(graph.node_count()), {100, 1}, kNeverStop);
    const auto value = [&](Arc arc) {
      return graph.cost(arc) + assignment.prices[graph.head(arc)];
    };
    std::vector<int> entries(graph.node_count());
    for (Node tail = 0; tail < graph.node_count(); ++tail) {
      Cost best = kInfiniteCost;
      for (const Arc arc : graph.OutArcs(tail)) best = std::min(best, value(arc));
      const Arc own = assignment.arcs[tail];
      ASSERT_EQ(graph.Find(tail, graph.head(own)), own);
      ASSERT_LE(value(own), best + 1);
      ASSERT_EQ(++entries[graph.head(own)], 1);
    }
  }
}

}  // namespace
}  // namespace arctour
