// One round of search: tabu search on the best tour, then a fresh elite pool.

#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "core/bounds/relaxation.h"
#include "core/engine/scoreboard.h"
#include "core/graph/graph.h"
#include "core/graph/random.h"
#include "core/search/crew.h"
#include "core/search/parts.h"

namespace arctour {

struct RoundPlan {
  const Graph& graph;
  const Relaxation& relaxation;  // Ranks the arcs.
  const Parts& parts;
  std::size_t pool_size = 0;
  std::vector<std::vector<Node>> founders = {};         // Tours that the pool begins with.
  std::function<void(std::vector<Node>)> on_bred = {};  // If set, gets each that it ends with.
};

// The monitor must hold a tour.
void SearchRound(const RoundPlan& plan, Crew& crew, Random& random, Scoreboard& board);
// Only the start of a round: takes gainful moves until none is left.
void DescendFromBestTour(const RoundPlan& plan, Random& random, Scoreboard& board);

}  // namespace arctour
