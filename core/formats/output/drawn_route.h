// Where a solution lies on a map.

#pragma once

#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour::formats {

// Where each node is. A place that is a node of a network lies where the trip found it, and with no
// trip there are no positions.
Coordinates PositionsOf(const Problem& problem, const Solution& solution);

// The trip's line if there is one, or else the path's; else the tour's, and unless it is open its
// first node again. There are two points at least.
Coordinates DrawnRoute(const Problem& problem, const Solution& solution, const Coordinates& at);

}  // namespace arctour::formats
