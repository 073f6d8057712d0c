// Bounds that ignore the rules, but for the legs that those rule out.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/bounds/relaxation.h"
#include "core/engine/engine.h"
#include "core/graph/stop_check.h"
#include "core/monitor/monitor.h"
#include "core/rules/agenda.h"

namespace arctour::rules {

// The assignment problem on the stops, in which a skip is a loop at the skip cost. Each route costs
// at least BoundAbove(the sum of its legs' and skips' excesses).
struct Excesses {
  Cost scale = 1, fine_bound = 0;  // As in a Relaxation.
  std::vector<Cost> of_legs;       // For each arc of the graph of legs.
  std::vector<Cost> of_skips;      // For each stop.
  std::vector<Cost> head_prices;   // For each visit, in whole units.

  Cost BoundAbove(Cost excess) const {
    return (std::max<Cost>(fine_bound + excess, 0) + scale - 1) / scale;
  }
};

// Nothing if stopped, or if the stops cannot each have a successor of their own, so no route
// exists.
std::optional<Excesses> Assign(const Agenda& agenda, const Graph& legs, StopCheck stop);

// The problem of serving every stop, with no rules and at the cheaper heading, put to the engine.
class FreeTours {
 public:
  // The agenda must outlive this.
  FreeTours(const Agenda& agenda, const Graph& legs);

  // Runs the engine from the best order so far. `on_order` hears of each cheaper one, and says
  // whether to go on. No route that skips nothing costs less than what `on_bound` hears.
  void Search(const EngineTask& task, Monitor& monitor,
              absl::FunctionRef<bool(std::span<const Stop>, Cost)> on_order,
              absl::FunctionRef<void(Cost)> on_bound);

  // Takes an order of all stops if it is the best so far.
  void Offer(std::span<const Stop> order);
  // Whether the engine is sure to have a tour at once. It may else search for one without end.
  bool can_start() const;
  const std::vector<Stop>& best_order() const { return best_order_; }
  Cost best_cost() const { return best_cost_; }

 private:
  Node NodeOf(Stop stop) const;
  std::vector<Node> TourOf(std::span<const Stop> order) const;
  std::vector<Stop> OrderOf(std::span<const Node> tour) const;

  const Agenda& agenda_;
  Graph graph_;  // Of a closed route, with home and the gate merged into the start.
  std::vector<Stop> best_order_;
  Cost best_cost_ = kInfiniteCost;
};

}  // namespace arctour::rules
