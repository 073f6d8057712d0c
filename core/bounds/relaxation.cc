#include "core/bounds/relaxation.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/bounds/auction.h"

namespace arctour {
namespace {

// Node count × dearest fine cost stays within this, as does the sum of the rewards.
constexpr Cost kMaxFineTour = Cost{1} << 56;

// The auction may leave each node one fine unit short: with this scale that is under 1/8 in all.
Cost FineScale(Node node_count, Cost dearest) {
  const Cost wanted = Cost{8} * std::max<Node>(node_count, 128);
  return std::bit_floor<std::uint64_t>(
      std::clamp<Cost>(kMaxFineTour / node_count / dearest, 1, 2 * wanted));
}

// Lowers prices that would overflow. They stay prices, so the bound stays true.
void LimitPrices(std::vector<Subtour>& subtours, Node node_count, Cost scale) {
  double deepest = 0, total = 0;
  std::vector<double> depth(node_count);
  for (const Subtour& subtour : subtours) {
    total += subtour.price;
    for (const Node node : subtour.nodes) deepest = std::max(deepest, depth[node] += subtour.price);
  }
  const double excess = std::max(total, deepest * node_count) * scale / kMaxFineTour;
  if (excess <= 1) return;
  for (Subtour& subtour : subtours) subtour.price /= excess;
}

// Fills `reduced` with each arc's fine cost less its rewards, and charges each reward once.
void PriceArcs(const Graph& graph, Relaxation& relaxation) {
  for (const Subtour& subtour : relaxation.prices.subtours) {
    relaxation.fine_bound += relaxation.FinePrice(subtour);
  }
  Rewards<Cost> rewards = relaxation.FineRewards(graph.node_count());
  relaxation.reduced.reserve(graph.arc_count());
  for (Node tail = 0; tail < graph.node_count(); ++tail) {
    rewards.SetTail(tail);
    for (const Arc arc : graph.OutArcs(tail)) {
      const Cost reward = rewards.depth(tail) > 0 ? rewards.To(graph.head(arc)) : 0;
      relaxation.reduced.push_back(graph.cost(arc) * relaxation.scale - reward);
    }
  }
}

// Takes from each arc the least that its tail must pay, and adds that to the bound. An arc of the
// cover may be a little above the least; calling it zero only understates what tours cost.
void Reduce(const Graph& graph, const Assignment& assignment, Relaxation& relaxation) {
  std::vector<Cost>& reduced = relaxation.reduced;
  for (Node tail = 0; tail < graph.node_count(); ++tail) {
    const Arc own = assignment.arcs[tail];
    relaxation.fine_bound += reduced[own];
    Cost least = kInfiniteCost;
    for (const Arc arc : graph.OutArcs(tail)) {
      least = std::min(least, reduced[arc] += assignment.prices[graph.head(arc)]);
    }
    for (const Arc arc : graph.OutArcs(tail)) reduced[arc] -= least;
    relaxation.fine_bound -= std::exchange(reduced[own], 0);
  }
}

}  // namespace

Rewards<double> Prices::RewardsOn(Node node_count) const {
  std::vector<double> set_prices;
  set_prices.reserve(subtours.size());
  for (const Subtour& subtour : subtours) set_prices.push_back(subtour.price);
  return {node_count, subtours, std::move(set_prices)};
}

Cost Relaxation::BoundAbove(Cost excess) const {
  return (std::max<Cost>(fine_bound + excess, 0) + scale - 1) / scale;
}

Cost Relaxation::FinePrice(const Subtour& subtour) const {
  return static_cast<Cost>(subtour.price * static_cast<double>(scale));
}

Rewards<Cost> Relaxation::FineRewards(Node node_count) const {
  std::vector<Cost> fine_prices;
  fine_prices.reserve(prices.subtours.size());
  for (const Subtour& subtour : prices.subtours) fine_prices.push_back(FinePrice(subtour));
  return {node_count, prices.subtours, std::move(fine_prices)};
}

std::optional<Relaxation> Relax(const Graph& graph, Prices prices, StopCheck stop) {
  const Node n = graph.node_count();
  const Cost dearest = std::max<Cost>(1, *std::ranges::max_element(graph.costs()));
  Relaxation relaxation;
  relaxation.scale = FineScale(n, dearest);
  const double scale = static_cast<double>(relaxation.scale);
  if (prices.heads.empty()) prices.error = static_cast<double>(dearest) / 8;
  prices.heads.resize(n);
  LimitPrices(prices.subtours, n, relaxation.scale);
  relaxation.prices = std::move(prices);
  PriceArcs(graph, relaxation);

  const auto fine = [&](double price) {
    return static_cast<Cost>(std::clamp<double>(price * scale, -kMaxFineTour, kMaxFineTour));
  };
  std::vector<double>& heads = relaxation.prices.heads;
  std::vector<Cost> start(n);
  std::ranges::transform(heads, start.begin(), fine);
  std::optional<Assignment> assignment = Auction(graph, relaxation.reduced, std::move(start),
                                                 {fine(relaxation.prices.error), 1}, stop);
  if (!assignment) return std::nullopt;
  Reduce(graph, *assignment, relaxation);
  const Cost lowest = *std::ranges::min_element(assignment->prices);
  for (Node node = 0; node < n; ++node) {
    heads[node] = static_cast<double>(assignment->prices[node] - lowest) / scale;
  }
  relaxation.cover = std::move(assignment->arcs);
  return relaxation;
}

}  // namespace arctour
