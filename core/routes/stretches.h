// The stretches of road that have no side road, but for dead ends, and the junctions along them.

#pragma once

#include <cstddef>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/two_way_street.h"
#include "core/routes/dead_ends.h"

namespace arctour {

// On a one-way stretch, it has no way back.
struct Post : Milepost {
  std::size_t index = 0;  // Among the stretch's nodes.
  Node junction = kNoNode;
};

struct Stretch {
  // In an order that can be driven. The first and the last lie beyond the stretch.
  std::vector<Node> nodes;
  bool two_way;
  // Those two, with no junction, and between them each node that has one.
  std::vector<Post> posts = {};
};

// Those with two junctions or more. The route must have a start. Neither that nor a fixed end lies
// within a stretch. O(n + m).
std::vector<Stretch> FindStretches(const Graph& roads, const Graph& reversed,
                                   const Junctions& junctions);

}  // namespace arctour
