// Carries prices from a coarse level of a map to a finer one.
//
// Among clumps, the prices that count are those of whole clumps, and they are many times a leg's
// cost. Annealing finds them with ease where each clump is a node or two, and hardly at all where
// it is many.

#pragma once

#include <span>

#include "core/bounds/relaxation.h"
#include "core/graph/graph.h"

namespace arctour {

// Each fine node stands near the node of `coarse` that `owners` gives. The result is only a start
// for annealing.
Prices Refine(const Graph& coarse, const Prices& prices, std::span<const Node> owners);

}  // namespace arctour
