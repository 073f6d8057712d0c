// A matrix that stands in for a graph with missing arcs, so that the graph can have a head start;
// and the way back from the matrix's tours and prices to the graph's.
//
// A missing arc costs a cheap way round through other nodes, and a toll. That is only a guess,
// since a tour passes each node once. No bound rests on it.

#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/bounds/relaxation.h"
#include "core/graph/graph.h"
#include "core/graph/in_arcs.h"
#include "core/graph/random.h"
#include "core/graph/stop_check.h"
#include "core/matrix/matrix.h"

namespace arctour {

class Detours {
 public:
  // What they and their head start hold at most. Zero for a graph that gets none, because it is
  // too large, or too sparse to pay for a matrix.
  static std::uint64_t MostBytes(std::uint64_t node_count, std::uint64_t arc_count);

  // `tour` is any of the graph, which must outlive this. O(n²). Null if stopped, or if the graph
  // gets none.
  static std::unique_ptr<Detours> Of(const Graph& graph, std::span<const Node> tour,
                                     StopCheck stop);

  const Graph& graph() const { return graph_; }
  const Matrix& matrix() const { return matrix_; }

  // A tour of the graph that keeps most arcs of this one of the matrix. Empty if it finds none.
  std::vector<Node> Mend(std::vector<Node> tour, Random& random, StopCheck stop) const;
  Prices InGraphCosts(Prices prices) const;

 private:
  Detours(const Graph& graph, InArcs in_arcs, Cost toll, Matrix matrix, double unit);

  const Graph& graph_;
  InArcs in_arcs_;
  Cost toll_;
  Matrix matrix_;
  double unit_;  // So many of the graph's costs make one of the matrix's, which must not overflow.
};

}  // namespace arctour
