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
  const Node meeting = Meet(from, to);
  if (meeting == kNoNode) return {};
  // The nodes still to be passed, the next one on top.
  std::vector<Node> ahead = PathTo(meeting, backward_);
  for (Node node = meeting; node != from;) ahead.push_back(node = forward_[node].parent);
  if (hierarchy_.order.empty()) return {ahead.rbegin(), ahead.rend()};

  std::vector<Node> path = {from};
  for (ahead.pop_back(); !ahead.empty();) {
    const Node tail = path.back(), head = ahead.back();
    const Arc up = hierarchy_.up.Find(tail, head);
    const Node via = up != kNoArc ? hierarchy_.up_via[up]
                                  : hierarchy_.down_via[hierarchy_.down.Find(head, tail)];
    if (via == kNoNode) {
      path.push_back(head);
      ahead.pop_back();
    } else {
      ahead.push_back(via);
    }
  }
  return path;
}

}  // namespace arctour
