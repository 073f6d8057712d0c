// Draws good tours that differ from each other everywhere, for the elite pool: the cheapest cover
// under noisy reduced costs, patched into a tour, and improved by ejection chains. On a large map,
// a rounding of the relaxation's flow takes the place of all but wild noise.

#pragma once

#include <optional>
#include <vector>

#include "core/construction/patching.h"
#include "core/graph/random.h"
#include "core/graph/stop_check.h"
#include "core/search/candidates.h"
#include "core/search/flow_rounding.h"
#include "core/search/parts.h"
#include "core/search/tabu_search.h"
#include "core/tour/cover.h"

namespace arctour {

class TourSampler {
 public:
  // More noise gives more variety, and worse tours.
  enum class Noise { kFaint, kUsual, kWild };

  // `average_arc` is that of a good tour. A rounding must outlive the sampler.
  TourSampler(const Candidates& candidates, const Parts& parts, double average_arc,
              const FlowRounding* rounding = nullptr);

  // The tour depends on `random` alone. Nothing if stopped, or if patching fails.
  std::optional<Cover> Draw(Random random, Noise level, StopCheck stop);

 private:
  void Perturb(Noise level, Random& random, StopCheck stop);

  const Candidates& candidates_;
  const FlowRounding* rounding_;
  double noise_;             // In fine costs.
  std::vector<Cost> noisy_;  // For each arc.
  Patcher patcher_;          // By reduced costs.
  Patcher wild_patcher_;     // By the noisy ones.
  TabuSearch search_;
};

}  // namespace arctour
