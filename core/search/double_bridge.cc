#include "core/search/double_bridge.h"

#include <algorithm>
#include <utility>

namespace arctour {
namespace {

// Candidates tried for the first arc of a trade.
constexpr Arc kBreadth = 7;
// Nodes in the smaller half, all of which are scanned for a join.
constexpr Node kLargestHalf = 1000;
// In average arcs: what a kick may lose by its split, and in all.
constexpr Cost kSplitLoss = 1, kKickLoss = 3;

}  // namespace

DoubleBridge::DoubleBridge(const Candidates& candidates, const TabuList& tabu)
    : candidates_(candidates), graph_(candidates.graph()), tabu_(tabu) {}

std::span<const Link> DoubleBridge::Improve(const Cover& tour, Node a) {
  return Find(tour, a, 0, 0);
}

std::span<const Link> DoubleBridge::Kick(const Cover& tour, Node a) {
  const Cost average_arc = tour.cost() / tour.node_count();
  return Find(tour, a, kSplitLoss * average_arc, kKickLoss * average_arc);
}

template <typename Fits>
void DoubleBridge::TryTrades(const Cover& tour, Node tail, Fits fits, Trade& best) const {
  for (const Candidates::Choice& out : candidates_.Best(tail, kBreadth)) {
    if (!fits(out.head) || !tabu_.Allows(out.arc)) continue;
    const Node other = tour.previous(out.head);
    const Cost gain = graph_.cost(tour.arc(tail)) + graph_.cost(tour.arc(other)) - out.cost;
    if (gain <= best.gain) continue;
    const Arc back = graph_.Find(other, tour.next(tail));
    if (!tabu_.Allows(back) || gain - graph_.cost(back) <= best.gain) continue;
    best = {gain - graph_.cost(back), {{{{tail, out.arc}, {other, back}}}}};
  }
}

std::span<const Link> DoubleBridge::Find(const Cover& tour, Node a, Cost split_loss, Cost loss) {
  const Node n = tour.node_count();
  Trade split = {-split_loss};
  const auto splits = [&](Node head) {
    const Node half = tour.Steps(tour.next(a), head);
    return half > 0 && std::min(half, n - half) <= kLargestHalf;
  };
  TryTrades(tour, a, splits, split);
  if (!split.links) return {};

  Node b = split.links->back().tail;
  if (tour.Steps(a, b) > n / 2) std::swap(a, b);
  const Node first = tour.next(a), half = tour.Steps(a, b);
  Trade join = {-loss - split.gain};
  const auto joins = [&](Node head) { return tour.Steps(first, head) > half; };
  for (Node c = first; c != b; c = tour.next(c)) TryTrades(tour, c, joins, join);
  if (!join.links) return {};
  exchange_ = {split.links->front(), split.links->back(), join.links->front(), join.links->back()};
  return exchange_;
}

}  // namespace arctour
