// Nodes that stand in a row, as houses do along a street. However many they are, a search needs one
// or two of them, and the smaller problem has the same optimum, less a constant and any discount.
//
// Where every way to a node passes another, that one can be served in passing. So of a one-way
// street or a dead end, only the last house counts. Of a two-way street the first and the last
// do, with the charges of graph/two_way_street.h.
//
// All that holds only of nodes that are never a short cut, which is checked. A table of driving
// times has some that are, since a vehicle may turn round at a stop for free.

#pragma once

#include <optional>
#include <span>

#include "core/graph/graph.h"
#include "core/graph/groups.h"
#include "core/graph/stop_check.h"
#include "core/matrix/matrix.h"

namespace arctour {

// Nothing if stopped, or if too few nodes would go. O(n²) on a street map, and O(n³) at worst. The
// nodes `apart` join no two-way street. The matrix must outlive the result.
std::optional<Merged> MergeStreets(const Matrix& matrix, std::span<const Node> apart,
                                   StopCheck stop);

}  // namespace arctour
