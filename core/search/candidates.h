// The arcs that the searches work on: each node's best few out and in, by reduced cost.
//
// Nodes are numbered anew along a good tour, so that neighbours lie close in memory.

#pragma once

#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/in_arcs.h"
#include "core/graph/random.h"

namespace arctour {

class Candidates {
 public:
  struct Choice {
    Node head;
    Arc arc;
    Cost cost;
  };

  // Takes `width` arcs out of and into each node of `full`, and all those of `tour`, which lists
  // the nodes in order. `reduced` has an entry for each arc of `full`; chance breaks its ties.
  Candidates(const Graph& full, const InArcs& in_arcs, std::span<const Cost> reduced,
             std::vector<Node> tour, Node width, Random& random);

  // In the new numbers, with the arcs' own costs.
  const Graph& graph() const { return graph_; }
  const InArcs& in_arcs() const { return in_arcs_; }
  std::span<const Cost> reduced() const { return reduced_; }
  // At most `count` arcs out of `tail`, the most promising first.
  std::span<const Choice> Best(Node tail, Arc count) const {
    const ArcRange arcs = graph_.OutArcs(tail);
    return {choices_.data() + arcs.front(), std::min(arcs.size(), count)};
  }

  // Each tail's arc in the tour that was given.
  std::vector<Arc> GivenTour() const;
  // The nodes of a tour in order, by their numbers in the full graph.
  std::vector<Node> FullOrder(std::span<const Arc> tour) const;

 private:
  std::vector<Node> full_node_;
  Graph graph_;
  InArcs in_arcs_;
  std::vector<Cost> reduced_;
  std::vector<Choice> choices_;  // Rows as in the graph, each by rising reduced cost.
};

}  // namespace arctour
