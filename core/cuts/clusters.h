// Light cuts of an undirected graph of any size. It may miss some, but those that it finds are
// compact, which makes for stronger rules than the lightest cuts do.

#pragma once

#include <span>

#include "absl/functional/function_ref.h"
#include "core/cuts/support.h"
#include "core/graph/stop_check.h"

namespace arctour {

// Clusters grow by pairing those with the most weight between them, round after round. Visits each
// whose edges out weigh less than `limit`, but for the one that holds all vertices. About O(m).
void ForEachLightCluster(Node vertex_count, std::span<const Edge> edges, double limit,
                         absl::FunctionRef<void(std::span<const Node>)> visit, StopCheck stop);

}  // namespace arctour
