// Searches a branch for the best tour, by dynamic programming along a front.
//
// The arcs that a tour has taken so far form paths whose ends lie at the front. Two such sets of
// paths with the same ends, paired alike, have the same completions, so only the cheaper is kept.
// Branching must try every combination of choices that lie far apart. Here they are settled one
// after another, and the work grows only with the choices that the front crosses at one time.
//
// A set may be displaced by one that breaks the rules of the branch. The best of all tours never
// is, since ties are broken alike in all branches; so its own branch finds it.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/endgame/front.h"
#include "core/endgame/margins.h"
#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

// Returns the nodes of a tour in order, or no nodes. If the best of all tours fits the margins, it
// is that one. Returns nothing at all if it is stopped, or would hold more than `most_bytes`. Adds
// its work to `work`, in arcs scanned, roughly.
std::optional<std::vector<Node>> GrowPathSets(const Graph& graph, const Margins& margins,
                                              const Front& front, std::size_t most_bytes,
                                              std::uint64_t& work, StopCheck stop);

}  // namespace arctour
