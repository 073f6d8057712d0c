#include "core/engine/proof.h"

#include <algorithm>

namespace arctour {
namespace {

// The first ceiling is this share of the way from the bound to the best tour.
constexpr double kFirstStep = 1.0 / 256;
// Steps shrink or grow so that each tree is from 2 to 5 times the last.
constexpr std::uint64_t kSlowGrowth = 2, kFastGrowth = 5;
constexpr double kLongestRise = 0.6;

}  // namespace

Proof::Proof(const Graph& graph, const Relaxation& relaxation)
    : graph_(graph), relaxation_(relaxation) {}

void Proof::Advance(std::uint64_t work, Scoreboard& board) {
  Monitor& monitor = board.monitor();
  const std::size_t most_held = (1 << 20) + std::size_t{32} * graph_.node_count();
  for (std::uint64_t spent = 0; spent < work && !given_up_ && !board();) {
    const std::uint64_t before = tree_ ? tree_->work() : 0;
    if (!tree_) StartTree(board);
    tree_->LowerCap(CapFor(monitor.best_cost() - 1));
    if (const auto tour = tree_->Step(board)) monitor.OfferTour(*tour, graph_.TourCost(*tour));
    monitor.CountIterations(1);
    spent += 20 + tree_->work() - before;
    given_up_ = tree_->size() > most_held;
    if (tree_->done()) EndTree(board);
  }
}

void Proof::StartTree(const Scoreboard& board) {
  const Monitor& monitor = board.monitor();
  const Cost come = board.bound() - relaxation_.bound(), left = monitor.best_cost() - board.bound();
  const auto step = static_cast<Cost>(std::max(rise_ * come, come == 0 ? kFirstStep * left : 0));
  // A last short step would cost a whole tree again.
  const Cost ceiling = 3 * step >= 2 * left ? monitor.best_cost() - 1 : board.bound() + step;
  tree_.emplace(graph_, relaxation_, CapFor(ceiling));
}

void Proof::EndTree(Scoreboard& board) {
  const Monitor& monitor = board.monitor();
  board.RaiseBound(std::min(relaxation_.BoundAbove(tree_->cap() + 1), monitor.best_cost()));
  if (tree_->work() < kSlowGrowth * last_work_) rise_ = std::min(rise_ * 1.3, kLongestRise);
  if (tree_->work() > kFastGrowth * last_work_ && last_work_ > 0) rise_ /= 2;
  last_work_ = tree_->work();
  tree_.reset();
}

}  // namespace arctour
