// The strongly connected components of a graph: within each, every node can reach every other.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

// Components in an order in which no arc leads back to an earlier one.
struct Components {
  std::vector<Node> of;     // Each node's component.
  std::vector<Node> nodes;  // All nodes, by component.
  Node count = 0;
};

// If there are `limits`, only the arcs count that cost less than their tail's. O(n + m). Nothing
// if stopped.
std::optional<Components> StrongComponents(const Graph& graph, StopCheck stop,
                                           std::span<const Cost> limits = {});

}  // namespace arctour
