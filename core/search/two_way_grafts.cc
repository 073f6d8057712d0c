#include "core/search/two_way_grafts.h"

#include <algorithm>

namespace arctour {
namespace {

// A child takes time for each node that it reverses, and a long reversal seldom pays on roads.
constexpr Node kMostReversed = 500;

}  // namespace

TwoWayGrafts::TwoWayGrafts(const Candidates& candidates)
    : candidates_(candidates),
      open_(candidates.graph().node_count()),
      differing_(open_.size() + 1),
      walked_at_(open_.size(), {kNoNode, kNoNode}) {}

void TwoWayGrafts::Pair(const EliteTour& parent, const EliteTour& donor) {
  tours_ = {&parent, &donor};
  for (; !walk_.empty(); walk_.pop_back()) walked_at_[walk_.back()] = {kNoNode, kNoNode};
  const Node* const own_next = parent.next.data();
  const Node* const own_previous = parent.previous.data();
  const Node* const given_next = donor.next.data();
  const Node* const given_previous = donor.previous.data();
  Node* const differing = differing_.data();
  std::uint8_t* const open = open_.data();
  Node count = 0;
  for (Node node = 0, n = open_.size(); node < n; ++node) {
    const int shared = (own_next[node] == given_next[node] ? 0b0101 : 0) |
                       (own_next[node] == given_previous[node] ? 0b1001 : 0) |
                       (own_previous[node] == given_next[node] ? 0b0110 : 0) |
                       (own_previous[node] == given_previous[node] ? 0b1010 : 0);
    open[node] = shared ^ 0b1111;
    differing[count] = node;
    count += shared != 0b1111 ? 1 : 0;
  }
  left_ = count;
}

std::span<const Link> TwoWayGrafts::Draw(Random& random, Cost loss) {
  while (FindCycle(random)) {
    graft_.clear();
    Cost room = CutStretches() + loss;
    linked_.assign(cuts_.size(), 0);
    bool hopeful = true;
    for (std::uint32_t stretch = 0; hopeful && stretch < cuts_.size(); ++stretch) {
      hopeful = linked_[stretch] != 0 || LinkSubtour(2 * stretch, room);
    }
    if (hopeful) return graft_;
  }
  return {};
}

// Each node has as many open edges of one tour as of the other, so a walk can always go on.
bool TwoWayGrafts::FindCycle(Random& random) {
  if (walk_.size() == 1) walked_at_[walk_.front()][0] = kNoNode, walk_.clear();
  while (walk_.empty()) {
    if (left_ == 0) return false;
    Node& node = differing_[random.Below(left_)];
    if (open_[node] == 0) {
      node = differing_[--left_];
    } else {
      walked_at_[walk_.emplace_back(node)][0] = 0;
    }
  }
  Node start = kNoNode;
  while (true) {
    const Node node = Step(walk_.back(), static_cast<int>((walk_.size() - 1) % 2), random);
    Node& place = walked_at_[node][walk_.size() % 2];
    start = place;
    if (start != kNoNode) break;
    place = walk_.size();
    walk_.push_back(node);
  }
  cycle_.assign(walk_.begin() + start, walk_.end());
  if (start % 2 != 0) std::ranges::rotate(cycle_, cycle_.begin() + 1);
  for (; walk_.size() > start + 1; walk_.pop_back()) {
    walked_at_[walk_.back()][(walk_.size() - 1) % 2] = kNoNode;
  }
  return true;
}

Node TwoWayGrafts::Step(Node from, int tour, Random& random) {
  const int shift = 2 * tour, edges = open_[from] >> shift & 0b11;
  const bool ahead = edges == 0b11 ? random.Below(2) == 0 : edges == 0b01;
  const Node to = ahead ? tours_[tour]->next[from] : tours_[tour]->previous[from];
  open_[from] &= ~((ahead ? 0b01 : 0b10) << shift);
  open_[to] &= ~((ahead ? 0b10 : 0b01) << shift);
  return to;
}

Cost TwoWayGrafts::CutStretches() {
  const EliteTour& parent = *tours_[0];
  const std::uint32_t size = cycle_.size();
  Cost dropped = 0;
  cuts_.clear();
  for (std::uint32_t i = 0; i < size; i += 2) {
    const std::uint32_t tail = parent.next[cycle_[i]] == cycle_[i + 1] ? i : i + 1;
    cuts_.emplace_back(parent.places[cycle_[tail]], tail);
    dropped += candidates_.graph().cost(parent.arcs[cycle_[tail]]);
  }
  std::ranges::sort(cuts_);
  end_at_.resize(size);
  for (std::uint32_t stretch = 0; stretch < cuts_.size(); ++stretch) {
    const std::uint32_t tail = cuts_[stretch].second;
    end_at_[tail] = (stretch == 0 ? size : 2 * stretch) - 1;
    end_at_[tail ^ 1] = 2 * stretch;
  }
  ends_.resize(size);
  for (std::uint32_t i = 1; i < size; i += 2) {
    const std::uint32_t next = i + 1 == size ? 0 : i + 1;
    ends_[end_at_[i]] = {cycle_[i], end_at_[next]};
    ends_[end_at_[next]] = {cycle_[next], end_at_[i]};
  }
  return dropped;
}

// The subtour is driven whichever way reverses fewer nodes.
bool TwoWayGrafts::LinkSubtour(std::uint32_t first, Cost& room) {
  const Graph& graph = candidates_.graph();
  const EliteTour& parent = *tours_[0];
  std::array<Node, 2> sizes = {};  // Of the stretches that are entered at each end.
  for (std::uint32_t entry = first; std::exchange(linked_[entry / 2], 1) == 0;) {
    sizes[entry % 2] += SizeOf(entry / 2);
    entry = ends_[entry ^ 1].joined_to;
  }
  if (std::min(sizes[0], sizes[1]) > kMostReversed) return false;
  if (sizes[0] < sizes[1]) first ^= 1;
  const auto link = [&](Node tail, Arc arc) {
    graft_.push_back({tail, arc});
    return arc != kNoArc && (room -= graph.cost(arc)) >= 0;
  };
  std::uint32_t entry = first;
  do {
    const auto [exit, next] = ends_[entry ^ 1];
    for (Node node = ends_[entry].node; entry % 2 != 0 && node != exit;) {
      const Arc arc = parent.arcs[parent.previous[node]];
      room += graph.cost(arc);
      if (!link(std::exchange(node, parent.previous[node]), candidates_.Reverse(arc))) return false;
    }
    if (!link(exit, graph.Find(exit, ends_[next].node))) return false;
    entry = next;
  } while (entry != first);
  return true;
}

Node TwoWayGrafts::SizeOf(std::uint32_t stretch) const {
  const Node begin = cuts_[stretch].first;
  if (stretch + 1 < cuts_.size()) return cuts_[stretch + 1].first - begin;
  return cuts_.front().first + open_.size() - begin;
}

}  // namespace arctour
