// Small sets of required stops that no route can serve together, whatever it does with the others.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph/stop_check.h"
#include "core/rules/agenda.h"
#include "core/rules/plan.h"
#include "core/rules/reach.h"

namespace arctour::rules {

struct Conflict {
  enum class Cause {
    kCycle,        // Each of `stops` must come before the next, and the last before the first.
    kBeforeStart,  // The one stop must come before the start.
    kAfterEnd,     // The one stop must come after the end.
    kNoWayThere,   // No way leads from the start to the one stop.
    kNoWayOn,      // No way leads from the one stop to the end.
    kTooFar,  // The one stop cannot be reached from the start before `time`, which is too late.
    kEndsTooLate,  // After the one stop, the end cannot be reached before `time`, which is too
                   // late.
    kExclusive,    // No order serves all of `stops`.
    kDayTooShort,  // The required stops take until `time` at least, when the end's window has
                   // closed.
    kExhausted,    // Every route breaks some rule; `stops` are those that the search could not fit.
  };
  Cause cause;
  std::vector<Stop> stops;
  Time time = 0;
};

// A conflict among the rules of order alone.
std::optional<Conflict> FindCycle(const Agenda& agenda, std::span<const Rule> rules);

// Looks at each stop and each pair, and at the stops around where `plan` first breaks a rule. The
// order must have no cycle.
std::optional<Conflict> FindConflict(const Plan& plan, Reach& reach, StopCheck stop);

// Required stops without which the plan would obey the rules, or come close.
std::vector<Stop> Misfits(Plan plan);

}  // namespace arctour::rules
