// The arcs that the searches work on: each node's best few out and in, by reduced cost.
//
// Nodes are numbered anew along a good tour, so that neighbours lie close in memory.

#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "core/bounds/relaxation.h"
#include "core/graph/graph.h"
#include "core/graph/in_arcs.h"
#include "core/graph/random.h"
#include "core/graph/stop_check.h"

namespace arctour {

class Candidates {
 public:
  struct Choice {
    Node head;
    Arc arc;
    Cost cost;
  };

  // Takes `width` arcs out of and into each node of `full`, all those of `tour` and the
  // `others`, which list the nodes in order, and the cheap arcs back. Chance breaks ties. Returns
  // nothing if stopped.
  static std::optional<Candidates> Choose(const Graph& full, const Relaxation& relaxation,
                                          std::vector<Node> tour,
                                          std::span<const std::vector<Node>> others, Node width,
                                          Random& random, StopCheck stop);

  // In the new numbers, with the arcs' own costs.
  const Graph& graph() const { return graph_; }
  const InArcs& in_arcs() const { return in_arcs_; }
  // At most `count` arcs out of `tail`, the most promising first.
  std::span<const Choice> Best(Node tail, Arc count) const {
    const ArcRange arcs = graph_.OutArcs(tail);
    return {choices_.data() + arcs.front(), std::min(arcs.size(), count)};
  }
  // The arc that runs the other way, or kNoArc.
  Arc Reverse(Arc arc) const { return reverse_[arc]; }
  // The share of the given tour's arcs that cost about the same the other way.
  double two_way_share() const;

  // The relaxation's, in its fine costs: the scale; each arc's reduced cost; and half the price of
  // the sets that each arc leaves or enters, which is large on the long arcs between clusters.
  Cost scale() const { return scale_; }
  std::span<const Cost> reduced() const { return reduced_; }
  std::span<const Cost> crossing() const { return crossing_; }

  // Each tail's arc in the tour that was given.
  std::vector<Arc> GivenTour() const;
  // The same for one of the others.
  std::vector<Arc> ArcsOfFull(std::vector<Node> order) const;
  // The nodes of a tour in order, by their numbers in the full graph.
  std::vector<Node> FullOrder(std::span<const Arc> tour) const;
  // Cuts of the full graph, in the new numbers.
  std::vector<PricedCut> Renumbered(std::vector<PricedCut> cuts) const;

 private:
  Candidates() = default;
  bool Renumber(const Graph& full, const Relaxation& relaxation, const std::vector<bool>& chosen,
                StopCheck stop);
  bool Index(StopCheck stop);

  std::vector<Node> full_node_, number_;  // Each is the inverse of the other.
  Graph graph_;
  InArcs in_arcs_;
  std::vector<Choice> choices_;  // Rows as in the graph, each by rising reduced cost.
  std::vector<Arc> reverse_;
  Cost scale_ = 1;
  std::vector<Cost> reduced_, crossing_;
};

}  // namespace arctour
