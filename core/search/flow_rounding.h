// Rounds the relaxation's fractional tour to nearly whole arcs, in another way each time.
//
// That flow drives most streets half one way and half the other, and the cheapest cover under noise
// makes hundreds of short cycles of them. Here the noise goes into the flow instead. Then the
// strong flows grow stronger, sweep by sweep, while the prices follow: neighbours come to agree on
// a direction, and the priced sets are still left about once.

#pragma once

#include <cstdint>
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
  // About the most memory that each thread takes, for so many nodes or the fewer that they merge
  // to.
  static std::uint64_t MostBytes(std::uint64_t node_count);

  // Nothing for a graph where it does not pay. `prices` are those that the candidates were chosen
  // by, and `average_arc` is that of a good tour. The candidates must outlive the result.
  static std::optional<FlowRounding> Of(const Candidates& candidates, const Prices& prices,
                                        double average_arc, StopCheck stop);

  // Takes a reward off the fine cost of each candidate that a rounding uses. `loudness` scales
  // the noise. Threads may call it at once.
  void Favour(std::span<Cost> costs, double loudness, Random& random, StopCheck stop) const;

 private:
  FlowRounding(SoftFlow flow, std::span<const Cost> crossing, double average_arc)
      : flow_(std::move(flow)), crossing_(crossing), average_arc_(average_arc) {}

  SoftFlow flow_;
  std::span<const Cost> crossing_;
  double average_arc_;  // In fine costs.
};

}  // namespace arctour
