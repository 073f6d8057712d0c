// A table of costs between any two nodes: a graph that has all its arcs, or nearly all, or a
// formula.

#pragma once

#include <functional>
#include <optional>
#include <span>
#include <utility>

#include "core/graph/graph.h"

namespace arctour {

// The node that closes an open route into a tour. Callers make their own, too: a dummy node, or a
// depot that costs nothing to come back to.
struct Gate {
  Node node = kNoNode;
  bool free_in = false, free_out = false;  // Whether all its arcs that way cost nothing.
};

class Matrix {
 public:
  // What a missing arc costs: more than any tour, yet a few of them add up without overflow.
  static constexpr Cost kMissing = 2 * kMaxTourCost;

  // Nothing if the graph lacks too many arcs. It must outlive the matrix.
  static std::optional<Matrix> Of(const Graph& graph);

  // The formula is asked only about two nodes that differ.
  Matrix(Node size, std::function<Cost(Node, Node)> formula)
      : size_(size), places_(size), formula_(std::move(formula)) {}

  // The same with a gate as one more node. It has free arcs to `start` and from `end`, or to and
  // from all nodes where those are not given.
  Matrix WithGate(std::optional<Node> start, std::optional<Node> end) const;

  Node size() const { return size_; }

  // O(1), or O(log k) in a graph's row that lacks k arcs.
  [[gnu::always_inline]] Cost operator()(Node tail, Node head) const {
    if (tail >= complete_rows_ || head >= places_ || head == tail) return LookUp(tail, head);
    return costs_[std::size_t{tail} * (places_ - 1) + head - (head > tail ? 1 : 0)];
  }

  // kInfiniteCost if the tour takes a missing arc.
  Cost TourCost(std::span<const Node> tour) const;
  Gate FindGate() const;
  // Whether its graph lacks an arc between two nodes of which neither is a gate.
  bool LacksLegs() const;
  // Whether near nodes are near both ways or along one-way streets, as places on a map are.
  bool IsMapLike() const;
  // The graph of just these nodes, which must be in rising order: its node i is nodes[i].
  Graph Among(std::span<const Node> nodes) const;

 private:
  explicit Matrix(const Graph& graph);
  Cost LookUp(Node tail, Node head) const;

  Node size_, places_;  // With and without a gate that was added.
  std::optional<Node> start_, end_;
  const Graph* graph_ = nullptr;
  const Cost* costs_ = nullptr;
  Node complete_rows_ = 0;  // So many of the graph's first rows have all their arcs.
  std::function<Cost(Node, Node)> formula_;
};

}  // namespace arctour
