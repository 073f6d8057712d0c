#include "core/search/elite_pool.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace arctour {
namespace {

// Children tried for each pair.
constexpr int kChildren = 15;
// A child is given up once it is this many average arcs dearer than its parent.
constexpr double kHopelessLoss = 3;
// The share of pairs whose grafts are two-way, if all streets are; and the share of the others
// whose donor is driven backwards.
constexpr double kTwoWay = 0.6, kBackwards = 0.25;

double XLogX(double x) { return x == 0 ? 0 : x * std::log(x); }

}  // namespace

ElitePool::ElitePool(const Candidates& candidates, const HeadTrades& trades, const Parts& parts,
                     double average_arc, Crew& crew)
    : graph_(candidates.graph()),
      parts_(parts),
      average_arc_(average_arc),
      two_way_pairs_(kTwoWay * candidates.two_way_share()),
      crew_(crew),
      breeders_(crew.size(), {Grafts(candidates), TwoWayGrafts(candidates),
                              EdgeAssembly(candidates, trades, parts)}),
      uses_(graph_.arc_count()),
      crowding_(1) {
  worth_.reserve(graph_.arc_count());
  for (const Cost cost : graph_.costs()) {
    worth_.push_back(
        static_cast<float>(std::sqrt(average_arc * (static_cast<double>(cost) + average_arc / 3))));
  }
}

void ElitePool::Add(EliteTour tour) {
  for (const Arc arc : tour.arcs) ++uses_[arc];
  ring_.push_back(size());
  exchanges_.emplace_back();
  tours_.push_back(std::move(tour));
  const auto uses = static_cast<double>(size());
  crowding_.push_back(XLogX(uses + 1) - XLogX(uses));
}

const EliteTour& ElitePool::best() const {
  return *std::ranges::min_element(tours_, {}, &EliteTour::cost);
}

void ElitePool::Breed(double heat, Random& random, StopCheck interrupted) {
  random.Shuffle(ring_);
  const std::uint64_t seed = random.Next();
  crew_.ForEach(size(), [&](std::size_t place, std::uint32_t member) {
    exchanges_[place].clear();
    if (interrupted()) return;
    ChooseChild(place, parts_.arc_counts ? heat : 0, breeders_[member], Random(seed + place));
  });
  for (std::size_t place = 0; place < size(); ++place) {
    for (const auto [tail, arc] : exchanges_[place]) {
      --uses_[tours_[ring_[place]].arcs[tail]];
      ++uses_[arc];
    }
  }
  crew_.ForEach(size(), [&](std::size_t place, std::uint32_t /*member*/) {
    if (!exchanges_[place].empty()) tours_[ring_[place]].Apply(graph_, exchanges_[place]);
  });
}

void ElitePool::ChooseChild(std::size_t place, double heat, Breeder& breeder, Random random) {
  const EliteTour& parent = tours_[ring_[place]];
  const EliteTour& donor = tours_[ring_[(place + 1) % size()]];
  const bool two_way = parts_.reversals && random.Fraction() < two_way_pairs_;
  if (two_way) {
    breeder.two_way_grafts.Pair(parent, donor);
  } else {
    breeder.grafts.Pair(parent, donor, parts_.reversals && random.Fraction() < kBackwards);
  }
  breeder.assembly.SetParent(parent);
  const Cost loss = static_cast<Cost>(kHopelessLoss * average_arc_) + 1;
  double best_merit = 0;
  for (int i = 0; i < kChildren; ++i) {
    const std::span<const Link> graft =
        two_way ? breeder.two_way_grafts.Draw(random, loss) : breeder.grafts.Draw(random);
    if (graft.empty()) return;
    const EdgeAssembly::Child* child = breeder.assembly.MakeChild(graft, loss);
    if (child == nullptr) continue;
    const double merit =
        static_cast<double>(child->gain) - heat * VarietyLost(parent, child->exchange);
    if (merit <= best_merit) continue;
    best_merit = merit;
    exchanges_[place] = child->exchange;
  }
}

double ElitePool::VarietyLost(const EliteTour& parent, std::span<const Link> exchange) const {
  double lost = 0;
  for (const auto [tail, added] : exchange) {
    const Arc dropped = parent.arcs[tail];
    if (added == dropped) continue;
    lost +=
        worth_[added] * crowding_[uses_[added]] - worth_[dropped] * crowding_[uses_[dropped] - 1];
  }
  return lost;
}

}  // namespace arctour
