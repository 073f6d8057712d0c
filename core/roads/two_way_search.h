// Shortest paths between two nodes with no preparation: Dijkstra's search from both ends.

#pragma once

#include <cstdint>
#include <vector>

#include "core/graph/frontier.h"
#include "core/graph/graph.h"

namespace arctour {

class TwoWaySearch {
 public:
  // `reversed` is `roads` turned round. Both must outlive this.
  TwoWaySearch(const Graph& roads, const Graph& reversed)
      : roads_(roads),
        reversed_(reversed),
        forward_(roads.node_count()),
        backward_(roads.node_count()) {}

  // Every node on the way, both ends included; or none, if no way leads there.
  std::vector<Node> Path(Node from, Node to);

  // Nodes reached by all searches so far.
  std::uint64_t work() const { return work_; }

 private:
  const Graph& roads_;
  const Graph& reversed_;
  Frontier forward_, backward_;
  std::uint64_t work_ = 0;
};

}  // namespace arctour
