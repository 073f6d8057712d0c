#include "core/bounds/live_arcs.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace arctour {
namespace {

// New arcs for each tail. More costs time in every sweep; fewer makes the prices swing.
constexpr std::size_t kNewArcs = 4;

}  // namespace

LiveArcs FindLiveArcs(const Graph& graph, const Prices& prices, double width,
                      std::span<const Arc> kept, StopCheck stop) {
  LiveArcs live;
  for (const Subtour& subtour : prices.subtours) live.bound += subtour.price;
  Rewards<double> rewards = prices.RewardsOn(graph.node_count());
  auto next_kept = kept.begin();
  std::vector<std::pair<double, Arc>> best, row;
  for (Node tail = 0; tail < graph.node_count(); ++tail) {
    if (tail % 256 == 0 && stop()) break;
    rewards.SetTail(tail);
    best.clear();
    row.clear();
    double least = HUGE_VAL, limit = HUGE_VAL;
    for (const Arc arc : graph.OutArcs(tail)) {
      const bool keep = next_kept != kept.end() && *next_kept == arc;
      double value = static_cast<double>(graph.cost(arc)) + prices.heads[graph.head(arc)];
      if (!keep && value - rewards.depth(tail) > limit) continue;
      value -= rewards.To(graph.head(arc));
      least = std::min(least, value);
      limit = std::min(limit, least + width);
      if (keep) {
        row.emplace_back(value, *next_kept++);
      } else if (value <= limit) {
        best.insert(std::ranges::upper_bound(best, std::pair(value, arc)), {value, arc});
        if (best.size() > kNewArcs) best.pop_back();
        if (best.size() == kNewArcs) limit = std::min(limit, best.back().first);
      }
    }
    live.bound += least - prices.heads[tail];
    row.insert(row.end(), best.begin(), best.end());
    std::ranges::sort(row, {}, &std::pair<double, Arc>::second);
    for (const auto& [value, arc] : row) {
      if (value - least > width) continue;
      live.arcs.push_back(arc);
      live.reduced.push_back(value - least);
    }
  }
  return live;
}

}  // namespace arctour
