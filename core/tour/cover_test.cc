#include "core/tour/cover.h"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "core/graph/test_graphs.h"

namespace arctour {
namespace {

Graph CompleteGraph(Node n, Random& random) {
  return TestGraph(Family::kPlane, n, n, true, random);
}

// Some tails pass their heads round. Empty if that would make a loop.
std::vector<Link> RandomExchange(const Graph& graph, const Cover& cover, Random& random) {
  std::vector<Node> tails = ShuffledNodes(graph.node_count(), random);
  tails.resize(std::min<std::size_t>(tails.size(), 2 + random.Below(5)));
  std::vector<Link> exchange;
  for (std::size_t i = 0; i < tails.size(); ++i) {
    exchange.push_back({tails[i], graph.Find(tails[i], cover.next(tails[(i + 1) % tails.size()]))});
    if (exchange.back().arc == kNoArc) return {};
  }
  return exchange;
}

TEST(Cover, AgreesWithAWalkAfterRandomExchanges) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    Random random(seed);
    const Node n = 3 + random.Below(60);
    const Graph graph = CompleteGraph(n, random);
    std::vector<Node> order = FirstNodes(n);
    Cover cover(graph, ArcsOf(graph, order));
    for (int move = 0; move < 30; ++move) {
      const std::vector<Link> exchange = RandomExchange(graph, cover, random);
      const Node foretold = cover.cycle_count() + cover.CyclesAdded(exchange);
      cover.Apply(exchange);
      Cost cost = 0;
      Node cycles = 0;
      for (Node first = 0; first < n; ++first) {
        cost += graph.cost(graph.Find(first, cover.next(first)));
        if (cover.rank(first) != 0) continue;
        ++cycles;
        Node size = 0, node = first;
        do {
          if (cover.rank(node) != size++ || cover.cycle(node) != cover.cycle(first))
            RC_FAIL("rank");
          node = cover.next(node);
        } while (node != first);
        RC_ASSERT(cover.cycle_size(first) == size);
      }
      RC_ASSERT(cover.cost() == cost);
      RC_ASSERT(cover.cycle_count() == cycles);
      RC_ASSERT(foretold == cycles);
    }
  }));
}

}  // namespace
}  // namespace arctour
