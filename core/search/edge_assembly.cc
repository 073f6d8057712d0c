#include "core/search/edge_assembly.h"

#include <algorithm>
#include <utility>

namespace arctour {

EdgeAssembly::EdgeAssembly(const Candidates& candidates, const HeadTrades& trades,
                           const Parts& parts)
    : candidates_(candidates),
      graph_(candidates.graph()),
      trades_(trades),
      parts_(parts),
      moved_(graph_.node_count()),
      starts_(graph_.node_count()),
      border_(graph_.node_count()) {}

void EdgeAssembly::SetParent(const EliteTour& parent) {
  parent_ = &parent;
  arcs_ = parent.arcs;
  previous_ = parent.previous;
  entry_costs_ = parent.entry_costs;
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
    const Node head = parent_->next[tail];
    previous_[head] = tail;
    entry_costs_[head] = parent_->entry_costs[head];
    moved_[tail] = 0;
  }
  return subtours == 1 ? &child_ : nullptr;
}

void EdgeAssembly::Relink(Link link) {
  child_.gain += graph_.cost(std::exchange(arcs_[link.tail], link.arc)) - graph_.cost(link.arc);
  previous_[graph_.head(link.arc)] = link.tail;
  entry_costs_[graph_.head(link.arc)] = static_cast<float>(graph_.cost(link.arc));
  if (std::exchange(moved_[link.tail], 1) == 0) child_.exchange.push_back(link);
}

void EdgeAssembly::FindSubtours() {
  const Node n = graph_.node_count();
  stretches_.clear();
  for (const Link& link : child_.exchange) {
    stretches_.push_back({parent_->places[graph_.head(link.arc)], 0, kNoNode});
  }
  std::ranges::sort(stretches_, {}, &Stretch::begin);
  for (std::size_t i = 0; i < stretches_.size(); ++i)
    starts_[parent_->order[stretches_[i].begin]] = i;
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
      i = starts_[graph_.head(arcs_[parent_->order[end > n ? end - 1 - n : end - 1]])];
    }
    subtour_sizes_.push_back(size);
  }
}

std::size_t EdgeAssembly::StretchOf(Node node) const {
  const auto after =
      std::ranges::upper_bound(stretches_, parent_->places[node], {}, &Stretch::begin);
  return (after == stretches_.begin() ? stretches_.end() : after) - stretches_.begin() - 1;
}

bool EdgeAssembly::JoinSmallestSubtour() {
  const std::uint32_t smallest = std::ranges::min_element(subtour_sizes_) - subtour_sizes_.begin();
  ListMembers(smallest);
  const std::optional<HeadTrades::Trade> trade = CheapestTrade();
  if (!trade) return false;
  const HeadTrades::Opening opening = openings_[trade->opening];
  if (opening.head != graph_.head(arcs_[opening.tail])) Turn();
  const Node other_tail = previous_[trade->taken_head];
  Relink({opening.tail, graph_.Find(opening.tail, trade->taken_head)});
  Relink({other_tail, graph_.Find(other_tail, opening.head)});
  const std::uint32_t other = stretches_[StretchOf(other_tail)].subtour;
  subtour_sizes_[other] += std::exchange(subtour_sizes_[smallest], kNoNode);
  for (Stretch& stretch : stretches_) {
    stretch.subtour = stretch.subtour == smallest ? other : stretch.subtour;
  }
  return true;
}

void EdgeAssembly::ListMembers(std::uint32_t subtour) {
  const std::vector<Node>& order = parent_->order;
  members_.clear();
  for (const Stretch& stretch : stretches_) {
    if (stretch.subtour != subtour) continue;
    const Node unwrapped = std::min<Node>(stretch.size, order.size() - stretch.begin);
    const auto begin = order.begin() + stretch.begin;
    members_.insert(members_.end(), begin, begin + unwrapped);
    members_.insert(members_.end(), order.begin(), order.begin() + (stretch.size - unwrapped));
  }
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

void EdgeAssembly::Turn() {
  turned_.clear();
  for (const Node node : members_) {
    turned_.push_back({graph_.head(arcs_[node]), candidates_.Reverse(arcs_[node])});
  }
  for (const Link link : turned_) Relink(link);
}

std::optional<HeadTrades::Trade> EdgeAssembly::CheapestTrade() {
  const Cost turning = CostOfTurning();
  const HeadTrades::Entries entries = {previous_.data(), entry_costs_.data()};
  for (const Node node : members_) previous_[node] = kNoNode;
  std::size_t count = 0;
  for (const Node node : members_) {
    border_[count] = node;
    count += trades_.LeadsOutside(node, entries) ? 1 : 0;
  }
  openings_.clear();
  for (const Node tail : std::span(border_).first(count)) {
    const Node head = graph_.head(arcs_[tail]);
    openings_.push_back({tail, head, entry_costs_[head]});
  }
  for (const Node node : std::span(members_).first(turning < kInfiniteCost ? members_.size() : 0)) {
    const Node tail = graph_.head(arcs_[node]);
    if (!trades_.LeadsOutside(tail, entries)) continue;
    const Cost saved = graph_.cost(candidates_.Reverse(arcs_[node])) - turning;
    openings_.push_back({tail, node, static_cast<float>(saved)});
  }
  const std::optional<HeadTrades::Trade> trade = trades_.Cheapest(openings_, entries);
  for (const Node node : members_) previous_[graph_.head(arcs_[node])] = node;
  return trade;
}

}  // namespace arctour
