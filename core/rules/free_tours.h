// The problem of serving every stop with no rules, put to the engine. It gives a bound, and where
// rules are loose, the route.
//
// A stop with two headings becomes a path of three nodes, visit – middle – mate, that is free both
// ways. A tour that enters at one visit must leave at its mate, which therefore gets that visit's
// legs out. Where that makes too many nodes, each leg takes its cheapest
// headings.

#pragma once

#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/engine/engine.h"
#include "core/monitor/monitor.h"
#include "core/rules/agenda.h"
#include "core/rules/plan.h"

namespace arctour::rules {

// The engine's head start: a good order at once, or none unless the stops lie as on a map.
std::vector<Stop> QuickFreeOrder(const Agenda& agenda, const EngineTask& task, Monitor& monitor);

class FreeTours {
 public:
  // Whether tours pay for their headings.
  static bool SeesHeadings(const Agenda& agenda);

  // Tours take only `legs`, and start from the plan if that is one. Its agenda must outlive this.
  FreeTours(const Graph& legs, const Plan& plan);

  // With none yet, the engine may search long for a first one.
  bool has_tour() const { return best_cost_ != kInfiniteCost; }
  Cost best_cost() const { return best_cost_; }
  std::vector<Stop> BestOrder() const;

  // Runs the engine from the best tour so far. `on_order` hears of each cheaper one, and says
  // whether to go on. No route that skips nothing costs less than what `on_bound` hears.
  void Search(const EngineTask& task, Monitor& monitor,
              absl::FunctionRef<bool(std::span<const Stop>, Cost)> on_order,
              absl::FunctionRef<void(Cost)> on_bound);

 private:
  void MergeHeadings(const Graph& legs, const Plan& plan);
  void JoinHeadings(const Graph& legs, const Plan& plan);

  const Agenda& agenda_;
  Graph graph_;
  std::vector<Node> best_tour_;
  Cost best_cost_ = kInfiniteCost;
};

}  // namespace arctour::rules
