#include "core/search/grafts.h"

#include <algorithm>

namespace arctour {
namespace {

// A short graft has so many of the donor's arcs. Fewer make moves that the parent has had tried.
constexpr std::size_t kShortest = 3, kLongestShort = 25;
// The tails that are tried for one.
constexpr int kShortTries = 4;

}  // namespace

Grafts::Grafts(const Candidates& candidates)
    : candidates_(candidates),
      differing_(candidates.graph().node_count() + 1),
      closing_(candidates.graph().node_count(), kNoArc),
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
  count_ = left_ = count;
}

std::span<const Link> Grafts::Draw(Random& random) {
  while (left_ > 0) {
    const Node index = random.Below(left_);
    graft_.clear();
    std::swap(differing_[index], differing_[--left_]);
    Trace(differing_[left_]);
    const auto missing = [](const Link& link) { return link.arc == kNoArc; };
    if (!graft_.empty() && std::ranges::none_of(graft_, missing)) return graft_;
  }
  return {};
}

std::span<const Link> Grafts::DrawShort(Random& random) {
  graft_.clear();
  for (int i = 0; i < kShortTries && count_ > 0 && graft_.empty(); ++i) {
    TraceShort(differing_[random.Below(count_)]);
  }
  return graft_;
}

Arc Grafts::GivenArc(Node tail) const {
  return backwards_ ? candidates_.Reverse(donor_->arcs[donor_->previous[tail]])
                    : donor_->arcs[tail];
}

void Grafts::Trace(Node tail) {
  while (std::exchange(undrawn_[tail], 0) != 0) {
    graft_.push_back({tail, GivenArc(tail)});
    tail = parent_->previous[GivenHead(tail)];
  }
}

void Grafts::TraceShort(Node first) {
  const Graph& graph = candidates_.graph();
  const auto gain_of = [&](Link link) {
    return graph.cost(parent_->arcs[link.tail]) - graph.cost(link.arc);
  };
  const Node freed = parent_->next[first];
  for (const auto [tail, arc] : candidates_.in_arcs()[freed]) closing_[tail] = arc;
  Cost gain = 0, best_gain = -kInfiniteCost;
  std::size_t best_size = 0;
  Link best_end = {};
  for (Node tail = first; graft_.size() < kLongestShort && GivenArc(tail) != kNoArc;) {
    gain += gain_of(graft_.emplace_back(Link{tail, GivenArc(tail)}));
    tail = parent_->previous[GivenHead(tail)];
    if (GivenHead(tail) == freed) break;  // The cycle is whole.
    const Link end = {tail, closing_[tail]};
    if (end.arc == kNoArc || graft_.size() < kShortest || gain + gain_of(end) <= best_gain)
      continue;
    best_gain = gain + gain_of(end);
    best_size = graft_.size();
    best_end = end;
  }
  for (const auto [tail, arc] : candidates_.in_arcs()[freed]) closing_[tail] = kNoArc;
  graft_.resize(best_size);
  if (best_size > 0) graft_.push_back(best_end);
}

}  // namespace arctour
