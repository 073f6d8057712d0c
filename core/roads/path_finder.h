// Shortest paths between two nodes, over a hierarchy: a search up from each end, which meet.

#pragma once

#include <vector>

#include "core/graph/frontier.h"
#include "core/roads/contraction.h"

namespace arctour {

class PathFinder {
 public:
  explicit PathFinder(Hierarchy hierarchy);

  const Hierarchy& hierarchy() const { return hierarchy_; }

  // Every node on the way, both ends included; or none, if no way leads there.
  std::vector<Node> Path(Node from, Node to);

 private:
  // The rank where the two searches of a shortest path between two ranks meet, or kNoNode.
  Node Meet(Node from, Node to);

  Hierarchy hierarchy_;
  Frontier forward_, backward_;
};

}  // namespace arctour
