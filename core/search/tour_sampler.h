// Draws good tours that differ from each other everywhere, for the elite pool: the cheapest cover
// under noisy reduced costs, patched into a tour, and improved by the tabu search.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/construction/patching.h"
#include "core/graph/random.h"
#include "core/graph/stop_check.h"
#include "core/search/candidates.h"
#include "core/search/tabu_search.h"
#include "core/tour/cover.h"

namespace arctour {

class TourSampler {
 public:
  // `scale` is how many of the reduced costs' units make one of the graph's.
  TourSampler(const Candidates& candidates, Cost scale);

  // `typical` is the cost of a tour's average arc. Nothing if stopped, or if patching fails.
  std::optional<Cover> Draw(double typical, Random random, StopCheck stop);

  std::uint64_t work() const { return work_ + patcher_.work() + search_.work(); }

 private:
  const Candidates& candidates_;
  double scale_;
  std::vector<Cost> noisy_;  // For each arc.
  Patcher patcher_;
  TabuSearch search_;
  std::uint64_t work_ = 0;
};

}  // namespace arctour
