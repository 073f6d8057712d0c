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

  // For a value below the limit.
  void Add(double value, Node head) {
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

// The rewards of all arcs out of one tail. Moving to the next tail takes time only for the sets
// that hold just one of the two, and a good route enters each set about once.
class RewardRow {
 public:
  RewardRow(Node node_count, std::span<const Subtour> subtours)
      : subtours_(subtours),
        prices_(PricesOnAGrid(subtours)),
        index_(node_count, subtours, prices_),
        shared_(node_count) {}

  const std::vector<double>& prices() const { return prices_; }
  // The arc to `head` earns depth() - shared(head).
  double depth() const { return index_.depth(tail_); }
  double shared(Node head) const { return shared_[head]; }

  void MoveTo(Node tail) {
    const Sets before = tail_ == kNoNode ? Sets() : index_.SetsAround(tail_);
    const Sets after = index_.SetsAround(tail_ = tail);
    Shift(before, after, -1);
    Shift(after, before, 1);
  }

 private:
  using Sets = std::span<const std::uint32_t>;  // In rising order.

  // Rounded so that any sum of them is exact, however often they are added and taken away.
  static std::vector<double> PricesOnAGrid(std::span<const Subtour> subtours) {
    double total = 1;
    for (const Subtour& subtour : subtours) total += subtour.price;
    const double grid = std::ldexp(1.0, std::ilogb(total) - 50);
    std::vector<double> prices;
    for (const Subtour& subtour : subtours)
      prices.push_back(std::floor(subtour.price / grid) * grid);
    return prices;
  }

  void Shift(Sets sets, Sets except, double sign) {
    for (const std::uint32_t set : sets) {
      if (std::ranges::binary_search(except, set)) continue;
      for (const Node node : subtours_[set].nodes) shared_[node] += sign * prices_[set];
    }
  }

  std::span<const Subtour> subtours_;
  std::vector<double> prices_;
  Rewards<double> index_;
  std::vector<double> shared_;  // The price of the sets that hold both the tail and each head.
  Node tail_ = kNoNode;
};

}  // namespace

std::optional<RouteBounds> PriceAllPairs(const DistanceRows& rows, std::span<const Node> route,
                                         const Ends& ends, const Prices& prices, Node count,
                                         Shortlist& shortlist, StopCheck stop) {
  const std::vector<double>& heads = prices.heads;
  RewardRow rewards(ends.tour_size(), prices.subtours);
  GuardedSum sum;
  for (const double price : rewards.prices()) sum.Add(price, 0);
  for (const double price : heads) sum.Add(-price, 0);
  // The tail's depth is still to be taken off.
  const auto value = [&](Node head, double distance) {
    return distance + heads[head] + rewards.shared(head);
  };

  double margin = HUGE_VAL;  // The least that a leg which is left out adds to the bound.
  const auto price_row = [&](Node tail, std::span<const double> distances) {
    rewards.MoveTo(tail);
    BestHeads best(count);
    for (Node head = 0; head < ends.place_count; ++head) {
      const double priced = value(head, distances[head]);
      if (priced < best.limit() && head != tail) best.Add(priced, head);
    }
    double least = ends.open && ends.MayEndAt(tail) ? value(ends.gate(), 0) : HUGE_VAL;
    for (const auto& [priced, head] : best.Trim()) {
      least = std::min(least, priced);
      shortlist.Add(tail, head, static_cast<Cost>(distances[head]));
    }
    sum.Add(least - rewards.depth(), rewards.depth());
    margin = std::min(margin, best.limit() - least);
  };
  if (!rows.ForEach(route, price_row, stop)) return std::nullopt;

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
