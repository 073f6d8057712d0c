// What a program's prices prove, worked out in whole numbers and over all arcs, so that it holds
// whatever the simplex method got wrong and whichever arcs the program lacks.
//
// Any tour that obeys the rows costs at least the sum over its tails of the least priced cost of an
// arc out, less the heads' prices, plus each row's price times its exits.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/endgame/margins.h"
#include "core/graph/graph.h"
#include "core/lp/program.h"

namespace arctour {

struct DualBound {
  Cost bound = 0;  // At most the best tour's cost.
  // The arcs that a cheaper tour than the best could take, in rising order.
  std::vector<Arc> useful;
  // Those of them that the program lacks and that hold the bound down: a few for each tail.
  std::vector<Column> missing;
  // For each column, what taking it adds to the bound.
  std::vector<double> reduced;
  // Of the useful arcs, unless the bound is the best tour's cost or was raised to zero.
  std::optional<Margins> margins;
};

// Only tours of `graph` count. `order` lists all nodes; along a good tour, this takes about O(m).
DualBound BoundByDuals(const Graph& graph, std::span<const Node> order, const Program& program,
                       const Duals& duals, Cost best_tour);

}  // namespace arctour
