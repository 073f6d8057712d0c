#include "core/bounds/relaxation.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>
#include <utility>

#include "core/bounds/auction.h"

namespace arctour {
namespace {

// Node count × dearest fine cost stays within this, as does the sum of the rewards.
constexpr Cost kMaxFineTour = Cost{1} << 56;

// Sets up to this size are so quickly entered and left that the order of memory matters more.
constexpr std::size_t kSmallSet = 20;

// The auction may leave each node one fine unit short: with this scale that is under 1/8 in all.
Cost FineScale(Node node_count, Cost dearest) {
  const Cost wanted = Cost{8} * std::max<Node>(node_count, 128);
  return std::bit_floor<std::uint64_t>(
      std::clamp<Cost>(kMaxFineTour / node_count / dearest, 1, 2 * wanted));
}

// The most that the cuts' rewards come to, for one arc or as a share of a tour. In a sparse graph,
// that can be far more than any arc costs.
double MostReward(const std::vector<PricedCut>& cuts, Node node_count) {
  double deepest = 0, total = 0;
  std::vector<double> depth(node_count);
  for (const auto& [cut, price] : cuts) {
    total += price * cut->exits;
    for (const Border& border : cut->borders) {
      for (const Node node : border.tails) deepest = std::max(deepest, depth[node] += price);
    }
  }
  return std::max(total / node_count, deepest);
}

// Fills `reduced` with each arc's fine cost less its rewards, and charges for the exits.
void PriceArcs(const Graph& graph, Relaxation& relaxation) {
  for (const auto& [cut, price] : relaxation.prices.cuts) {
    relaxation.fine_bound += relaxation.FinePrice(price) * cut->exits;
  }
  Rewards<Cost> rewards = relaxation.FineRewards(graph.node_count());
  std::vector<Cost>& reduced = relaxation.reduced;
  reduced.resize(graph.arc_count());
  for (const Node tail : relaxation.prices.Tails(graph.node_count())) {
    rewards.MoveTo(tail);
    for (const Arc arc : graph.OutArcs(tail)) {
      reduced[arc] = graph.cost(arc) * relaxation.scale - rewards.To(graph.head(arc));
    }
  }
}

// Takes from each arc the least that its tail must pay, and adds that to the bound. An arc of the
// cover may be a little above the least; calling it zero only understates what tours cost.
void Reduce(const Graph& graph, const Assignment& assignment, Relaxation& relaxation) {
  std::vector<Cost>& reduced = relaxation.reduced;
  for (Node tail = 0; tail < graph.node_count(); ++tail) {
    Cost least = kInfiniteCost;
    for (const Arc arc : graph.OutArcs(tail)) {
      least = std::min(least, reduced[arc] += assignment.prices[graph.head(arc)]);
    }
    for (const Arc arc : graph.OutArcs(tail)) reduced[arc] -= least;
    // Prices can be large, so they are taken off in step with the sum.
    const Node head = assignment.arcs.empty() ? tail : graph.head(assignment.arcs[tail]);
    relaxation.fine_bound += least - assignment.prices[head];
  }
  for (const Arc own : assignment.arcs) reduced[own] = 0;
}

}  // namespace

Rewards<double> Prices::RewardsOn(Node node_count) const {
  return {node_count, cuts, std::identity()};
}

std::vector<Node> Prices::Tails(Node node_count) const {
  const auto is_large = [](const PricedCut& priced) { return priced.cut->size() > kSmallSet; };
  if (!tour.empty() && std::ranges::any_of(cuts, is_large)) return tour;
  std::vector<Node> tails(node_count);
  std::iota(tails.begin(), tails.end(), 0);
  return tails;
}

Cost Relaxation::BoundAbove(Cost excess) const {
  return (std::max<Cost>(fine_bound + excess, 0) + scale - 1) / scale;
}

bool Relaxation::IsAbove(const Relaxation& other) const {
  __extension__ using Wide = __int128;
  return Wide{fine_bound} * other.scale > Wide{other.fine_bound} * scale;
}

Cost Relaxation::FinePrice(double price) const {
  return static_cast<Cost>(price * static_cast<double>(scale));
}

Rewards<Cost> Relaxation::FineRewards(Node node_count) const {
  return {node_count, prices.cuts, [&](double price) { return FinePrice(price); }};
}

std::optional<Relaxation> Relax(const Graph& graph, Prices prices, StopCheck stop,
                                Heads heads_are) {
  const Node n = graph.node_count();
  const Cost dearest = std::max<Cost>(1, *std::ranges::max_element(graph.costs()));
  Relaxation relaxation;
  const double reward = MostReward(prices.cuts, n);
  relaxation.scale =
      FineScale(n, std::max(dearest, static_cast<Cost>(std::min<double>(reward, kMaxFineTour))));
  const double scale = static_cast<double>(relaxation.scale);
  if (prices.heads.empty()) prices.error = static_cast<double>(dearest) / 8;
  prices.heads.resize(n);
  // Prices that would still overflow are lowered. They stay prices, so the bound stays true.
  if (const double excess = reward * n * scale / kMaxFineTour; excess > 1) {
    for (PricedCut& priced : prices.cuts) priced.price /= excess;
  }
  relaxation.prices = std::move(prices);
  PriceArcs(graph, relaxation);

  const auto fine = [&](double price) {
    return static_cast<Cost>(std::clamp<double>(price * scale, -kMaxFineTour, kMaxFineTour));
  };
  std::vector<double>& heads = relaxation.prices.heads;
  std::vector<Cost> start(n);
  std::ranges::transform(heads, start.begin(), fine);
  std::optional<Assignment> assignment = heads_are == Heads::kKept
                                             ? Assignment{{}, std::move(start)}
                                             : Auction(graph, relaxation.reduced, std::move(start),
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
