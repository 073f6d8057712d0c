#include "core/search/elite_pool.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace arctour {
namespace {

// A pair has a child for so many nodes, within limits: uniting k children takes k² steps.
constexpr Node kNodesPerChild = 110, kFewestChildren = 15, kMostChildren = 200;
// A child is given up once it is this many average arcs dearer than its parent.
constexpr double kHopelessLoss = 1.5;
// The share of pairs whose grafts are two-way, if all streets are; and the share of the others
// whose donor is driven backwards.
constexpr double kTwoWay = 0.6, kBackwards = 0.25;
// The share of one-way grafts that are short: this many in n, and at most this. A large tour has
// enough small cycles as it is.
constexpr double kShortNodes = 250, kMostShort = 0.6;

double XLogX(double x) { return x == 0 ? 0 : x * std::log(x); }

}  // namespace

int ElitePool::ChildrenPerPair(Node node_count) {
  return static_cast<int>(std::clamp(node_count / kNodesPerChild, kFewestChildren, kMostChildren));
}

ElitePool::ElitePool(const Candidates& candidates, const HeadTrades& trades, const Parts& parts,
                     double average_arc, Crew& crew)
    : graph_(candidates.graph()),
      parts_(parts),
      most_loss_(static_cast<Cost>(kHopelessLoss * average_arc) + 1),
      two_way_pairs_(kTwoWay * candidates.two_way_share()),
      crew_(crew),
      breeders_(crew.size(),
                {Grafts(candidates), TwoWayGrafts(candidates),
                 EdgeAssembly(candidates, trades, parts), std::vector<bool>(graph_.node_count())}),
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
  const double short_share = std::min(kShortNodes / graph_.node_count(), kMostShort);
  const auto draw = [&] {
    if (two_way) return breeder.two_way_grafts.Draw(random, most_loss_);
    std::span<const Link> graft;
    if (random.Fraction() < short_share) graft = breeder.grafts.DrawShort(random);
    return graft.empty() ? breeder.grafts.Draw(random) : graft;
  };
  std::vector<Sibling> siblings;
  for (int i = 0; i < ChildrenPerPair(graph_.node_count()); ++i) {
    const std::span<const Link> graft = draw();
    if (graft.empty()) break;
    const EdgeAssembly::Child* child = breeder.assembly.MakeChild(graft, most_loss_);
    const double merit = Merit(parent, child, heat);
    if (merit > 0) siblings.push_back({child->exchange, merit});
  }
  exchanges_[place] = Unite(parent, std::move(siblings), heat, breeder);
}

std::vector<Link> ElitePool::Unite(const EliteTour& parent, std::vector<Sibling> siblings,
                                   double heat, Breeder& breeder) const {
  if (siblings.empty()) return {};
  std::ranges::sort(siblings, std::greater(), &Sibling::merit);
  Sibling united = std::move(siblings.front());
  const auto take = [&](bool taken) {
    for (const Link link : united.exchange) breeder.taken[link.tail] = taken;
  };
  take(true);
  for (Sibling& sibling : std::span(siblings).subspan(1)) {
    std::vector<Link>& both = sibling.exchange;
    if (std::ranges::any_of(both, [&](Link link) { return breeder.taken[link.tail]; })) continue;
    both.insert(both.end(), united.exchange.begin(), united.exchange.end());
    const EdgeAssembly::Child* child = breeder.assembly.MakeChild(both, most_loss_);
    const double merit = Merit(parent, child, heat);
    if (merit <= united.merit) continue;
    united = {child->exchange, merit};
    take(true);
  }
  take(false);
  return std::move(united.exchange);
}

double ElitePool::Merit(const EliteTour& parent, const EdgeAssembly::Child* child,
                        double heat) const {
  if (child == nullptr) return 0;
  double lost = 0;
  for (const auto [tail, added] : child->exchange) {
    const Arc dropped = parent.arcs[tail];
    if (added == dropped) continue;
    lost +=
        worth_[added] * crowding_[uses_[added]] - worth_[dropped] * crowding_[uses_[dropped] - 1];
  }
  return static_cast<double>(child->gain) - heat * lost;
}

}  // namespace arctour
