#include "core/search/edge_assembly.h"

#include <algorithm>
#include <utility>

namespace arctour {

EdgeAssembly::EdgeAssembly(const Candidates& candidates, const Parts& parts)
    : candidates_(candidates),
      graph_(candidates.graph()),
      parts_(parts),
      moved_(graph_.node_count()),
      is_member_(graph_.node_count()),
      cost_back_(graph_.node_count(), kInfiniteCost) {}

void EdgeAssembly::SetParent(const EliteTour& parent) {
  parent_ = &parent;
  arcs_ = parent.arcs;
  previous_ = parent.previous;
}

const EdgeAssembly::Child* EdgeAssembly::MakeChild(std::span<const Link> graft, Cost loss) {
  child_.exchange.clear();
  child_.gain = 0;
  for (const Link link : graft) Relink(link);
  std::size_t subtours = 0;
  if (child_.gain >= -loss) {
    FindSubtours();
    subtours = subtour_sizes_.size();
    while (subtours > 1 && child_.gain >= -loss && JoinSmallestSubtour()) --subtours;
  }
  for (auto& [tail, arc] : child_.exchange) {
    arc = std::exchange(arcs_[tail], parent_->arcs[tail]);
    previous_[parent_->next[tail]] = tail;
    moved_[tail] = 0;
  }
  return subtours == 1 ? &child_ : nullptr;
}

void EdgeAssembly::Relink(Link link) {
  child_.gain += graph_.cost(std::exchange(arcs_[link.tail], link.arc)) - graph_.cost(link.arc);
  previous_[graph_.head(link.arc)] = link.tail;
  if (std::exchange(moved_[link.tail], 1) == 0) child_.exchange.push_back(link);
}

void EdgeAssembly::FindSubtours() {
  const Node n = graph_.node_count();
  stretches_.clear();
  for (const Link& link : child_.exchange) {
    stretches_.push_back({parent_->places[graph_.head(link.arc)], 0, kNoNode});
  }
  std::ranges::sort(stretches_, {}, &Stretch::begin);
  subtour_sizes_.clear();
  for (std::size_t first = 0; first < stretches_.size(); ++first) {
    if (stretches_[first].subtour != kNoNode) continue;
    Node size = 0;
    for (std::size_t i = first; stretches_[i].subtour == kNoNode;) {
      Stretch& stretch = stretches_[i];
      const Node end =
          i + 1 < stretches_.size() ? stretches_[i + 1].begin : stretches_[0].begin + n;
      stretch.subtour = subtour_sizes_.size();
      size += stretch.size = end - stretch.begin;
      i = StretchOf(graph_.head(arcs_[parent_->order[end > n ? end - 1 - n : end - 1]]));
    }
    subtour_sizes_.push_back(size);
  }
}

// A binary search without branches: they could not be predicted.
std::size_t EdgeAssembly::StretchOf(Node node) const {
  const Node place = parent_->places[node];
  if (place < stretches_[0].begin) return stretches_.size() - 1;
  std::size_t low = 0;
  for (std::size_t size = stretches_.size(); size > 1; size -= size / 2) {
    low += stretches_[low + size / 2].begin <= place ? size / 2 : 0;
  }
  return low;
}

bool EdgeAssembly::JoinSmallestSubtour() {
  const std::uint32_t smallest = std::ranges::min_element(subtour_sizes_) - subtour_sizes_.begin();
  const std::vector<Node>& order = parent_->order;
  members_.clear();
  for (const Stretch& stretch : stretches_) {
    if (stretch.subtour != smallest) continue;
    const Node unwrapped = std::min<Node>(stretch.size, order.size() - stretch.begin);
    const auto begin = order.begin() + stretch.begin;
    members_.insert(members_.end(), begin, begin + unwrapped);
    members_.insert(members_.end(), order.begin(), order.begin() + (stretch.size - unwrapped));
  }
  const Trade trade = CheapestTrade();
  if (trade.added == kInfiniteCost) return false;
  if (trade.turned) {
    turned_.clear();
    for (const Node node : members_)
      turned_.push_back({graph_.head(arcs_[node]), candidates_.Reverse(arcs_[node])});
    for (const Link link : turned_) Relink(link);
  }
  Relink(trade.out);
  Relink(trade.back);
  const std::uint32_t other = stretches_[StretchOf(trade.back.tail)].subtour;
  subtour_sizes_[other] += std::exchange(subtour_sizes_[smallest], kNoNode);
  for (Stretch& stretch : stretches_) {
    stretch.subtour = stretch.subtour == smallest ? other : stretch.subtour;
  }
  return true;
}

Cost EdgeAssembly::CostOfTurning() const {
  if (members_.size() == 2 || !parts_.reversals) return kInfiniteCost;
  Cost added = 0;
  for (const Node node : members_) {
    const Arc reverse = candidates_.Reverse(arcs_[node]);
    if (reverse == kNoArc) return kInfiniteCost;
    added += graph_.cost(reverse) - graph_.cost(arcs_[node]);
  }
  return added;
}

EdgeAssembly::Trade EdgeAssembly::CheapestTrade() {
  const Cost turning = CostOfTurning();
  std::uint8_t* const is_member = is_member_.data();
  for (const Node node : members_) is_member[node] = 1;
  Trade best;
  for (const Node tail : members_) {
    // Most nodes of a large subtour lie deep inside it.
    std::uint8_t inside = 1;
#pragma GCC unroll 8
    for (const Node head : candidates_.Nearest(tail)) inside &= is_member[head];
    if (inside != 0) continue;
    TryTrades(tail, graph_.head(arcs_[tail]), graph_.cost(arcs_[tail]), false, best);
    if (turning == kInfiniteCost) continue;
    const Node head = previous_[tail];
    TryTrades(tail, head, graph_.cost(candidates_.Reverse(arcs_[head])) - turning, true, best);
  }
  for (const Node node : members_) is_member[node] = 0;
  return best;
}

void EdgeAssembly::TryTrades(Node tail, Node head, Cost dropped, bool turned, Trade& best) {
  const std::span<const InArcs::Entry> back_arcs = candidates_.in_arcs()[head];
  for (const auto [other, arc] : back_arcs) {
    cost_back_[other] = graph_.cost(arc) + is_member_[other] * (kInfiniteCost / 2);
  }
  for (const Candidates::Choice& out : candidates_.Best(tail, Candidates::kNearest)) {
    const Node other = previous_[out.head];
    const Cost added = out.cost + cost_back_[other] - dropped - graph_.cost(arcs_[other]);
    if (added < std::min(best.added, kInfiniteCost / 4)) {
      best = {{tail, out.arc}, {other, graph_.Find(other, head)}, added, turned};
    }
  }
  for (const InArcs::Entry& back : back_arcs) cost_back_[back.tail] = kInfiniteCost;
}

}  // namespace arctour
