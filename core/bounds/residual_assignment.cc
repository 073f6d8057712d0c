#include "core/bounds/residual_assignment.h"

#include <algorithm>

namespace arctour {

ResidualAssignment::ResidualAssignment(Graph graph, std::vector<Arc> cover)
    : graph_(std::move(graph)),
      in_arcs_(graph_),
      cover_(std::move(cover)),
      forced_(cover_.size(), kNoArc),
      next_(cover_.size()),
      previous_(cover_.size()),
      forbidden_(graph_.arc_count()),
      tail_prices_(cover_.size()),
      head_prices_(cover_.size()),
      forward_(cover_.size()),
      backward_(cover_.size()) {
  for (Node tail = 0; tail < cover_.size(); ++tail) {
    next_[tail] = graph_.head(cover_[tail]);
    previous_[next_[tail]] = tail;
  }
}

Cost ResidualAssignment::PriceOfMending(Node tail, Cost limit) {
  root_ = next_[tail];
  best_ = {limit + 1, kNoNode, kNoArc, kNoNode};
  forward_.Clear();
  backward_.Clear();
  forward_.Offer(root_, {.distance = 0});
  backward_.Offer(root_, {.distance = 0});
  while (forward_.nearest() + backward_.nearest() < best_.length) {
    if (forward_.reached().size() <= backward_.reached().size()) {
      GrowForward();
    } else {
      GrowBackward();
    }
  }
  return best_.arc == kNoArc ? kInfiniteCost : best_.length;
}

void ResidualAssignment::GrowForward() {
  const Node head = forward_.Settle(), tail = previous_[head];
  work_ += 8 + graph_.OutArcs(tail).size();
  for (const Arc arc : graph_.OutArcs(tail)) {
    const Cost length = forward_[head].distance + reduced({tail, arc});
    const Node taken = graph_.head(arc);
    if (length >= best_.length || taken == head || !allowed({tail, arc})) continue;
    Meet(head, arc, taken, length + backward_[taken].distance);
    forward_.Offer(taken, {length, head, arc});
  }
}

void ResidualAssignment::GrowBackward() {
  const Node head = backward_.Settle();
  work_ += 8 + in_arcs_[head].size();
  for (const auto [tail, arc] : in_arcs_[head]) {
    const Cost length = backward_[head].distance + reduced({tail, arc});
    const Node freed = next_[tail];
    if (length >= best_.length || freed == head || !allowed({tail, arc})) continue;
    Meet(freed, arc, head, length + forward_[freed].distance);
    backward_.Offer(freed, {length, head, arc});
  }
}

// Only a strictly shorter meeting counts, so its two paths never cross: they would have met, no
// longer, where they cross.
void ResidualAssignment::Meet(Node before, Arc arc, Node after, Cost length) {
  if (length < best_.length) best_ = {length, before, arc, after};
}

void ResidualAssignment::Mend() {
  // The path's length is split between the two searches, and each moves the prices of what it
  // settled within its share.
  const Cost ahead = std::min(forward_.nearest(), best_.length), behind = best_.length - ahead;
  for (const Node head : forward_.reached()) {
    const Cost lift = ahead - forward_[head].distance;
    if (lift <= 0) continue;
    Set(tail_prices_[previous_[head]], tail_prices_[previous_[head]] + lift);
    if (head != root_) Set(head_prices_[head], head_prices_[head] - lift);
  }
  for (const Node head : backward_.reached()) {
    const Cost lift = behind - backward_[head].distance;
    if (lift <= 0) continue;
    Set(head_prices_[head], head_prices_[head] + lift);
    if (head != root_) Set(tail_prices_[previous_[head]], tail_prices_[previous_[head]] - lift);
  }

  links_ = {{previous_[best_.before], best_.arc}};
  for (Node head = best_.before; head != root_; head = forward_[head].parent) {
    links_.push_back({previous_[forward_[head].parent], forward_[head].arc});
  }
  for (Node head = best_.after; head != root_; head = backward_[head].parent) {
    links_.push_back({previous_[head], backward_[head].arc});
  }
  for (const auto [tail, arc] : links_) {
    Set(cover_[tail], arc);
    Set(next_[tail], graph_.head(arc));
    Set(previous_[graph_.head(arc)], tail);
  }
}

void ResidualAssignment::GoBack(Mark mark) {
  for (; cost_trail_.size() > mark.costs; cost_trail_.pop_back()) {
    *cost_trail_.back().first = cost_trail_.back().second;
  }
  for (; index_trail_.size() > mark.indices; index_trail_.pop_back()) {
    *index_trail_.back().first = index_trail_.back().second;
  }
}

}  // namespace arctour
