// What follows from the rules taken together. Windows imply an order, an order narrows windows, and
// both rule out legs. No route that obeys the rules is lost.

#pragma once

#include <vector>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"
#include "core/rules/agenda.h"
#include "core/rules/reach.h"

namespace arctour::rules {

class Deductions {
 public:
  // O(n³) for few stops with windows, and otherwise O(n²). If stopped, it deduces less.
  Deductions(const Agenda& agenda, Reach& reach, StopCheck stop);

  const Window& window(Stop stop) const { return windows_[stop]; }
  // Like the agenda's.
  const StopSets& earlier() const { return earlier_; }
  // The legs between visits that a route could take.
  const Graph& legs() const { return legs_; }
  // At least this long passes between the begin of service at two stops.
  Time gap(Stop from, Stop to) const { return gaps_.empty() ? least_gaps_[from] : gaps_[from][to]; }

 private:
  void FindGaps(const Agenda& agenda, Reach& reach, StopCheck stop);
  void NarrowWindows(const Agenda& agenda);
  void ImplyOrder(const Agenda& agenda);
  void ListLegs(const Agenda& agenda);

  std::vector<Window> windows_;
  StopSets earlier_;
  Graph legs_;
  std::vector<std::span<const Time>> gaps_;  // The rows of `reach`, if there are few.
  std::vector<Time> least_gaps_;             // Each stop's quickest leg out.
};

}  // namespace arctour::rules
