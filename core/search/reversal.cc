#include "core/search/reversal.h"

#include <algorithm>
#include <initializer_list>

namespace arctour {
namespace {

// Nodes in a stretch. A longer one mostly holds a one-way street.
constexpr Node kLongest = 20;
// Candidates tried for the arc out of the turned stretch.
constexpr Arc kReversalBreadth = 6;

}  // namespace

Reversal::Reversal(const Candidates& candidates, const TabuList& tabu)
    : candidates_(candidates), graph_(candidates.graph()), tabu_(tabu) {}

std::span<const Link> Reversal::Improve(const Cover& tour, Node a) {
  best_.clear();
  best_gain_ = 0;
  Cost gain = graph_.cost(tour.arc(a));
  Node b = tour.next(a);
  for (Node size = 2; size <= std::min(kLongest, tour.node_count() - 1); ++size) {
    const Arc back = candidates_.Reverse(tour.arc(b));
    if (!tabu_.Allows(back)) break;
    gain += graph_.cost(tour.arc(b)) - graph_.cost(back);
    b = tour.next(b);
    TryPlaces(tour, a, b, size, gain + graph_.cost(tour.arc(b)));
  }
  for (Node node = tour.next(a); !best_.empty() && node != best_end_; node = tour.next(node)) {
    best_.push_back({tour.next(node), candidates_.Reverse(tour.arc(node))});
  }
  return best_;
}

void Reversal::TryPlaces(const Cover& tour, Node a, Node b, Node size, Cost gain) {
  const auto weigh = [&](Cost open_gain, std::initializer_list<Link> links) {
    for (const Link& link : links) {
      if (!tabu_.Allows(link.arc)) return;
      open_gain -= graph_.cost(link.arc);
    }
    if (open_gain <= best_gain_) return;
    best_ = links;
    best_gain_ = open_gain;
    best_end_ = b;
  };
  const Node first = tour.next(a), after = tour.next(b);
  weigh(gain, {{a, graph_.Find(a, b)}, {first, graph_.Find(first, after)}});
  const Arc shortcut = graph_.Find(a, after);
  if (shortcut == kNoArc) return;
  for (const Candidates::Choice& out : candidates_.Best(first, kReversalBreadth)) {
    if (tour.Steps(first, out.head) <= size) continue;
    const Node c = tour.previous(out.head);
    weigh(gain + graph_.cost(tour.arc(c)),
          {{a, shortcut}, {first, out.arc}, {c, graph_.Find(c, b)}});
  }
}

}  // namespace arctour
