// Finds sets of nodes that a fractional cover leaves less than once.

#pragma once

#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

// `flows` has an entry for each arc, and adds up to about 1 out of and into each node. Clusters
// grow by pairing those with the most flow between them, round after round, and each cluster whose
// flow out is below `limit` is returned. A heuristic: it may miss such sets. About O(m).
std::vector<std::vector<Node>> FindClosedSets(const Graph& graph, std::span<const double> flows,
                                              double limit, StopCheck stop);

}  // namespace arctour
