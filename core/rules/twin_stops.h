// Stops with headings that stand at one place, such as flats in a house. Some best route serves
// them in a row, unless a second visit to their place is a short cut, as where the vehicle could
// turn round there. Without headings the engine finds such twins itself.

#pragma once

#include <vector>

#include "core/graph/stop_check.h"
#include "core/rules/agenda.h"

namespace arctour::rules {

// For each stop, the first of its twins, or else itself. That holds with no regard to the rules.
// Empty if too few would merge, or if stopped.
std::vector<Stop> FindLeaders(const Agenda& agenda, StopCheck stop);

}  // namespace arctour::rules
