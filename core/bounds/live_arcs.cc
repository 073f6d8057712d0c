#include "core/bounds/live_arcs.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace arctour {
namespace {

// New arcs for each tail. More costs time in every sweep; fewer makes the prices swing.
constexpr std::size_t kNewArcs = 4;

struct Priced {
  double value;
  Arc arc;
};

// A tail's cheapest few arcs, cheapest first.
class Cheapest {
 public:
  Cheapest(double width, double limit) : width_(width), limit_(limit) {}

  std::span<const Priced> arcs() const { return std::span(arcs_).first(count_); }
  // An arc must cost less than this to be of interest.
  double limit() const { return limit_; }

  void Add(Priced priced) {
    std::size_t place = std::min(count_, kNewArcs - 1);
    count_ = place + 1;
    for (; place > 0 && arcs_[place - 1].value > priced.value; --place) {
      arcs_[place] = arcs_[place - 1];
    }
    arcs_[place] = priced;
    limit_ =
        std::min({limit_, priced.value + width_, count_ == kNewArcs ? arcs_.back().value : limit_});
  }

 private:
  double width_, limit_;
  std::array<Priced, kNewArcs> arcs_ = {};
  std::size_t count_ = 0;
};

// The first of the arcs whose value is below the limit, or their end. Most of a matrix's time goes
// here, and inlined it would have too few registers.
[[gnu::noinline]] Arc FirstBelow(const Graph& graph, const Rewards<double>& rewards, ArcRange arcs,
                                 double limit) {
  for (const Arc arc : arcs) {
    if (static_cast<double>(graph.cost(arc)) + rewards.shared(graph.head(arc)) < limit) return arc;
  }
  return *arcs.end();
}

}  // namespace

LiveArcs FindLiveArcs(const Graph& graph, const Prices& prices, double width,
                      std::span<const Arc> kept, StopCheck stop) {
  const Node n = graph.node_count();
  LiveArcs live;
  for (const auto& [cut, price] : prices.cuts) live.bound += price * cut->exits;
  Rewards<double> rewards = prices.RewardsOn(n);
  rewards.Charge(prices.heads);
  // Each tail has room for its kept arcs, which come first, and for the new ones.
  std::vector<Priced> rows(kept.size() + kNewArcs * n);
  std::vector<std::span<Priced>> row_of(n);
  for (std::size_t tail = 0, next = 0; tail < n; ++tail) {
    const std::size_t first = next;
    for (; next < kept.size() && kept[next] < *graph.OutArcs(tail).end(); ++next) {
      rows[next + kNewArcs * tail].arc = kept[next];
    }
    row_of[tail] = std::span(rows).subspan(first + kNewArcs * tail, next - first);
  }
  for (Node done = 0; const Node tail : prices.Tails(n)) {
    if (done++ % 256 == 0 && stop()) return live;
    rewards.MoveTo(tail);
    const auto value_of = [&](Arc arc) {
      return static_cast<double>(graph.cost(arc)) + rewards.shared(graph.head(arc));
    };
    std::span<Priced>& row = row_of[tail];
    double least = HUGE_VAL;
    for (auto& [value, arc] : row) least = std::min(least, value = value_of(arc));
    Cheapest cheapest(width, least + width);
    const Arc end = *graph.OutArcs(tail).end();
    for (Arc arc = graph.OutArcs(tail).front();
         (arc = FirstBelow(graph, rewards, {arc, end}, cheapest.limit())) != end; ++arc) {
      if (std::ranges::find(row, arc, &Priced::arc) == row.end())
        cheapest.Add({value_of(arc), arc});
    }
    for (const Priced& priced : cheapest.arcs()) {
      row = {row.data(), row.size() + 1};
      row.back() = priced;
      least = std::min(least, priced.value);
    }
    live.bound += least - rewards.depth() - prices.heads[tail];
    for (Priced& priced : row) priced.value -= least;
    std::ranges::sort(row, {}, &Priced::arc);
  }
  for (const std::span<Priced> row : row_of) {
    for (const auto [value, arc] : row) {
      if (value > width) continue;
      live.arcs.push_back(arc);
      live.reduced.push_back(value);
    }
  }
  return live;
}

}  // namespace arctour
