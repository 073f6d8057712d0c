// One round of search: tabu search on the best tour, then a fresh elite pool, bred until it
// settles, and at last crossed with the best tour. The best tour stays out until then, or the pool
// would only find it again.

#pragma once

#include <cstddef>

#include "core/bounds/relaxation.h"
#include "core/engine/scoreboard.h"
#include "core/graph/graph.h"
#include "core/graph/in_arcs.h"
#include "core/graph/random.h"
#include "core/search/crew.h"
#include "core/search/parts.h"

namespace arctour {

struct RoundPlan {
  const Graph& graph;
  const InArcs& in_arcs;
  const Relaxation& relaxation;  // Ranks the arcs.
  const Parts& parts;
  std::size_t pool_size = 0;
};

// The monitor must hold a tour.
void SearchRound(const RoundPlan& plan, Crew& crew, Random& random, Scoreboard& board);
// Only the start of a round: takes gainful moves until none is left.
void DescendFromBestTour(const RoundPlan& plan, Random& random, Scoreboard& board);

}  // namespace arctour
