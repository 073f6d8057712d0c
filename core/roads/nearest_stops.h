// Each stop's nearest stops, by searches that end as soon as they have found enough.

#pragma once

#include <span>

#include "absl/functional/function_ref.h"
#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

// Gets two indices of stops, and the distance from the first to the second.
using VisitLeg = absl::FunctionRef<void(Node, Node, Cost)>;

// For each stop in turn, visits the `count` others whose distance plus price is least, the least
// first. `prices` has an entry for each stop, and `reversed` is `roads` turned round. False if
// stopped first.
//
// One search back from all stops tells each node the least distance plus price ahead of it. That
// guides the others (A*), so they stay small however the prices differ.
bool ForNearestStops(const Graph& roads, const Graph& reversed, std::span<const Node> stops,
                     std::span<const Cost> prices, Node count, VisitLeg visit, StopCheck stop);

}  // namespace arctour
