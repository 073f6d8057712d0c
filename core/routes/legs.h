// The shortest ways from one stop to the next. Each is found when it is first asked for, and kept,
// so that a route's path and its cost always agree.

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "core/costs/scaled_graph.h"
#include "core/graph/stop_check.h"
#include "core/roads/path_finder.h"

namespace arctour {

class Legs {
 public:
  struct Leg {
    Cost units = kInfiniteCost;      // If no way leads there.
    double own_cost = 0;             // In the caller's costs.
    std::size_t begin = 0, end = 0;  // In `nodes_`.
  };

  // `roads` must outlive this.
  Legs(const ScaledGraph& roads, Node stop_count) : roads_(roads), stop_count_(stop_count) {}

  // Between two nodes of the roads.
  Leg Between(Node from, Node to);
  // The nodes of a leg but for the first, until the next leg is found.
  std::span<const Node> NodesOf(const Leg& leg) const {
    return std::span(nodes_).subspan(leg.begin, leg.end - leg.begin);
  }
  // Keeps a shortest path that was found elsewhere.
  Leg Keep(std::span<const Node> path);

  // The finder over a hierarchy fit for a search from every stop. The first call builds it.
  PathFinder& Contracted(StopCheck stop);

 private:
  const ScaledGraph& roads_;
  Node stop_count_;
  std::optional<PathFinder> finder_;
  bool contracted_ = false;
  absl::flat_hash_map<std::pair<Node, Node>, Leg> known_;
  std::vector<Node> nodes_;
};

}  // namespace arctour
