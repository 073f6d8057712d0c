// The shape of a contraction hierarchy, before any cost is looked at: the order in which nodes are
// taken out, and the neighbours that each has by then. A node's neighbours all become neighbours of
// each other, so those with the fewest go first.
//
// It ends early where it does not pay: with few searches to come, or on a graph that is nothing
// like a road network. The nodes that are left are the *core*.

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

struct Elimination {
  // The neighbours of the node of this rank, by an arc either way.
  std::span<const Node> Around(Node rank) const {
    return {neighbours.data() + first[rank], neighbours.data() + first[rank + 1]};
  }

  std::vector<Node> nodes;  // By rank: those taken out, first to last, and then the core.
  Node first_in_core = 0;   // A rank.
  std::vector<Arc> first = {0};
  std::vector<Node> neighbours;
};

// Goes on for as long as that costs less than it saves `searches` searches of the whole graph.
// Returns nothing if stopped.
std::optional<Elimination> Eliminate(const Graph& roads, std::uint64_t searches, StopCheck stop);
// Leaves the stops in the core, and every node with more than a few neighbours.
std::optional<Elimination> EliminateBetween(const Graph& roads, std::span<const Node> stops,
                                            StopCheck stop);

}  // namespace arctour
