#include "core/search/ejection_chain.h"

namespace arctour {
namespace {

// Candidates tried for each new arc: a step costs the square of this.
constexpr Arc kChainBreadth = 5;
// Steps in a chain. Most chains run out of gain long before.
constexpr std::size_t kDepth = 12;

}  // namespace

EjectionChain::EjectionChain(const Candidates& candidates, const TabuList& tabu)
    : candidates_(candidates),
      graph_(candidates.graph()),
      tabu_(tabu),
      touched_in_(graph_.node_count()),
      arc_to_root_(graph_.node_count(), kNoArc) {}

void EjectionChain::Start(const Cover& tour, Node tail) {
  if (root_ != kNoNode) {
    for (const InArcs::Entry& in : candidates_.in_arcs()[root_]) arc_to_root_[in.tail] = kNoArc;
  }
  tour_ = &tour;
  end_ = tail;
  root_ = tour.next(tail);
  root_rank_ = tour.rank(root_);
  for (const InArcs::Entry& in : candidates_.in_arcs()[root_]) arc_to_root_[in.tail] = in.arc;
  gain_ = graph_.cost(tour.arc(tail));
  touched_in_[root_] = ++chain_;
  steps_.clear();
  best_.clear();
}

Node EjectionChain::Place(Node node) const {
  const Node n = graph_.node_count();
  Node place = tour_->rank(node) - root_rank_;
  place += place >= n ? n : 0;  // It wrapped below zero.
  for (const Step& step : steps_) {
    const Node shift = place > step.c_place ? step.b_place - step.c_place : n - 1 - step.c_place;
    place += place > step.b_place ? shift : 0;
  }
  return place;
}

template <typename Visit>
void EjectionChain::ForEachStep(Cost floor, Visit visit) {
  const auto may_take = [&](const Candidates::Choice& choice) {
    return Untouched(choice.head) && !tabu_.Holds(choice.arc);
  };
  for (const Candidates::Choice& first : candidates_.Best(end_, kChainBreadth)) {
    if (gain_ - first.cost <= floor || !may_take(first)) continue;
    const Node b = tour_->previous(first.head), b_place = Place(first.head) - 1;
    const Cost gain = gain_ - first.cost + graph_.cost(tour_->arc(b));
    for (const Candidates::Choice& second : candidates_.Best(b, kChainBreadth)) {
      if (gain - second.cost <= floor || second.head == first.head || !may_take(second)) continue;
      const Node c = tour_->previous(second.head), c_place = Place(second.head) - 1;
      if (c_place <= b_place) continue;
      visit(Step{{end_, first.arc},
                 {b, second.arc},
                 b_place,
                 c_place,
                 c,
                 gain - second.cost + graph_.cost(tour_->arc(c))});
    }
  }
}

void EjectionChain::TryClosing(const Step& step) {
  const Arc arc = arc_to_root_[step.c];
  if (!tabu_.Allows(arc) || step.gain - graph_.cost(arc) <= best_gain_) return;
  best_gain_ = step.gain - graph_.cost(arc);
  best_ = {step.end_link, step.b_link, {step.c, arc}};
  for (const Step& earlier : steps_) best_.insert(best_.end(), {earlier.end_link, earlier.b_link});
}

void EjectionChain::Take(const Step& step) {
  touched_in_[graph_.head(step.end_link.arc)] = touched_in_[graph_.head(step.b_link.arc)] = chain_;
  end_ = step.c;
  gain_ = step.gain;
  steps_.push_back(step);
}

std::span<const Link> EjectionChain::Improve(const Cover& tour, Node tail) {
  Start(tour, tail);
  best_gain_ = 0;
  while (steps_.size() < kDepth) {
    std::optional<Step> best;
    ForEachStep(best_gain_, [&](const Step& step) {
      TryClosing(step);
      if (!best || step.gain > best->gain) best = step;
    });
    if (!best) break;
    Take(*best);
  }
  return best_;
}

std::span<const Link> EjectionChain::Kick(const Cover& tour, Node tail, Random& random) {
  Start(tour, tail);
  best_gain_ = -kInfiniteCost;
  while (steps_.size() < kDepth && best_.empty()) {
    std::optional<Step> chosen;
    std::uint32_t seen = 0;
    ForEachStep(-kInfiniteCost, [&](const Step& step) {
      if (random.Below(++seen) == 0) chosen = step;
      if (!steps_.empty()) TryClosing(step);
    });
    if (!chosen) break;
    if (steps_.empty()) TryClosing(*chosen);
    Take(*chosen);
  }
  return best_;
}

}  // namespace arctour
