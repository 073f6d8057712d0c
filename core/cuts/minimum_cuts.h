// The lightest cuts of an undirected graph, by maximum flows.

#pragma once

#include <span>

#include "absl/functional/function_ref.h"
#include "core/cuts/support.h"
#include "core/graph/stop_check.h"

namespace arctour {

// Visits each component, and some cuts that weigh less than `limit`: a lightest is among them. Each
// vertex in turn is separated from all before it, which lie close, so the flows are short.
void ForSomeLightCuts(Node vertex_count, std::span<const Edge> edges, double limit,
                      absl::FunctionRef<void(std::span<const Node>)> visit, StopCheck stop);

}  // namespace arctour
