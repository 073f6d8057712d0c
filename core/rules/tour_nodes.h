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

#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/engine/engine.h"
#include "core/graph/graph.h"
#include "core/graph/stop_check.h"
#include "core/rules/agenda.h"
#include "core/rules/growing_route.h"
#include "core/rules/passed_stops.h"

namespace arctour::rules {

class TourNodes {
 public:
  // Tolls are kept in proportion to `route_cost`. The `passed` stops get no nodes. The agenda must
  // outlive this.
  TourNodes(const Agenda& agenda, Cost route_cost, std::vector<PassedStop> passed = {});

  const Agenda& agenda() const { return agenda_; }
  // With the gate, if there is one.
  Node size() const { return visits_.size(); }
  Node Entry(Visit visit) const { return node_of_[visit]; }
  // What a route's tour costs more than the route.
  Cost AllTolls() const;

  // Mends what lets this tour cost less than its route: it doubles the tolls of nodes that are
  // taken apart, and gives nodes to passed stops that cost a detour. False if that changes nothing.
  bool Tighten(std::span<const Node> tour);

  // Writes the cost of each leg out of a visit, by its head. The others stay infinite.
  using LegsOut = absl::FunctionRef<void(Visit, std::span<Cost>)>;
  // The graph of those legs among the first `count` nodes. Nothing if stopped. O(n²).
  std::optional<Graph> GraphOf(LegsOut legs_out, Node count, StopCheck stop) const;
  // The task, without the parts that only cost time on such a graph.
  EngineTask Suited(EngineTask task) const;

  // `visits` must serve every stop.
  std::vector<Node> TourOf(std::span<const Visit> visits) const;
  // Serves each stop at the first of its nodes, and each passed one where it costs least.
  std::vector<Stop> OrderOf(std::span<const Node> tour) const;

 private:
  bool Has(Visit visit) const { return node_of_[visit] != kNoNode; }
  // The other node of the same stop, or else the node itself.
  Node Partner(Node node) const { return Entry(agenda_.mate(visits_[node])); }
  void Number();
  // Without the passed stops.
  GrowingRoute RouteOf(std::span<const Node> tour) const;

  const Agenda& agenda_;
  std::vector<PassedStop> passed_;
  std::vector<Cost> stop_tolls_;  // 0 for a stop that has one node.
  std::vector<Node> node_of_;     // By visit.
  std::vector<Visit> visits_;     // By node, one that enters it.
  std::vector<Cost> tolls_;       // By node.
};

}  // namespace arctour::rules
