#include "core/roads/two_way_search.h"

#include "core/roads/dijkstra.h"

namespace arctour {

std::vector<Node> TwoWaySearch::Path(Node from, Node to) {
  if (from == to) return {from};
  StartFrom(from, forward_);
  StartFrom(to, backward_);
  Cost best = kInfiniteCost;
  Node meeting = kNoNode;
  while (forward_.nearest() + backward_.nearest() < best) {
    const bool onward = forward_.reached().size() <= backward_.reached().size();
    const Graph& graph = onward ? roads_ : reversed_;
    for (const Arc arc : graph.OutArcs(Advance(graph, onward ? forward_ : backward_))) {
      const Node node = graph.head(arc);
      const Cost distance = forward_[node].distance + backward_[node].distance;
      if (distance < best) {
        best = distance;
        meeting = node;
      }
    }
  }
  work_ += forward_.reached().size() + backward_.reached().size();
  if (meeting == kNoNode) return {};
  std::vector<Node> path = PathTo(meeting, forward_);
  while (path.back() != to) path.push_back(backward_[path.back()].parent);
  return path;
}

}  // namespace arctour
