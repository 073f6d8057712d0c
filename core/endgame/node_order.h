// Orders the nodes so that few likely arcs cross the front at any time. The sets of paths grow
// exponentially with those, so a good order saves most of them.

#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/endgame/margins.h"
#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

// A beam search, which keeps `width` beginnings of each length. Gives no nodes if it is stopped, or
// if all beginnings outgrow the front's slots. Adds its work to `work`, in arcs scanned, roughly.
std::vector<Node> NarrowOrder(const Graph& graph, const Margins& margins, std::size_t width,
                              std::uint64_t& work, StopCheck stop);

}  // namespace arctour
