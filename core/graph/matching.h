// Gives as many nodes as possible a successor of their own.

#pragma once

#include <optional>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

// kNoNode marks a node with no match.
struct Matching {
  std::vector<Node> head_of, tail_of;
};

// Each round grows disjoint breadth-first trees from all unmatched tails, and augments along the
// first free head that each tree meets. A round is O(m), and a handful of rounds is usual. Returns
// nothing if stopped.
std::optional<Matching> MaximumMatching(const Graph& graph, StopCheck stop);

}  // namespace arctour
