// The assignment problem on the stops, in which a skip is a loop at the skip cost. It ignores the
// rules, but for the legs that those rule out. Each route costs at least BoundAbove(the sum of its
// legs' and skips' excesses).

#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "core/graph/stop_check.h"
#include "core/rules/agenda.h"

namespace arctour::rules {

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

}  // namespace arctour::rules
