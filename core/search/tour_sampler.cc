#include "core/search/tour_sampler.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "core/bounds/auction.h"

namespace arctour {
namespace {

// An arc's usual noise is up to this share of an average arc plus the prices that it crosses.
constexpr double kNoise = 0.3;
constexpr double kFaintLoudness = 0.3, kWildLoudness = 12;
// Leaving a priced set earns this much extra, so that fewer cycles are left to patch.
constexpr double kLure = 0.25;
// Patching decides the order of the clusters, which crossover can hardly mend: it pays to look far,
// the more so on a large graph, within limits. But care leads to the same few orders, so a wild
// tour takes the first patches that come.
constexpr Node kPatchEffortPerNode = 2, kLeastPatchEffort = 2000, kMostPatchEffort = 4000;
constexpr Node kWildPatchEffort = 50;
constexpr std::uint64_t kPatchPasses = 1000;

// The other moves would cost time and variety, and crossover does their work.
Parts ChainsOnly(Parts parts) {
  parts.reversals = parts.double_bridges = false;
  return parts;
}

}  // namespace

TourSampler::TourSampler(const Candidates& candidates, const Parts& parts, double average_arc,
                         const FlowRounding* rounding)
    : candidates_(candidates),
      rounding_(rounding),
      noise_(kNoise * static_cast<double>(candidates.scale()) * average_arc),
      noisy_(candidates.graph().arc_count()),
      patcher_(candidates.graph(), candidates.in_arcs(), candidates.reduced()),
      wild_patcher_(candidates.graph(), candidates.in_arcs(), noisy_),
      search_(candidates, ChainsOnly(parts)) {}

void TourSampler::Perturb(Noise level, Random& random, StopCheck stop) {
  const bool wild = level == Noise::kWild;
  const double loudness = wild ? kWildLoudness : level == Noise::kFaint ? kFaintLoudness : 1;
  if (rounding_ != nullptr && !wild) {
    std::ranges::copy(candidates_.reduced(), noisy_.begin());
    return rounding_->Favour(noisy_, loudness, random, stop);
  }
  const double lure = wild ? 2 * kLure : kLure;
  for (Arc arc = 0; arc < noisy_.size(); ++arc) {
    const auto crossing = static_cast<double>(candidates_.crossing()[arc]);
    const double noise = loudness * (noise_ + kNoise * crossing) * random.Fraction();
    noisy_[arc] = candidates_.reduced()[arc] + static_cast<Cost>(noise - lure * crossing);
  }
}

std::optional<Cover> TourSampler::Draw(Random random, Noise level, StopCheck stop) {
  const Graph& graph = candidates_.graph();
  const bool wild = level == Noise::kWild;
  Perturb(level, random, stop);
  // Finer steps would only chase the noise.
  const BidSteps steps = {static_cast<Cost>(noise_ / 2), 1 + static_cast<Cost>(noise_ / 8)};
  std::optional<Assignment> assignment =
      Auction(graph, noisy_, std::vector<Cost>(graph.node_count()), steps, stop);
  if (!assignment) return std::nullopt;
  Cover tour(graph, std::move(assignment->arcs));
  const Node tame_effort =
      std::clamp(kPatchEffortPerNode * graph.node_count(), kLeastPatchEffort, kMostPatchEffort);
  const PatchEffort effort = {wild ? kWildPatchEffort : tame_effort,
                              kPatchPasses * graph.arc_count()};
  if (!(wild ? wild_patcher_ : patcher_).Join(tour, effort, random, stop)) return std::nullopt;
  search_.Descend(tour, stop);
  return tour;
}

}  // namespace arctour
