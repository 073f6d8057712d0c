// The life of one elite pool: it is filled, bred as it cools until it settles, and at last crossed
// with the best tour. The best tour stays out until then, or the pool would only find it again.

#pragma once

#include <cstddef>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/engine/scoreboard.h"
#include "core/graph/random.h"
#include "core/search/candidates.h"
#include "core/search/crew.h"
#include "core/search/elite_tour.h"
#include "core/search/flow_rounding.h"
#include "core/search/parts.h"

namespace arctour {

// Tours are given as each tail's arc among the candidates.
struct PoolPlan {
  const Candidates& candidates;
  const FlowRounding* rounding;  // May be null.
  const Parts& parts;
  std::size_t size;
  std::vector<Arc> best;
  std::vector<std::vector<Arc>> founders = {};  // The other tours are drawn.
};

// `offer` gets the pool's best tour after each generation. Returns those that it ends with.
std::vector<EliteTour> BreedPool(const PoolPlan& plan,
                                 absl::FunctionRef<void(const EliteTour&)> offer, Crew& crew,
                                 Random& random, Scoreboard& board);

}  // namespace arctour
