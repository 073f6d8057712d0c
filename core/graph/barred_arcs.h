// Finds the arcs that a caller has barred by a huge cost, such as 9999999, and not by leaving them
// out. As costs they would mislead the head start, and drown the prices of all other arcs.

#pragma once

#include <optional>

#include "core/graph/graph.h"

namespace arctour {

struct Unbarred {
  Graph graph;  // The other arcs.
  Cost bar;     // No barred arc costs less, so no tour that is cheaper takes one.
};

// Nothing unless a wide gap lies between the costliest arcs and the rest, and a tour of the rest
// might cost less than any of them.
std::optional<Unbarred> WithoutBarredArcs(const Graph& graph);

}  // namespace arctour
