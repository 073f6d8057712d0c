#include "core/graph/quick_proofs.h"

#include <gtest/gtest.h>

#include <set>

#include "core/graph/test_graphs.h"

namespace arctour {
namespace {

using Cause = NoTour::Cause;

TEST(QuickProofs, NameNodesThatReallyAreAtFault) {
  std::set<Cause> seen;
  for (int seed = 0; seed < 4000; ++seed) {
    Random random(seed);
    const Graph drawn = SmallTestGraph(9, random);
    const Graph graph = seed % 2 == 0 ? drawn : drawn.Reversed();
    const std::optional<NoTour> proof = FindQuickProof(graph, InArcs(graph), kNeverStop);
    if (!proof) continue;
    SCOPED_TRACE(seed);
    seen.insert(proof->cause);
    ASSERT_EQ(HeldKarp(graph), kInfiniteCost);

    const bool outward = proof->cause == Cause::kNoArcOut || proof->cause == Cause::kNoWayOut ||
                         proof->cause == Cause::kTooFewHeads;
    const Graph walked = outward ? graph : graph.Reversed();
    std::set<Node> neighbours;
    for (const Node node : proof->nodes) {
      for (const Arc arc : walked.OutArcs(node)) neighbours.insert(walked.head(arc));
    }
    if (proof->cause == Cause::kNoWayOut || proof->cause == Cause::kNoWayIn) {
      EXPECT_TRUE(std::ranges::includes(proof->nodes, neighbours));
      EXPECT_LE(2 * proof->nodes.size(), graph.node_count());
    } else {
      EXPECT_TRUE(std::ranges::equal(neighbours, proof->others));
      EXPECT_LT(proof->others.size(), proof->nodes.size());
    }
  }
  EXPECT_EQ(seen.size(), 6);
}

}  // namespace
}  // namespace arctour
