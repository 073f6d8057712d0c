// Finds good prices for cuts, and so a bound near that of their linear program.
//
// It balances a soft flow (soft_flow.h) at one temperature after another. As the temperature falls,
// the flows approach an optimum of the program and the prices its dual. Unlike subgradient steps
// this needs no guess at the optimum, and no assignment problem is solved on the way. Unlike the
// simplex method it takes O(n) a sweep, so it serves graphs of any size.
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
  bool combs = false;  // Whether to look for them too, which takes about as long again.

  // For temperatures that are given as shares of this cost.
  Cooling Times(double cost) const { return {first * cost, last * cost, factor, sweeps, combs}; }
};

// Improves `prices`. If stopped, they are still prices.
void Anneal(const Graph& graph, const Cooling& cooling, Prices& prices, StopCheck stop);

}  // namespace arctour
