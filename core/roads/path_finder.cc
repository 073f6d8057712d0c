#include "core/roads/path_finder.h"

#include <utility>

#include "core/roads/dijkstra.h"

namespace arctour {

PathFinder::PathFinder(Hierarchy hierarchy)
    : hierarchy_(std::move(hierarchy)),
      forward_(hierarchy_.up.node_count()),
      backward_(hierarchy_.up.node_count()) {}

// The search from `to` ends at the core, so it is small; the one from `from` crosses the core.
Node PathFinder::Meet(Node from, Node to) {
  StartFrom(to, backward_);
  StartFrom(from, forward_);
  Cost best = kInfiniteCost;
  Node meeting = kNoNode;
  while (std::min(forward_.nearest(), backward_.nearest()) < best) {
    const Node node = forward_.nearest() < backward_.nearest()
                          ? Advance(hierarchy_.up, forward_)
                          : Advance(hierarchy_.down, backward_);
    const Cost distance = forward_[node].distance + backward_[node].distance;
    if (distance < best) {
      best = distance;
      meeting = node;
    }
  }
  return meeting;
}

std::vector<Node> PathFinder::Path(Node from, Node to) {
  const Node start = hierarchy_.ranks[from], meeting = Meet(start, hierarchy_.ranks[to]);
  if (meeting == kNoNode) return {};
  // The ranks still to be passed, the next one on top.
  std::vector<Node> ahead = PathTo(meeting, backward_);
  for (Node node = meeting; node != start;) ahead.push_back(node = forward_[node].parent);

  std::vector<Node> path = {start};
  for (ahead.pop_back(); !ahead.empty();) {
    const Node tail = path.back(), head = ahead.back();
    const Node via = hierarchy_.Via(tail, head);
    if (via == kNoNode) {
      path.push_back(head);
      ahead.pop_back();
    } else {
      ahead.push_back(via);
    }
  }
  for (Node& rank : path) rank = hierarchy_.nodes[rank];
  return path;
}

}  // namespace arctour
