// The few arcs that matter at given prices, out of all the graph's.

#pragma once

#include <span>
#include <vector>

#include "core/bounds/relaxation.h"
#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

struct LiveArcs {
  std::vector<Arc> arcs;        // In rising order; at least one out of each node.
  std::vector<double> reduced;  // How far each is above its tail's best.
  double bound = 0;             // What the prices prove, but for rounding.
};

// Each tail's best few arcs, and those of `kept` (in rising order), as far as they are within
// `width` of their tail's best. About O(m). Unfinished if stopped.
LiveArcs FindLiveArcs(const Graph& graph, const Prices& prices, double width,
                      std::span<const Arc> kept, StopCheck stop);

}  // namespace arctour
