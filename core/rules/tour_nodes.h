// An agenda as the engine sees it: a tour through every stop, with no regard to the rules.
//
// The stops come first, in their order, and an open route's gate is the last node. A stop with two
// headings has a node for each visit, with free arcs between the two. A tour arrives at one and
// leaves from the other, which therefore has the first one's legs out. A fixed start or end needs
// only one node, since nothing ties the way in to the way out.
//
// A tour could also take the two nodes apart, and turn round at each for free. So every other arc
// at them bears a toll, which such a tour pays twice as often. Whatever the tolls are, each route
// is a tour that costs the same constant more, so bounds hold. Low tolls suit the engine better.

#pragma once

#include <span>
#include <vector>

#include "core/engine/engine.h"
#include "core/graph/graph.h"
#include "core/rules/agenda.h"

namespace arctour::rules {

class TourNodes {
 public:
  // Tolls are kept in proportion to `route_cost`. With `leaders`, as FindLeaders() gives them, each
  // stands for its twins. The agenda must outlive this.
  TourNodes(const Agenda& agenda, Cost route_cost, std::span<const Stop> leaders = {});

  // With the gate, if there is one.
  Node size() const { return visits_.size(); }
  // False if a twin stands for it.
  bool Has(Visit visit) const { return node_of_[visit] != kNoNode; }
  Node Entry(Visit visit) const { return node_of_[visit]; }
  Node Exit(Visit visit) const { return node_of_[agenda_.mate(visit)]; }
  // The other node of the same stop, or else the node itself.
  Node Partner(Node node) const { return Exit(visits_[node]); }

  // By node. A leg's arc bears those of both its ends.
  std::span<const Cost> tolls() const { return tolls_; }
  // What a route's tour costs more than the route.
  Cost AllTolls() const;
  // Doubles them where the tour takes two nodes apart. False if there is none left to double.
  bool RaiseTolls(std::span<const Node> tour);

  // The graph of these legs between visits, of which it must have all.
  Graph GraphOf(const Graph& legs) const;
  // The task, without the parts that only cost time on such a graph.
  EngineTask Suited(EngineTask task) const;

  // `visits` must serve every stop.
  std::vector<Node> TourOf(std::span<const Visit> visits) const;
  // Serves each stop at the first of its nodes.
  std::vector<Stop> OrderOf(std::span<const Node> tour) const;

 private:
  const Agenda& agenda_;
  std::vector<Node> node_of_;               // By visit.
  std::vector<Visit> visits_;               // By node, one that enters it.
  std::vector<std::vector<Stop>> members_;  // By a stop's first node.
  std::vector<Cost> tolls_;
};

}  // namespace arctour::rules
