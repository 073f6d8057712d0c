// The step that every search of a road network repeats.

#pragma once

#include <algorithm>
#include <vector>

#include "core/graph/frontier.h"
#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

inline void StartFrom(Node source, Frontier& frontier) {
  frontier.Clear();
  frontier.Offer(source, {.distance = 0});
}

// Settles the nearest node, offers its neighbours, and returns it.
inline Node Advance(const Graph& graph, Frontier& frontier) {
  const Node tail = frontier.Settle();
  const Cost so_far = frontier[tail].distance;
  for (const Arc arc : graph.OutArcs(tail)) {
    frontier.Offer(graph.head(arc), {so_far + graph.cost(arc), tail, arc});
  }
  return tail;
}

// Settles all that the search can reach. False if stopped first.
inline bool Exhaust(const Graph& graph, Frontier& frontier, StopCheck stop) {
  for (RareCheck stopped(stop); frontier.nearest() != kInfiniteCost; Advance(graph, frontier)) {
    if (stopped()) return false;
  }
  return true;
}

// The nodes from the search's source to `node`, both included.
inline std::vector<Node> PathTo(Node node, const Frontier& frontier) {
  std::vector<Node> path;
  for (; node != kNoNode; node = frontier[node].parent) path.push_back(node);
  std::ranges::reverse(path);
  return path;
}

}  // namespace arctour
