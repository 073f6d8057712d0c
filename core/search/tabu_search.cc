#include "core/search/tabu_search.h"

#include <utility>

namespace arctour {
namespace {

// A walk ends after this many kicks, or when it is this many average arcs dearer than its start.
// Longer walks reach further, but fewer of them fit in the time.
constexpr int kWalkSteps = 5;
constexpr Cost kWalkLoss = 1;

}  // namespace

TabuSearch::TabuSearch(const Candidates& candidates, const Parts& parts)
    : parts_(parts),
      tabu_(candidates.graph().arc_count()),
      chain_(candidates, tabu_),
      reversal_(candidates, tabu_),
      bridge_(candidates, tabu_),
      queued_(candidates.graph().node_count()),
      moved_(candidates.graph().node_count()) {}

void TabuSearch::Descend(Cover& tour, StopCheck stop) {
  for (Node node = 0; node < tour.node_count(); ++node) Touch(node);
  DescendFromTouched(tour, stop);
  ForgetMoves();
}

void TabuSearch::Iterate(Cover& tour, Random& random) {
  const Cost before = tour.cost();
  const Cost ceiling = before + kWalkLoss * (before / tour.node_count());
  Node tail = random.Below(tour.node_count());
  Cost kicked = before;
  for (int step = 0; step < kWalkSteps; ++step) {
    Kick(tour, tail, random);
    kicked = tour.cost();
    DescendFromTouched(tour, kNeverStop);
    if (tour.cost() < before || tour.cost() > ceiling || undo_.empty()) break;
    tail = undo_[random.Below(undo_.size())].tail;
  }
  tabu_.Clear();
  // Unless most of the last kick's cost has been won back, lifting the tabu would only undo it.
  const Cost loss = tour.cost() - before;
  if (parts_.tabu_list && loss != 0 && 5 * loss < 2 * (kicked - before)) {
    for (const Link& link : undo_) Touch(link.tail);
    DescendFromTouched(tour, kNeverStop);
  }
  if (tour.cost() > before) tour.Apply(undo_);
  ForgetMoves();
}

void TabuSearch::Kick(Cover& tour, Node tail, Random& random) {
  std::span<const Link> kick;
  if (parts_.double_bridges && random.Below(2) == 0) kick = bridge_.Kick(tour, tail);
  if (kick.empty()) kick = chain_.Kick(tour, tail, random);
  if (parts_.tabu_list) {
    for (const Link& link : kick) tabu_.Add(tour.arc(link.tail));
  }
  Move(tour, kick);
}

std::span<const Link> TabuSearch::Improve(const Cover& tour, Node tail) {
  std::span<const Link> move;
  if (parts_.ejection_chains) move = chain_.Improve(tour, tail);
  if (move.empty() && parts_.reversals) move = reversal_.Improve(tour, tail);
  if (move.empty() && parts_.double_bridges) move = bridge_.Improve(tour, tail);
  return move;
}

void TabuSearch::Touch(Node node) {
  if (std::exchange(queued_[node], 1) == 0) touched_.push_back(node);
}

void TabuSearch::Move(Cover& tour, std::span<const Link> exchange) {
  for (const Link& link : exchange) {
    if (std::exchange(moved_[link.tail], 1) == 0) undo_.push_back({link.tail, tour.arc(link.tail)});
    Touch(link.tail);
  }
  tour.Apply(exchange);
}

void TabuSearch::DescendFromTouched(Cover& tour, StopCheck stop) {
  for (std::uint32_t count = 1; !touched_.empty(); ++count) {
    if (count % 256 == 0 && stop()) return;
    const Node tail = touched_.front();
    touched_.pop_front();
    queued_[tail] = 0;
    Move(tour, Improve(tour, tail));
  }
}

void TabuSearch::ForgetMoves() {
  for (const Link& link : undo_) moved_[link.tail] = 0;
  undo_.clear();
}

}  // namespace arctour
