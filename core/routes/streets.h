// Stops in a row along a street that has no side road. However many they are, the search needs only
// one of a one-way street, and the first and the last of a two-way street.
//
// A route serves a two-way street by driving through it, or else by a trip from each end that turns
// round at the longest gap between two stops. The search is told so by the roads that it gets. They
// keep the street for through traffic, and add a lane beside it that holds its two stops:
//
//   ─ first ═══════ last ─    The lane is as long as the street. A link, there and back, costs as
//       │            │        much as both trips. A route takes each link twice if it makes the
//       ●════════════●        trips, and once if it drives through; so one trip is then given back.
//
// The cheapest routes of the two problems cost the same. Any other may cost less than the search
// believes, since a leg from the middle of a street can leave by either end.
//
// A route with a free end saves the link out of the lane's stop that it ends at. So that link costs
// the most that ending anywhere in the street could save. Only the way out of the outermost drive
// is sure to be saved, and the rest is a *discount*. The bound holds with discounts, and a cheapest
// route that gets none is the cheapest of both problems.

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
