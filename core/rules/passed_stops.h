// Stops with headings that a route serves in passing: the other flats of a house, and the houses
// between two in one street. A search can leave them out, and put them back into its routes.
//
// No route gets dearer without them, since each is checked never to be a short cut. So bounds hold.
// That they come back for free is only likely: a route could turn round on both sides of them.
// Without headings turning is free, and the engine merges such stops in its own way.

#pragma once

#include <array>
#include <vector>

#include "core/graph/stop_check.h"
#include "core/rules/agenda.h"

namespace arctour::rules {

struct PassedStop {
  Stop stop;
  // Its neighbours, which may be the same. They are not passed, or come later in the list.
  std::array<Stop, 2> beside;
};

// With no regard to the rules. None without headings, if there are too few, or if stopped.
std::vector<PassedStop> FindPassedStops(const Agenda& agenda, StopCheck stop);

}  // namespace arctour::rules
