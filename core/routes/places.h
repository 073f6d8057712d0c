// The distinct nodes that a route must visit, its ends among them. Each is known by its index here,
// its *place*.

#pragma once

#include <span>
#include <vector>

#include "core/model/problem.h"
#include "core/routes/ends.h"

namespace arctour {

struct Places {
  Places(const Problem& problem, Node node_count) : of(node_count, kNoNode) {
    const bool all = !problem.stops || problem.stops->all;
    for (Node node = 0; all && node < node_count; ++node) Add(node);
    if (problem.stops) {
      for (const Node node : problem.stops->nodes) Add(node);
    }
    ends.open = IsOpen(problem);
    if (problem.start) ends.start = Add(*problem.start);
    if (problem.end) ends.end = Add(*problem.end);
  }

  // `distinct` holds the node of each place.
  Places(std::span<const Node> distinct, Node node_count, const Ends& given)
      : of(node_count, kNoNode) {
    for (const Node node : distinct) Add(node);
    ends = given;
  }

  Node Add(Node node) {
    if (of[node] == kNoNode) {
      of[node] = ends.place_count++;
      nodes.push_back(node);
    }
    return of[node];
  }

  // Between a route of nodes and a tour of places.
  std::vector<Node> RouteOf(std::span<const Node> tour) const {
    std::vector<Node> route = ends.RouteOf(tour);
    for (Node& place : route) place = nodes[place];
    return route;
  }
  std::vector<Node> TourOf(std::span<const Node> route) const {
    std::vector<Node> order(route.begin(), route.end());
    for (Node& node : order) node = of[node];
    return ends.TourOf(order);
  }

  std::vector<Node> nodes;  // At each place.
  std::vector<Node> of;     // Each node's place, or kNoNode.
  Ends ends;
};

}  // namespace arctour
