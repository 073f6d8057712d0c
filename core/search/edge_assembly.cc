#include "core/search/edge_assembly.h"

#include <algorithm>
#include <utility>

namespace arctour {
namespace {

// Candidates tried for the way out of a subtour.
constexpr Arc kExits = 8;

}  // namespace

EliteTour::EliteTour(const Graph& graph, std::vector<Arc> tour)
    : arcs(std::move(tour)), order(OrderOf(graph, arcs)), places(arcs.size()) {
  for (Node place = 0; place < order.size(); ++place) places[order[place]] = place;
  for (const Arc arc : arcs) cost += graph.cost(arc);
}

void EliteTour::Apply(const Graph& graph, std::span<const Link> exchange) {
  std::vector<Node> cuts = {static_cast<Node>(order.size() - 1)};
  for (const auto [tail, arc] : exchange) {
    cost += graph.cost(arc) - graph.cost(std::exchange(arcs[tail], arc));
    cuts.push_back(places[tail]);
  }
  std::ranges::sort(cuts);
  // The stretches between cuts are copied whole, in their new order.
  std::vector<Node> laid;
  laid.reserve(order.size());
  for (Node place = 0; laid.size() < order.size();) {
    const Node last = *std::ranges::lower_bound(cuts, place);
    laid.insert(laid.end(), order.begin() + place, order.begin() + last + 1);
    place = places[graph.head(arcs[order[last]])];
  }
  order = std::move(laid);
  for (Node place = 0; place < order.size(); ++place) places[order[place]] = place;
}

EdgeAssembly::EdgeAssembly(const Candidates& candidates)
    : candidates_(candidates),
      graph_(candidates.graph()),
      differing_(graph_.node_count() + 1),
      new_arc_(graph_.node_count(), kNoArc),
      new_previous_(graph_.node_count(), kNoNode),
      marked_(graph_.node_count()) {}

std::size_t EdgeAssembly::Pair(const EliteTour& parent, const EliteTour& donor, Random& random) {
  parent_ = &parent;
  donor_ = &donor;
  Node count = 0;
  for (Node tail = 0; tail < parent.arcs.size(); ++tail) {
    differing_[count] = tail;
    count += parent.arcs[tail] != donor.arcs[tail] ? 1 : 0;
  }
  cycle_tails_.clear();
  cycles_.clear();
  for (const Node first : std::span(differing_).first(count)) {
    const Node begin = cycle_tails_.size();
    for (Node tail = first; std::exchange(marked_[tail], 1) == 0;) {
      cycle_tails_.push_back(tail);
      tail = parent.previous(graph_.head(donor.arcs[tail]));
    }
    if (begin < cycle_tails_.size()) cycles_.emplace_back(begin, cycle_tails_.size());
  }
  for (const Node tail : cycle_tails_) marked_[tail] = 0;
  random.Shuffle(cycles_);
  work_ += parent.arcs.size() / 4 + 2 * count;
  return cycles_.size();
}

const EdgeAssembly::Child* EdgeAssembly::MakeChild(std::size_t cycle) {
  child_.exchange.clear();
  child_.gain = 0;
  for (Node i = cycles_[cycle].first; i < cycles_[cycle].second; ++i) {
    Relink({cycle_tails_[i], donor_->arcs[cycle_tails_[i]]});
  }
  FindSubtours();
  std::size_t subtours = subtour_sizes_.size();
  while (subtours > 1 && JoinSmallestSubtour()) --subtours;

  for (Link& link : child_.exchange) {
    link.arc = std::exchange(new_arc_[link.tail], kNoArc);
    new_previous_[graph_.head(link.arc)] = kNoNode;
  }
  work_ += 10 * child_.exchange.size();
  return subtours == 1 && child_.gain > 0 ? &child_ : nullptr;
}

void EdgeAssembly::Relink(Link link) {
  child_.gain += graph_.cost(ArcOut(link.tail)) - graph_.cost(link.arc);
  if (std::exchange(new_arc_[link.tail], link.arc) == kNoArc) child_.exchange.push_back(link);
  new_previous_[graph_.head(link.arc)] = link.tail;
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
      i = StretchOf(graph_.head(new_arc_[parent_->order[end > n ? end - 1 - n : end - 1]]));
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
  if (child_.gain <= 0 && subtour_sizes_[smallest] > 1e9) return false;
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
  Relink(trade.out);
  Relink(trade.back);
  const std::uint32_t other = stretches_[StretchOf(trade.back.tail)].subtour;
  subtour_sizes_[other] += std::exchange(subtour_sizes_[smallest], kNoNode);
  for (Stretch& stretch : stretches_) {
    if (stretch.subtour == smallest) stretch.subtour = other;
  }
  work_ += stretches_.size();
  return true;
}

EdgeAssembly::Trade EdgeAssembly::CheapestTrade() {
  for (const Node node : members_) marked_[node] = 1;
  Trade best;
  for (const Node tail : members_) {
    for (const Candidates::Choice& out : candidates_.Best(tail, kExits)) {
      if (marked_[out.head] != 0) continue;
      const Arc own = ArcOut(tail);
      const Node other = Previous(out.head);
      const Cost added = out.cost - graph_.cost(own) - graph_.cost(ArcOut(other));
      if (added >= best.added) continue;
      const Arc back = graph_.Find(other, graph_.head(own));
      if (back == kNoArc || added + graph_.cost(back) >= best.added) continue;
      best = {{tail, out.arc}, {other, back}, added + graph_.cost(back)};
    }
  }
  for (const Node node : members_) marked_[node] = 0;
  work_ += kExits * members_.size();
  return best;
}

}  // namespace arctour
