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
#include "core/roads/two_way_search.h"

namespace arctour {

class Legs {
 public:
  struct Leg {
    Cost units = kInfiniteCost;      // If no way leads there.
    double own_cost = 0;             // In the caller's costs.
    std::size_t begin = 0, end = 0;  // In `nodes_`.
  };

  // `roads` must outlive this. `reversed` is its graph turned round.
  Legs(const ScaledGraph& roads, Graph reversed, Node stop_count)
      : roads_(roads),
        reversed_(std::move(reversed)),
        plain_(roads.graph, reversed_),
        stop_count_(stop_count) {}
  Legs(const Legs&) = delete;
  Legs& operator=(const Legs&) = delete;

  const Graph& roads() const { return roads_.graph; }
  const Graph& reversed() const { return reversed_; }

  // Between two nodes of the roads. The leg is found even if stopped, but no hierarchy is built.
  Leg Between(Node from, Node to, StopCheck stop = kNeverStop);
  // The nodes of a leg but for the first, until the next leg is found.
  std::span<const Node> NodesOf(const Leg& leg) const {
    return std::span(nodes_).subspan(leg.begin, leg.end - leg.begin);
  }
  // Keeps a shortest path that was found elsewhere.
  Leg Keep(std::span<const Node> path);

  // A hierarchy fit for a search from every stop. The first call builds it, or gives null if
  // stopped.
  const Hierarchy* Contracted(StopCheck stop);

 private:
  std::vector<Node> FindPath(Node from, Node to, StopCheck stop);

  const ScaledGraph& roads_;
  Graph reversed_;
  TwoWaySearch plain_;
  std::optional<PathFinder> finder_;
  Node stop_count_;
  absl::flat_hash_map<std::pair<Node, Node>, Leg> known_;
  std::vector<Node> nodes_;
};

}  // namespace arctour
