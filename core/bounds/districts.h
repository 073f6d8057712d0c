// Prices the parts of a map that lie far apart: towns, or a depot with a few stops beside it.
//
// Leaving such a district is worth up to thousands of legs, and annealing moves a price by a few at
// a time. So the districts are first priced on their own, each as one node, at their own scale.

#pragma once

#include "core/bounds/relaxation.h"
#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

// A start for annealing, which is empty if the graph has no districts. The graph must have a tour,
// and `average_arc` is that of a fair one. It passes over the arcs once for each doubling of the
// distance that it takes to leave few enough districts.
Prices PriceDistricts(const Graph& graph, double average_arc, StopCheck stop);

}  // namespace arctour
