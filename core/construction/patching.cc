#include "core/construction/patching.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>
#include <utility>

namespace arctour {
namespace {

// A larger cycle is a weightier choice. Its effort grows with the root of its size, up to this
// factor, and is shared by paths from its size to this power of its arcs.
constexpr double kMostEffort = 30, kRootsPower = 0.4;
// With no patch that joins, a search scans this many times √n arcs before it settles for one that
// does not.
constexpr double kPatience = 100;

}  // namespace

Patcher::Patcher(const Graph& graph, const InArcs& in_arcs, std::span<const Cost> weights)
    : graph_(graph),
      in_arcs_(in_arcs),
      weights_(weights),
      forward_(graph.node_count()),
      backward_(graph.node_count()),
      linked_in_(graph.node_count()) {}

bool Patcher::Join(Cover& cover, PatchEffort effort, Random& random, StopCheck stop) {
  using Sized = std::pair<Node, Node>;  // A cycle's size, and a node on it.
  std::priority_queue<Sized, std::vector<Sized>, std::greater<>> cycles;
  for (Node node = 0; node < cover.node_count(); ++node) {
    if (cover.cycle(node) == node) cycles.emplace(cover.cycle_size(node), node);
  }
  const std::uint64_t start = work_;
  toll_ = effort.toll;
  while (cover.cycle_count() > 1) {
    if (cycles.empty() || work_ - start > effort.total) return false;
    const auto [size, node] = cycles.top();
    cycles.pop();
    if (cover.cycle_size(node) != size) continue;
    if (stop()) return false;
    FindPatch(cover, node, effort, random, stop);
    if (best_.links.empty()) cycles.emplace(size, node);
    cover.Apply(best_.links);
    for (const Link& link : best_.links) cycles.emplace(cover.cycle_size(link.tail), link.tail);
  }
  return true;
}

void Patcher::FindPatch(const Cover& cover, Node cycle, const PatchEffort& effort, Random& random,
                        StopCheck stop) {
  best_ = {};
  TradeHeads(cover, cycle);
  const double size = cover.cycle_size(cycle);
  const auto scans =
      static_cast<std::uint64_t>(static_cast<double>(effort.care * effort.per_cycle) *
                                 std::min(std::sqrt(size / 2), kMostEffort));
  const std::size_t roots = std::min<std::size_t>(
      effort.care * static_cast<std::size_t>(std::pow(size, kRootsPower)), exits_.size());
  const auto patience = static_cast<std::uint64_t>(kPatience * std::sqrt(graph_.node_count()));
  random.Shuffle(exits_);
  std::ranges::partial_sort(exits_, exits_.begin() + roots, {}, &Exit::weight);
  for (std::size_t i = 0; i < roots; ++i) {
    if (i > 0 && stop()) return;
    GrowPaths(cover, exits_[i].tail, scans / roots, patience);
  }
  if (best_.joins() || exits_.empty()) return;
  // The lightest of the patches that do not join would undo each other for ever.
  best_ = {};
  GrowPaths(cover, exits_[random.Below(exits_.size())].tail, scans, patience);
}

// Finds the best patch of two arcs, and lists the cycle's exits.
void Patcher::TradeHeads(const Cover& cover, Node cycle) {
  exits_.clear();
  Node tail = cycle;
  do {
    Cost lightest = kInfiniteCost;
    work_ += graph_.OutArcs(tail).size();
    for (const Arc out : graph_.OutArcs(tail)) {
      if (cover.cycle(graph_.head(out)) == cover.cycle(tail)) continue;
      const Node other = cover.previous(graph_.head(out));
      const Cost weight =
          weights_[out] + 2 * toll_ - weights_[cover.arc(tail)] - weights_[cover.arc(other)];
      lightest = std::min(lightest, weight);
      if (weight >= best_.weight) continue;
      const Arc back = graph_.Find(other, cover.next(tail));
      if (back == kNoArc || weight + weights_[back] >= best_.weight) continue;
      best_.links = {{tail, out}, {other, back}};
      best_.cycles_added = -1;
      best_.weight = weight + weights_[back];
    }
    if (lightest < kInfiniteCost) exits_.push_back({lightest, tail});
    tail = cover.next(tail);
  } while (tail != cycle);
}

// A forward label is the weight of a path that has freed the tail of that arc of the cover; a
// backward label, of one that has freed its head.
void Patcher::GrowPaths(const Cover& cover, Node tail, std::uint64_t effort,
                        std::uint64_t patience) {
  root_ = cover.next(tail);
  forward_.Clear();
  backward_.Clear();
  forward_.Offer(root_, {.distance = -weights_[cover.arc(tail)]});
  backward_.Offer(root_, {.distance = 0});
  const std::uint64_t start = work_;
  while (forward_.nearest() < kInfiniteCost && backward_.nearest() < kInfiniteCost) {
    const std::uint64_t spent = work_ - start;
    if (best_.joins() ? spent > effort || forward_.nearest() + backward_.nearest() >= best_.weight
                      : spent > patience && !best_.links.empty()) {
      return;
    }
    if (forward_.reached().size() <= backward_.reached().size()) {
      GrowForward(cover, forward_.Settle());
    } else {
      GrowBackward(cover, backward_.Settle());
    }
  }
}

void Patcher::GrowForward(const Cover& cover, Node head) {
  const Node tail = cover.previous(head);
  work_ += graph_.OutArcs(tail).size();
  for (const Arc arc : graph_.OutArcs(tail)) {
    const Node taken = graph_.head(arc);
    const Cost weight = forward_[head].distance + weights_[arc] + toll_;
    if (taken == head || (best_.joins() && weight >= best_.weight)) continue;
    // On two-way links, the lightest step is often one that makes a new cycle of two.
    if (cover.next(taken) == tail) continue;
    if (head == root_ && cover.cycle(taken) == cover.cycle(head)) continue;
    if (backward_[taken].distance < kInfiniteCost) {
      Meet(cover, head, arc, taken, weight + backward_[taken].distance);
    }
    forward_.Offer(taken, {weight - weights_[cover.arc(cover.previous(taken))], head, arc});
  }
}

void Patcher::GrowBackward(const Cover& cover, Node head) {
  work_ += in_arcs_[head].size();
  for (const auto [tail, arc] : in_arcs_[head]) {
    const Node freed = cover.next(tail);
    if (freed == head || freed == root_) continue;
    if (cover.next(head) == tail) continue;
    const Cost weight = backward_[head].distance + weights_[arc] + toll_;
    if (forward_[freed].distance < kInfiniteCost) {
      Meet(cover, freed, arc, head, weight + forward_[freed].distance);
    }
    if (best_.joins() && weight + forward_[root_].distance >= best_.weight) continue;
    backward_.Offer(freed, {weight - weights_[cover.arc(tail)], head, arc});
  }
}

// Weighs the exchange of the forward path to `before`, `arc`, and the backward path from `after`.
void Patcher::Meet(const Cover& cover, Node before, Arc arc, Node after, Cost weight) {
  if (best_.joins() && weight >= best_.weight) return;
  links_.clear();
  links_.push_back({cover.previous(before), arc});
  for (Node head = before; head != root_; head = forward_[head].parent) {
    links_.push_back({cover.previous(forward_[head].parent), forward_[head].arc});
  }
  std::ranges::reverse(links_);  // Each now takes the head of the next.
  for (Node head = after; head != root_; head = backward_[head].parent) {
    links_.push_back({cover.previous(head), backward_[head].arc});
  }
  work_ += 4 * links_.size();
  ++meetings_;
  for (const Link& link : links_) {
    if (std::exchange(linked_in_[link.tail], meetings_) == meetings_) return;  // The paths cross.
  }
  const int added = std::max(cover.CyclesAdded(links_), -1);
  if (std::pair(added, weight) >= std::pair(best_.cycles_added, best_.weight)) return;
  best_.links = links_;
  best_.cycles_added = added;
  best_.weight = weight;
}

}  // namespace arctour
