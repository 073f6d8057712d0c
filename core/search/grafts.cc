#include "core/search/grafts.h"

#include <algorithm>

namespace arctour {

Grafts::Grafts(const Candidates& candidates)
    : candidates_(candidates),
      differing_(candidates.graph().node_count() + 1),
      undrawn_(candidates.graph().node_count()) {}

void Grafts::Pair(const EliteTour& parent, const EliteTour& donor, bool backwards) {
  parent_ = &parent;
  donor_ = &donor;
  backwards_ = backwards;
  const Node* const own = parent.next.data();
  const Node* const given = backwards ? donor.previous.data() : donor.next.data();
  Node* const differing = differing_.data();
  std::uint8_t* const undrawn = undrawn_.data();
  Node count = 0;
  for (Node tail = 0, n = undrawn_.size(); tail < n; ++tail) {
    differing[count] = tail;
    count += undrawn[tail] = own[tail] != given[tail] ? 1 : 0;
  }
  left_ = count;
}

std::span<const Link> Grafts::Draw(Random& random) {
  while (left_ > 0) {
    const Node index = random.Below(left_);
    graft_.clear();
    Trace(std::exchange(differing_[index], differing_[--left_]));
    const auto missing = [](const Link& link) { return link.arc == kNoArc; };
    if (!graft_.empty() && std::ranges::none_of(graft_, missing)) return graft_;
  }
  return {};
}

void Grafts::Trace(Node tail) {
  while (std::exchange(undrawn_[tail], 0) != 0) {
    const Node head = backwards_ ? donor_->previous[tail] : donor_->next[tail];
    graft_.push_back(
        {tail, backwards_ ? candidates_.Reverse(donor_->arcs[head]) : donor_->arcs[tail]});
    tail = parent_->previous[head];
  }
}

}  // namespace arctour
