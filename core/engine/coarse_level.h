// Runs the engine on a few nodes of a map that stand for all, for a tour and for prices.

#pragma once

#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/bounds/relaxation.h"
#include "core/engine/engine.h"
#include "core/graph/graph.h"
#include "core/monitor/monitor.h"

namespace arctour {

struct CoarseResult {
  std::vector<Node> tour;               // Of the level. Empty if none was found.
  std::vector<std::vector<Node>> pool;  // The tours that its pools ended with, the cheapest first.
  Prices prices;                        // For the whole map.
};

// `owners` gives the node of the level that stands for each of the map's. The task must have a last
// pool. `on_news` hears of the level's first tour, and then of each that is markedly cheaper.
CoarseResult SearchLevel(const Graph& level, std::span<const Node> owners, EngineTask task,
                         absl::FunctionRef<void(std::span<const Node>)> on_news, Monitor& whole);

}  // namespace arctour
