#include "core/routes/pricing.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/bounds/rewards.h"
#include "core/routes/best_heads.h"

namespace arctour {
namespace {

// The search from a stop ends after this many others, which may weaken the bound. It takes a huge
// clump, or a graph where everything is near everything.
constexpr Node kMostVisits = 3000;
// A set with one in this many of the places, and this share of all prices, is a town. A search that
// did not foresee its price would visit all of it, from each of its places.
constexpr Node kMostTowns = 30;
constexpr double kTownsShare = 0.005;

// A sum of doubles that knows how far rounding may have carried it.
class GuardedSum {
 public:
  // `size` is at least that of anything the term was computed from.
  void Add(double term, double size) {
    sum_ += term;
    size_ += std::abs(term) + size;
    ++count_;
  }

  // No whole cost that is at least the true sum plus `extra` lies below this.
  Cost Bound(double extra = 0) const {
    if (std::isinf(extra)) return kInfiniteCost;
    const double error = (size_ + extra) * (count_ + 8) * 0x1p-51;
    return static_cast<Cost>(std::clamp<double>(std::ceil(sum_ + extra - error), 0, kMaxTourCost));
  }

 private:
  double sum_ = 0, size_ = 0, count_ = 0;
};

// Any sum of the cuts' prices is exact once they are multiples of this.
double GridFor(std::span<const PricedCut> cuts) {
  double total = 1;
  for (const auto& [cut, price] : cuts) total += price * cut->exits;
  return std::ldexp(1.0, std::ilogb(total) - 50);
}

std::vector<PricedCut> TownsOf(std::vector<PricedCut> cuts, Node place_count) {
  double total = 0;
  for (const auto& [cut, price] : cuts) total += price;
  std::erase_if(cuts, [&](const PricedCut& priced) {
    return priced.cut->size() < place_count / kMostTowns || priced.price < kTownsShare * total;
  });
  return cuts;
}

}  // namespace

std::optional<RouteBounds> PriceLegs(Distances& distances, std::span<const Node> route,
                                     const Ends& ends, const Prices& prices, Node count,
                                     Shortlist& shortlist, StopCheck stop) {
  const std::vector<double>& heads = prices.heads;
  const double grid = GridFor(prices.cuts);
  const auto on_grid = [&](double price) { return std::floor(price / grid) * grid; };
  Rewards<double> rewards(ends.tour_size(), prices.cuts, on_grid);
  GuardedSum sum;
  for (const auto& [cut, price] : prices.cuts) sum.Add(on_grid(price) * cut->exits, 0);
  for (const double price : heads) sum.Add(-price, 0);
  // The tail's depth is still to be taken off.
  const auto value = [&](Node head, double distance) {
    return distance + heads[head] + rewards.shared(head);
  };

  const std::vector<Node> places = ends.AllPlaces();
  const std::vector<PricedCut> towns = TownsOf(prices.cuts, ends.place_count);
  Rewards<double> foreseen(ends.tour_size(), towns, on_grid);
  std::vector<Cost> floors(places.size());  // No value is below the distance plus this.
  Distances::Search search;

  double margin = HUGE_VAL;  // The least that a leg which is left out adds to the bound.
  BestHeads best(count);
  for (const Node tail : route) {
    if (foreseen.MoveTo(tail) || !search) {
      for (const Node head : places) {
        floors[head] = static_cast<Cost>(std::min<double>(heads[head], kMaxTourCost)) +
                       static_cast<Cost>(std::min<double>(foreseen.shared(head), kMaxTourCost));
      }
      search = nullptr;  // Or two would be held at once.
      search = distances.Among(places, floors, Distances::Way::kOut, stop);
    }
    if (stop()) return std::nullopt;
    rewards.MoveTo(tail);
    best.Clear();
    Node visits = 0;
    Cost cut_off = kInfiniteCost;
    search(tail, [&](Node head, Cost distance) {
      best.Offer({value(head, static_cast<double>(distance)), head, distance});
      if (++visits == kMostVisits + count) cut_off = distance + floors[head];
      return std::min(best.whole_limit(), cut_off);
    });
    const double left_out = cut_off == kInfiniteCost
                                ? best.limit()
                                : std::min(best.limit(), static_cast<double>(cut_off));
    double least = ends.open && ends.MayEndAt(tail) ? value(ends.gate(), 0) : HUGE_VAL;
    for (const auto& [priced, head, distance] : best.entries()) {
      least = std::min({least, priced, left_out});
      shortlist.Add(tail, head, distance);
    }
    sum.Add(least - rewards.depth(), rewards.depth());
    margin = std::min(margin, left_out - least);
  }

  if (ends.open) {
    rewards.MoveTo(ends.gate());
    double least = HUGE_VAL;
    for (Node head = 0; head < ends.place_count; ++head) {
      if (ends.MayStartAt(head)) least = std::min(least, value(head, 0));
    }
    sum.Add(least - rewards.depth(), rewards.depth());
  }
  return RouteBounds{sum.Bound(), sum.Bound(margin)};
}

}  // namespace arctour
