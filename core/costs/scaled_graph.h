// A problem's arcs as a Graph in whole units, with the way back to the caller's own costs.

#pragma once

#include <optional>
#include <vector>

#include "core/costs/cost_scale.h"
#include "core/graph/graph.h"
#include "core/model/problem.h"
#include "core/monitor/monitor.h"

namespace arctour {

struct ScaledGraph {
  CostScale scale;
  Graph graph;
  std::vector<double> own_costs;  // Of each arc, if the scale is not exact.
  double dearest = 0;             // In the caller's costs.

  double OwnCost(Arc arc) const {
    return scale.exact() ? scale.ToCaller(graph.cost(arc)) : own_costs[arc];
  }
};

// Leaves out loops, all but the cheapest of parallel arcs, and arcs dearer than `ceiling`; none of
// these bears on the scale. It takes 20 bytes an arc at its peak, and gives up with nothing if
// `clock` is interrupted.
std::optional<ScaledGraph> ScaleGraph(const Problem& problem, double ceiling, const Monitor& clock);

}  // namespace arctour
