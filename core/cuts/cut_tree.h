// The light cuts of an undirected graph, from a Gomory–Hu tree of each of its components (by
// Gusfield's method, 1990). For any two vertices, a lightest cut between them is in the tree.

#pragma once

#include <span>

#include "absl/functional/function_ref.h"
#include "core/cuts/support.h"
#include "core/graph/stop_check.h"

namespace arctour {

// Visits each component of two vertices or more, and one side of each cut of its tree that weighs
// less than `limit`. It takes one maximum flow for each vertex.
void ForEachLightCut(Node vertex_count, std::span<const Edge> edges, double limit,
                     absl::FunctionRef<void(std::span<const Node>)> visit, StopCheck stop);

// Visits each component, and some cuts that weigh less than `limit`: a lightest is among them. Each
// vertex in turn is parted from all before it, which lie close, so this is several times quicker.
void ForSomeLightCuts(Node vertex_count, std::span<const Edge> edges, double limit,
                      absl::FunctionRef<void(std::span<const Node>)> visit, StopCheck stop);

}  // namespace arctour
