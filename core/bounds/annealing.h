// Finds good prices for subtours, and so a bound near that of the subtour linear program.
//
// At a temperature T, each arc carries the flow exp(-reduced cost / T). A sweep scales the flows so
// that one unit leaves and enters each node, and at least one unit leaves each known set; every
// such scaling is a change of a price (Sinkhorn's method, with Bregman's for the inequalities).
// Sets that the flow fails to leave become known as they show up. As T falls, the flows approach an
// optimum of the program and the prices its dual. Unlike subgradient steps this needs no guess at
// the optimum, and no assignment problem is solved on the way.
//
// Nothing here has to be exact: Relax turns whatever prices come out into a true bound.

#pragma once

#include "core/bounds/relaxation.h"
#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

struct Cooling {
  double first, last;  // Temperatures, in the graph's costs.
  double factor;       // From one temperature to the next.
  int sweeps;          // At each.
};

// Improves `prices`. If stopped, they are still prices.
void Anneal(const Graph& graph, const Cooling& cooling, Prices& prices, StopCheck stop);

}  // namespace arctour
