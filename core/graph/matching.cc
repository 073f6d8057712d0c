#include "core/graph/matching.h"

#include <algorithm>
#include <utility>

namespace arctour {

std::optional<Matching> MaximumMatching(const Graph& graph, StopCheck stop) {
  const Node n = graph.node_count();
  Matching matching{std::vector<Node>(n, kNoNode), std::vector<Node>(n, kNoNode)};
  auto& [head_of, tail_of] = matching;
  struct Leaf {
    Node tail, root;
  };
  std::vector<Leaf> queue;
  std::vector<Node> reached_from(n);  // For each head.
  for (bool grew = true; grew;) {
    grew = false;
    queue.clear();
    std::fill(reached_from.begin(), reached_from.end(), kNoNode);
    for (Node tail = 0; tail < n; ++tail) {
      if (head_of[tail] == kNoNode) queue.push_back({tail, tail});
    }
    for (std::size_t i = 0; i < queue.size(); ++i) {
      if (i % 4096 == 0 && stop()) return std::nullopt;
      const auto [tail, root] = queue[i];
      if (head_of[root] != kNoNode) continue;
      const ArcRange arcs = graph.OutArcs(tail);
      Node free = kNoNode;
      for (const Arc arc : arcs) {
        if (tail_of[graph.head(arc)] != kNoNode) continue;
        free = graph.head(arc);
        break;
      }
      if (free != kNoNode) {
        grew = true;
        reached_from[free] = tail;
        for (Node head = free; head != kNoNode;) {
          tail_of[head] = reached_from[head];
          head = std::exchange(head_of[tail_of[head]], head);
        }
        continue;
      }
      for (const Arc arc : arcs) {
        const Node head = graph.head(arc);
        if (reached_from[head] != kNoNode) continue;
        reached_from[head] = tail;
        queue.push_back({tail_of[head], root});
      }
    }
  }
  return matching;
}

}  // namespace arctour
