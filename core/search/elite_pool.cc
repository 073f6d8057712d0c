#include "core/search/elite_pool.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace arctour {
namespace {

// Children tried for each pair.
constexpr std::size_t kChildren = 30;

double XLogX(double x) { return x == 0 ? 0 : x * std::log(x); }

}  // namespace

ElitePool::ElitePool(const Candidates& candidates, Crew& crew)
    : graph_(candidates.graph()),
      crew_(crew),
      assemblies_(crew.size(), EdgeAssembly(candidates)),
      uses_(graph_.arc_count()),
      crowding_(1) {}

void ElitePool::Add(EliteTour tour) {
  for (const Arc arc : tour.arcs) ++uses_[arc];
  ring_.push_back(size());
  exchanges_.emplace_back();
  tours_.push_back(std::move(tour));
  crowding_.push_back(XLogX(size() + 1) - XLogX(size()));
}

const EliteTour& ElitePool::best() const {
  return *std::ranges::min_element(tours_, {}, &EliteTour::cost);
}

std::uint64_t ElitePool::work() const {
  std::uint64_t work = 0;
  for (const EdgeAssembly& assembly : assemblies_) work += assembly.work();
  return work;
}

std::size_t ElitePool::Breed(Random& random, StopCheck interrupted) {
  random.Shuffle(ring_);
  const std::uint64_t seed = random.Next();
  crew_.ForEach(size(), [&](std::size_t i, std::uint32_t member) {
    exchanges_[i].clear();
    if (interrupted()) return;
    ChooseChild(tours_[ring_[i]], tours_[ring_[(i + 1) % size()]], assemblies_[member],
                Random(seed + i), exchanges_[i]);
  });
  std::size_t replaced = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    replaced += exchanges_[i].empty() ? 0 : 1;
    for (const auto [tail, arc] : exchanges_[i]) {
      --uses_[tours_[ring_[i]].arcs[tail]];
      ++uses_[arc];
    }
  }
  crew_.ForEach(size(), [&](std::size_t i, std::uint32_t /*member*/) {
    if (!exchanges_[i].empty()) tours_[ring_[i]].Apply(graph_, exchanges_[i]);
  });
  return replaced;
}

void ElitePool::ChooseChild(const EliteTour& parent, const EliteTour& donor, EdgeAssembly& assembly,
                            Random random, std::vector<Link>& chosen) const {
  const std::size_t cycles = assembly.Pair(parent, donor, random);
  double best_merit = 0;
  for (std::size_t cycle = 0; cycle < std::min(cycles, kChildren); ++cycle) {
    const EdgeAssembly::Child* child = assembly.MakeChild(cycle);
    if (child == nullptr) continue;
    if (1 && parent.cost - child->gain == donor.cost &&
        2 * child->exchange.size() > assembly.differing())
      continue;
    const double merit =
        static_cast<double>(child->gain) / std::max(EntropyLost(parent, child->exchange), 1e-9);
    if (merit <= best_merit) continue;
    best_merit = merit;
    chosen = child->exchange;
  }
}

double ElitePool::EntropyLost(const EliteTour& parent, std::span<const Link> exchange) const {
  double lost = 0;
  for (const auto [tail, arc] : exchange) {
    if (arc != parent.arcs[tail]) {
      lost += crowding_[uses_[arc]] - crowding_[uses_[parent.arcs[tail]] - 1];
    }
  }
  return lost;
}

}  // namespace arctour
