// Builds a contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008).
//
// Nodes are taken out one by one, as elimination.h decides. Where a path led through the node, a
// shortcut takes its place:
//
//   u → v → w   becomes   u → w, via v
//
// No search asks whether a shortcut is needed (Dibbelt, Strasser and Wagner, 2016). That leaves
// more of them, but a hierarchy that serves one solve has to be built at once.

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

// Between any two nodes, some shortest path takes arcs of `up`, and then arcs of `down`. Both
// graphs number the nodes by rank.
struct Hierarchy {
  // The rank that the arc between two ranks is a shortcut via, or kNoNode. It is looked for here,
  // since few shortcuts are ever unpacked, and noting it would double the time to contract.
  Node Via(Node tail, Node head) const;
  // A rank's lower neighbours, rising. Only if any node was contracted.
  std::span<const Node> Below(Node rank) const {
    return {lower.data() + first_lower[rank], lower.data() + first_lower[rank + 1]};
  }

  Graph up;    // The arcs to nodes contracted later, and all arcs within the core.
  Graph down;  // The arcs from nodes contracted later, turned round.
  std::vector<Node> nodes, ranks;  // The node of each rank, and the other way round.
  Node first_in_core = 0;          // The lowest rank that was not contracted.
  Arc core_arc_count = 0;
  std::vector<Arc> first_lower;
  std::vector<Node> lower;
};

// Contracts for as long as that costs less than it saves `searches` searches of the whole graph.
// Returns nothing if stopped.
std::optional<Hierarchy> Contract(const Graph& roads, std::uint64_t searches, StopCheck stop);

// The roads with all but the stops and the main junctions contracted, which leaves the distances
// between stops as they are.
struct Backbone {
  Graph roads, reversed;
  std::vector<Node> stops;  // As nodes of these.
};

// Nothing if stopped, or if there is little to contract.
std::optional<Backbone> BackboneOf(const Graph& roads, std::span<const Node> stops, StopCheck stop);

}  // namespace arctour
