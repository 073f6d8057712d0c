// Whether any walk at all passes every stop, whatever it costs and however often it passes a node.
//
// A closed walk needs all stops in one strongly connected component. An open one needs their
// components to form a chain, each within reach of the one before, from the start's to the end's.

#pragma once

#include <span>
#include <variant>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"
#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour {

// For each stop, the place of its component in the chain. Stop a can reach stop b just if
// stages[a] ≤ stages[b].
using Stages = std::vector<Node>;

// The stages, or else the stops that cannot be reached or left; no stages if stopped. `stops` are
// distinct, and hold the problem's start and end. O(n + m).
std::variant<Stages, Obstacle> StagesOf(std::span<const Node> stops, const Graph& graph,
                                        const Problem& problem, StopCheck stop);

}  // namespace arctour
