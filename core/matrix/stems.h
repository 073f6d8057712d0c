// What every tour pays for a node, wherever it comes in the order: the drive from a remote depot
// and back, or a time for service that is added to the legs. That is the node's stem.
//
// The search measures its steps by the tour's average leg, and finds clumps and streets by how legs
// compare. Long stems mislead it in both. Taking a constant off all arcs out of a node, or into it,
// changes every tour alike, so a stem that is misjudged does no harm to the optimum.

#pragma once

#include <optional>
#include <span>

#include "core/graph/graph.h"
#include "core/graph/groups.h"
#include "core/graph/stop_check.h"
#include "core/matrix/matrix.h"

namespace arctour {

// The matrix without its stems, with a group for each node. `tour` may take missing arcs of a gate.
// Nothing if the stems are short beside its cost, if the matrix lacks legs or has over 2,000 nodes,
// or if stopped. O(n²), but often O(n) where there is nothing.
std::optional<Merged> TrimStems(const Matrix& matrix, std::span<const Node> tour, StopCheck stop);

}  // namespace arctour
