// The best way to serve stops in a given order: which heading to take at each.

#pragma once

#include <span>
#include <vector>

#include "core/rules/agenda.h"

namespace arctour::rules {

struct Schedule {
  enum class Fault { kNone, kNoLeg, kLate, kOrder };

  std::vector<Visit> visits;  // Without the gate.
  Cost cost = 0;              // With the skips.
  Fault fault = Fault::kNone;
  std::size_t at = 0;        // With a fault, the entry of the order that cannot be served there.
  Stop due_first = kNoNode;  // With kOrder, a stop that is served later than it.
};

// `order` lists each required stop, home among them, and no stop twice. This is a shortest path
// with two states a stop, and in each state one label for each time that is worth its cost.
Schedule BestSchedule(const Agenda& agenda, std::span<const Stop> order);

// The visits that make the legs cheapest, whatever the rules say, and even if legs are missing.
std::vector<Visit> CheapestVisits(const Agenda& agenda, std::span<const Stop> order);
Cost CostOfLegs(const Agenda& agenda, std::span<const Visit> visits);

}  // namespace arctour::rules
