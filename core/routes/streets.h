// Stops in a row along a street that has no side road. However many they are, the search needs only
// one of a one-way street, and the first and the last of a two-way street.
//
// The new roads keep a two-way street for through traffic, and add a lane beside it that holds its
// two stops. The lane and its links cost the charges of graph/two_way_street.h:
//
//   ─ first ═══════ last ─
//       │            │
//       ●════════════●
//
// The cheapest routes of the two problems cost the same, but for a discount. Any other may cost
// less than the search believes, since a leg from the middle of a street can leave by either end.

#pragma once

#include <optional>
#include <span>

#include "core/graph/graph.h"
#include "core/routes/dead_ends.h"

namespace arctour {

struct FoldedStreets {
  Graph roads;          // They have the nodes of the given roads, and those of the lanes.
  Junctions junctions;  // On those roads.
};

// The places `apart` must make up whole streets of an earlier call, and these stay as they are.
// Nothing if too few junctions would go, or if the route has a free start. O(n + m).
std::optional<FoldedStreets> FoldStreets(const Graph& roads, const Graph& reversed,
                                         const Junctions& junctions, std::span<const Node> apart);

}  // namespace arctour
