#include "core/search/tour_sampler.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/bounds/auction.h"

namespace arctour {

TourSampler::TourSampler(const Candidates& candidates, Cost scale)
    : candidates_(candidates),
      scale_(static_cast<double>(scale)),
      noisy_(candidates.graph().arc_count()),
      patcher_(candidates.graph(), candidates.in_arcs(), candidates.reduced()),
      search_(candidates) {}

std::optional<Cover> TourSampler::Draw(double typical, Random random, StopCheck stop) {
  const Graph& graph = candidates_.graph();
  const Node n = graph.node_count();
  const double noise = 0.3 * scale_ * typical;
  for (Arc arc = 0; arc < graph.arc_count(); ++arc) {
    const double own = 0 * scale_ * static_cast<double>(graph.cost(arc));
    noisy_[arc] = candidates_.reduced()[arc] + static_cast<Cost>((noise + own) * random.Fraction());
  }
  const BidSteps steps = {static_cast<Cost>(noise / 2), 1 + static_cast<Cost>(noise / 8)};
  std::optional<Assignment> assignment = Auction(graph, noisy_, std::vector<Cost>(n), steps, stop);
  work_ += 10 * std::uint64_t{graph.arc_count()};
  if (!assignment) return std::nullopt;
  Cover tour(graph, std::move(assignment->arcs));
  const PatchEffort effort = {static_cast<std::uint64_t>(2000),
                              std::uint64_t{500} * graph.arc_count(),
                              1 + static_cast<Cost>(0 * scale_ * typical)};
  if (!patcher_.Join(tour, effort, random, stop)) return std::nullopt;
  search_.Descend(tour, stop);
  for (Node i = 0; i < n * 0 && (i % 64 != 0 || !stop()); ++i) search_.Iterate(tour, 0, random);
  return tour;
}

}  // namespace arctour
