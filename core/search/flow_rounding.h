// Rounds the relaxation's fractional tour to nearly whole arcs, in another way each time.
//
// That flow drives most streets half one way and half the other, and the cheapest cover under noise
// makes hundreds of short cycles of them. Here each street gets a random leaning instead. Then the
// strong flows grow stronger, sweep by sweep, while the prices follow: neighbours come to agree on
// a direction, and the priced sets are still left about once.

#pragma once

#include <optional>
#include <span>
#include <utility>

#include "core/bounds/soft_flow.h"
#include "core/graph/random.h"
#include "core/graph/stop_check.h"
#include "core/search/candidates.h"

namespace arctour {

class FlowRounding {
 public:
  // Nothing for a graph where it does not pay. `prices` are those that the candidates were chosen
  // by, and `average_arc` is that of a good tour.
  static std::optional<FlowRounding> Of(const Candidates& candidates, const Prices& prices,
                                        double average_arc, StopCheck stop);

  // Takes a reward off the fine cost of each candidate that a rounding uses. A `loudness` below 1
  // makes the leanings weaker. Threads may call it at once.
  void Favour(std::span<Cost> costs, double loudness, Random& random, StopCheck stop) const;

 private:
  FlowRounding(SoftFlow flow, double reward) : flow_(std::move(flow)), reward_(reward) {}

  SoftFlow flow_;
  double reward_;  // For a whole unit of flow.
};

}  // namespace arctour
