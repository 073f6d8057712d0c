// Reads the roads off a table of shortest legs. Every leg to a house in a street passes the house
// before it or the house after it, and so costs what the leg to that house does, and the last step.

#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"
#include "core/matrix/matrix.h"

namespace arctour {

// The one or two nodes of which some gives a way to a node, from anywhere, that costs no more than
// the arc. Both are kNoNode if two will not do.
using WaysIn = std::array<Node, 2>;

// For every step-th node, in O(n) each. The others get none. Nothing if stopped.
std::optional<std::vector<WaysIn>> FindWaysIn(const Matrix& matrix, Node step, StopCheck stop);

// Whether these two serve likewise for every arc out of the node, but for one to `free_end`. O(n).
bool AreWaysOut(const Matrix& matrix, Node node, WaysIn ways, Node free_end);

}  // namespace arctour
