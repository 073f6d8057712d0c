// Shortest paths between two nodes, over a hierarchy: a search up from each end, which meet.

#pragma once

#include <cstdint>
#include <vector>

#include "core/graph/frontier.h"
#include "core/roads/contraction.h"

namespace arctour {

class PathFinder {
 public:
  explicit PathFinder(Hierarchy hierarchy);

  const Hierarchy& hierarchy() const { return hierarchy_; }
  // Nodes reached by all searches so far.
  std::uint64_t work() const { return work_; }

  // kInfiniteCost if no way leads there.
  Cost Distance(Node from, Node to);
  // Every node on the way, both ends included; or none, if no way leads there.
  std::vector<Node> Path(Node from, Node to);

 private:
  Hierarchy hierarchy_;
  Frontier forward_, backward_;
  Node meeting_ = kNoNode;  // Where the last two searches met.
  std::uint64_t work_ = 0;
};

}  // namespace arctour
