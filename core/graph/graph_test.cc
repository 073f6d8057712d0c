#include "core/graph/graph.h"

#include <gtest/gtest.h>

#include <map>
#include <utility>

#include "core/graph/random.h"

namespace arctour {
namespace {

TEST(Graph, KeepsTheCheapestOfParallelArcsAndNoLoop) {
  Random random(1);
  for (Node n = 1; n < 30; ++n) {
    std::vector<Node> tails, heads;
    std::vector<Cost> costs;
    std::map<std::pair<Node, Node>, Cost> wanted;
    for (Node i = 0; i < 4 * n; ++i) {
      tails.push_back(random.Below(n));
      heads.push_back(random.Below(n));
      costs.push_back(random.Below(10));
      if (tails[i] == heads[i]) continue;
      Cost& least = wanted.try_emplace({tails[i], heads[i]}, costs[i]).first->second;
      least = std::min(least, costs[i]);
    }
    std::vector<std::uint32_t> sources;
    const Graph graph(n, tails, heads, costs, &sources);
    ASSERT_EQ(graph.arc_count(), wanted.size());
    for (Node tail = 0; tail < n; ++tail) {
      for (Node head = 0; head < n; ++head) {
        const Arc arc = graph.Find(tail, head);
        ASSERT_EQ(arc != kNoArc, wanted.contains({tail, head}));
        if (arc == kNoArc) continue;
        EXPECT_EQ(graph.cost(arc), (wanted[{tail, head}]));
        EXPECT_EQ(std::tuple(tails[sources[arc]], heads[sources[arc]], costs[sources[arc]]),
                  std::tuple(tail, head, graph.cost(arc)));
      }
    }
  }
}

}  // namespace
}  // namespace arctour
