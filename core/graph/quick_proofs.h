// The proofs that no tour exists which take about linear time.

#pragma once

#include <optional>

#include "core/graph/graph.h"
#include "core/graph/in_arcs.h"
#include "core/graph/no_tour.h"
#include "core/graph/stop_check.h"

namespace arctour {

// Looks for a node with no arc in or out, a part that cannot be left or entered, and nodes that
// share too few neighbours. With no proof, and unless stopped, the graph has a cycle cover.
std::optional<NoTour> FindQuickProof(const Graph& graph, const InArcs& in_arcs, StopCheck stop);

}  // namespace arctour
