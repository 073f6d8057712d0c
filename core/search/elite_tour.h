// A tour laid out for crossover, which reads it far more often than it changes it.

#pragma once

#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/tour/cover.h"

namespace arctour {

struct EliteTour {
  EliteTour(const Graph& graph, std::vector<Arc> tour);

  // The exchange must leave one tour. O(n).
  void Apply(const Graph& graph, std::span<const Link> exchange);

  std::vector<Arc> arcs;             // For each tail.
  std::vector<Node> next, previous;  // For each node.
  std::vector<float> entry_costs;    // Of the arc into each node.
  std::vector<Node> order;           // The nodes, from node 0.
  std::vector<Node> places;          // Each node's index in `order`.
  Cost cost = 0;
};

}  // namespace arctour
