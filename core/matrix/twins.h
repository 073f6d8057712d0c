// Nodes that stand at one place: flats in a house, or houses whose drives meet the road at one
// point. Twins cost the same to and from every other node, but for a constant each. If passing
// their place is never a short cut, some best tour serves them in a row. Then one of them can stand
// for all, and the smaller problem has the same optimum, less a constant.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/groups.h"
#include "core/graph/stop_check.h"
#include "core/matrix/matrix.h"

namespace arctour {

// Each group's first node stands for it, and the groups are in the order of those. Nothing if
// stopped, or if there are too few twins to pay. O(n²) on a street map, and O(n³) at worst.
std::optional<Groups> FindTwins(const Matrix& matrix, StopCheck stop);

}  // namespace arctour
