// A smaller problem with the same optimum as a route through stops: the roads of their district
// alone, with dead ends and streets folded.

#pragma once

#include <optional>
#include <span>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"
#include "core/routes/dead_ends.h"
#include "core/routes/places.h"

namespace arctour {

struct FoldedRoads {
  std::optional<Graph> roads;  // Unless the given ones serve.
  Junctions junctions;         // On those roads.
  bool overprices = false;  // Whether a route may cost less than its tour of the junctions tells.
};

// Nothing if the problem would stay as it is. The places `apart` join no street. O(n + m), and a
// few searches of the district.
std::optional<FoldedRoads> FoldRoads(const Graph& roads, const Graph& reversed,
                                     const Places& places, std::span<const Node> apart,
                                     StopCheck stop);

}  // namespace arctour
