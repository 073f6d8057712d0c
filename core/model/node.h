// The name of a node, for everything that speaks of graphs.

#pragma once

#include <cstdint>
#include <limits>

namespace arctour {

// Nodes count from 0.
using Node = std::uint32_t;

inline constexpr Node kNoNode = std::numeric_limits<Node>::max();

}  // namespace arctour
