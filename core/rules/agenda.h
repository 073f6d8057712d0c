// A problem with rules or headings, in the one form that everything in this folder works on.
//
// Every route is open. It runs from the *gate*, which stands for "before the start" and "after the
// end", through the stops and back to the gate. A closed route ends at *home*, a copy of its start.
// A fixed start comes before all other stops, and a fixed end after them, like any rule of order.
//
// Stop s is served by visit s or, if it has two headings, by that visit's mate. Service is part of
// the time of each leg out of a stop.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/costs/cost_scale.h"
#include "core/graph/graph.h"
#include "core/graph/stop_check.h"
#include "core/model/leg_table.h"
#include "core/model/problem.h"
#include "core/rules/stop_sets.h"

namespace arctour::rules {

using Stop = Node;
using Visit = Node;
using Time = Cost;

inline constexpr Time kNever = kInfiniteCost;

// Service begins within it.
struct Window {
  Time earliest = 0, latest = kNever;
};

// What an agenda is made from. Stops are those of the table.
struct Request {
  const LegTable& table;
  std::span<const Rule> rules;  // One for each stop, whose `after` lists stops too.
  bool open = false;
  std::optional<Stop> start, end;  // A closed route has a start, and no end.
  double ceiling = 0;              // Legs and skips that cost more are out of the question.
};

class Agenda {
 public:
  // Nothing if stopped.
  static std::optional<Agenda> Of(const Request& request, StopCheck stop);

  // With home, and without the gate.
  Stop stop_count() const { return stop_count_; }
  // With the gate.
  Visit visit_count() const { return visit_count_; }
  Visit gate() const { return stop_count_; }
  // Each is kNoNode if the route has none. A closed route's end is home.
  Stop start() const { return start_; }
  Stop end() const { return end_; }
  Stop home() const { return home_; }

  Stop stop_of(Visit visit) const { return visit <= stop_count_ ? visit : mates_[visit]; }
  // The other visit of the same stop, or else the visit itself.
  Visit mate(Visit visit) const { return mates_[visit]; }
  bool has_headings() const { return visit_count_ > stop_count_ + 1; }
  // The table's number for a visit.
  Node in_table(Visit visit) const { return in_table_[visit]; }

  Cost cost(Visit from, Visit to) const { return costs_[from * std::size_t{visit_count_} + to]; }
  // What a leg costs that does not exist: more than any route, yet a route of them fits a Cost.
  Cost missing() const { return missing_; }
  // The most that a leg out costs more from the visit than from its mate: missing() if only the
  // mate has some leg.
  Cost cost_of_turning(Visit visit) const { return turning_[visit]; }
  // Whether nine legs in ten exist.
  bool is_dense() const { return is_dense_; }
  // kInfiniteCost for a stop that must be served.
  Cost skip_cost(Stop stop) const { return skip_costs_[stop]; }
  bool is_required(Stop stop) const { return skip_costs_[stop] == kInfiniteCost; }
  bool has_skips() const { return has_skips_; }

  // Whether any window can be missed. If not, all times are 0.
  bool timed() const { return !times_.empty(); }
  Time time(Visit from, Visit to) const {
    return timed() ? times_[from * std::size_t{visit_count_} + to] : 0;
  }
  const Window& window(Visit visit) const { return windows_[visit]; }
  // Whether so few close before the day's end that the best tour without them is a good start.
  // O(n).
  bool has_few_windows() const;
  // Whether the routes are just the tours of the stops, from the start to the end.
  bool is_free() const { return !timed() && !has_order_ && !has_skips_ && !has_headings(); }

  // For each stop, those that come before it if both are served, also by way of required ones. A
  // stop that is among its own cannot be served.
  const StopSets& earlier() const { return earlier_; }
  const StopSets& later() const { return later_; }
  // Just those that no required stop comes between, and likewise the later ones.
  std::span<const Stop> next_earlier(Stop stop) const { return next_earlier_[stop]; }
  std::span<const Stop> next_later(Stop stop) const { return next_later_[stop]; }

  // Adds to each stop's set those of the required stops in it, and theirs.
  void Close(StopSets& order) const;
  // The stops that come before a required stop that comes before `stop`, in a closed order.
  std::vector<Word> FarEarlier(const StopSets& order, Stop stop) const;

  const CostScale& cost_scale() const { return cost_scale_; }
  const CostScale& time_scale() const { return time_scale_; }
  double dearest() const { return cost_scale_.dearest(); }  // In the caller's costs.
  Cost dearest_units() const { return cost_scale_.ToUnits(dearest()); }

 private:
  Agenda() = default;
  void NumberVisits(const Request& request);
  // These two return false if stopped.
  bool ScaleCosts(const Request& request, StopCheck stopped);
  bool ScaleTimes(const Request& request, StopCheck stopped);
  void PriceTurning(Visit one, Visit other);
  void Order(const Request& request);
  // The table's entry for each leg out, 0 where the leg is no drive, and infinity where there is
  // none.
  std::vector<double> Row(std::span<const double> entries, std::size_t width, Visit from) const;

  Stop stop_count_ = 0, start_ = kNoNode, end_ = kNoNode, home_ = kNoNode;
  Visit visit_count_ = 0;
  std::vector<Visit> mates_;
  std::vector<Node> in_table_;

  CostScale cost_scale_ = CostScale::Decimal(0), time_scale_ = CostScale::Decimal(0);
  Cost missing_ = 0;
  std::vector<Cost> costs_, turning_, skip_costs_;
  bool has_skips_ = false, is_dense_ = false, has_order_ = false;
  std::vector<Time> times_;
  std::vector<Window> windows_;

  StopSets earlier_, later_;
  std::vector<std::vector<Stop>> next_earlier_, next_later_;
};

}  // namespace arctour::rules
