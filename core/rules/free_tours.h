// The problem of serving every stop with no rules, put to the engine. It gives a bound, and where
// rules are loose, the route.

#pragma once

#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/engine/engine.h"
#include "core/monitor/monitor.h"
#include "core/rules/agenda.h"
#include "core/rules/plan.h"
#include "core/rules/tour_nodes.h"

namespace arctour::rules {

// A fair order by cheapest insertion, the farthest stop first, in O(n²). Empty if stopped.
std::vector<Stop> InsertedOrder(const Agenda& agenda, StopCheck stop);
// Whether near stops are near both ways.
bool LiesOnAMap(const Agenda& agenda);

// Hears of each cheaper tour: its order, the cheapest visits for that, and the tour's cost less its
// tolls. False ends the search.
using OnOrder = absl::FunctionRef<bool(std::span<const Stop>, std::span<const Visit>, Cost)>;
// No route that skips nothing costs less than what this hears.
using OnBound = absl::FunctionRef<void(Cost)>;

// Calls `search` with a monitor for tours of the nodes, within the solve of `whole`. When a tour
// near its bound costs less than its route, the nodes are tightened and it is called again.
void SearchTours(TourNodes& nodes, Monitor& whole, OnOrder on_order, OnBound on_bound,
                 absl::FunctionRef<void(Monitor&)> search);

class FreeTours {
 public:
  // Tours take only `legs`, and start from the plan if that is one. Both the legs and the plan's
  // agenda must outlive this.
  FreeTours(const Graph& legs, const Plan& plan);

  // With none yet, the engine may search long for a first one.
  bool has_tour() const { return !best_tour_.empty(); }
  Cost best_cost() const { return best_cost_; }  // Without tolls.
  std::vector<Stop> BestOrder() const { return nodes_.OrderOf(best_tour_); }

  // Runs the engine from the best tour so far.
  void Search(const EngineTask& task, Monitor& monitor, OnOrder on_order, OnBound on_bound);

 private:
  const Graph& legs_;
  TourNodes nodes_;
  std::vector<Node> best_tour_;
  Cost best_cost_ = kInfiniteCost;
};

}  // namespace arctour::rules
