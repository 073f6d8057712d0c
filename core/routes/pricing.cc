#include "core/routes/pricing.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/bounds/subtours.h"
#include "core/roads/nearest_stops.h"

namespace arctour {
namespace {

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

// Keeps the `count` heads of the least value, in amortised O(1) each.
class BestHeads {
 public:
  using Entry = std::pair<double, Node>;

  explicit BestHeads(Node count) : count_(count) {}

  // No head that is left out has a value below this.
  double limit() const { return limit_; }

  void Offer(double value, Node head) {
    if (value >= limit_) return;
    entries_.emplace_back(value, head);
    if (entries_.size() > 2 * count_) Trim();
  }

  const std::vector<Entry>& Trim() {
    if (entries_.size() > count_) {
      std::ranges::nth_element(entries_, entries_.begin() + static_cast<std::ptrdiff_t>(count_));
      limit_ = entries_[count_].first;
      entries_.resize(count_);
    }
    return entries_;
  }

 private:
  std::size_t count_;
  double limit_ = HUGE_VAL;
  std::vector<Entry> entries_;
};

}  // namespace

std::optional<RouteBounds> PriceAllPairs(const DistanceRows& rows, const Ends& ends,
                                         const Prices& prices, Node count, Shortlist& shortlist,
                                         StopCheck stop) {
  const std::vector<double>& heads = prices.heads;
  GuardedSum sum;
  std::vector<double> set_prices;
  for (const Subtour& subtour : prices.subtours) {
    set_prices.push_back(subtour.price);
    sum.Add(subtour.price, 0);
  }
  for (const double price : heads) sum.Add(-price, 0);
  Rewards<double> rewards(ends.tour_size(), prices.subtours, std::move(set_prices));
  const auto value = [&](Node head, double distance) {
    return distance + heads[head] - rewards.To(head);
  };

  double margin = HUGE_VAL;  // The least that a leg which is left out adds to the bound.
  const auto price_row = [&](Node tail, std::span<const double> distances) {
    rewards.SetTail(tail);
    const double depth = rewards.depth(tail);
    BestHeads best(count);
    // Stops with numbers close to the tail's tend to lie close, and so lower the limit early.
    for (const auto& [first, last] : {std::pair(tail + 1, ends.place_count), {0, tail}}) {
      double reach = best.limit() + depth;
      for (Node head = first; head < last; ++head) {
        if (distances[head] + heads[head] >= reach) continue;
        best.Offer(value(head, distances[head]), head);
        reach = best.limit() + depth;
      }
    }
    double least = ends.open && ends.MayEndAt(tail) ? value(ends.gate(), 0) : HUGE_VAL;
    for (const auto& [priced, head] : best.Trim()) {
      least = std::min(least, priced);
      shortlist.Add(tail, head, static_cast<Cost>(distances[head]));
    }
    sum.Add(least, depth);
    margin = std::min(margin, best.limit() - least);
  };
  if (!rows.ForEach(price_row, stop)) return std::nullopt;

  if (ends.open) {
    rewards.SetTail(ends.gate());
    double least = HUGE_VAL;
    for (Node head = 0; head < ends.place_count; ++head) {
      if (ends.MayStartAt(head)) least = std::min(least, value(head, 0));
    }
    sum.Add(least, rewards.depth(ends.gate()));
  }
  return RouteBounds{sum.Bound(), sum.Bound(margin)};
}

std::optional<RouteBounds> PriceNearby(const Graph& roads, const Graph& reversed,
                                       std::span<const Node> stops, const Ends& ends,
                                       std::span<const double> head_prices, Node count,
                                       Shortlist& shortlist, StopCheck stop) {
  const Cost highest = kInfiniteCost / 4 / ends.tour_size();  // Lest their sum overflow.
  std::vector<Cost> prices, least(ends.tour_size(), kInfiniteCost);
  for (const double price : head_prices) {
    prices.push_back(std::llround(std::clamp(price, 0.0, static_cast<double>(highest))));
  }
  const auto add = [&](Node tail, Node head, Cost distance) {
    least[tail] = std::min(least[tail], distance + prices[head]);
    if (tail != ends.gate() && head != ends.gate()) shortlist.Add(tail, head, distance);
  };
  if (!ForNearestStops(roads, reversed, stops, prices, count, add, stop)) return std::nullopt;
  for (Node place = 0; ends.open && place < ends.place_count; ++place) {
    if (ends.MayStartAt(place)) add(ends.gate(), place, 0);
    if (ends.MayEndAt(place)) add(place, ends.gate(), 0);
  }
  Cost bound = 0;
  for (Node node = 0; node < ends.tour_size(); ++node) bound += least[node] - prices[node];
  return RouteBounds{bound, bound};
}

}  // namespace arctour
