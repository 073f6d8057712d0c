#include "core/engine/cutting.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace arctour {
namespace {

// A round takes about this much work for each tour of its pool, times n^1.5; and the first program
// this much times n².
constexpr double kRoundWork = 90, kFirstProgramWork = 30;
// No turn is shorter: on a few dozen nodes, a round takes far longer than that rule says.
constexpr double kLeastTurn = 3e6;
// A turn is as long as a round on a graph of this many nodes. It is longer on a smaller graph and
// shorter on a larger, within these shares of the round.
constexpr double kEvenShareNodes = 700, kLeastShare = 0.25, kMostShare = 12;
// With more than this share it leads. With less, it yields to a search that still gains.
constexpr double kLeadingShare = 2;
// The turns begin once the best tour is likely the optimum: after so large a pool, or so many
// rounds in a row with no gain.
constexpr std::size_t kLargePool = 96;
constexpr int kIdleRounds = 2;
// They begin sooner if the proof should take no longer than a round. That is so for a pool of this
// many tours times the cube of the gap, in average arcs.
constexpr double kPoolPerCubedGap = 0.75;
// A gap this wide by then tells of poor prices, which the program will mend.
constexpr double kWideGap = 0.025;
// Annealed prices rank the arcs better than a program's, unless their bound is this much lower.
constexpr double kPoorPrices = 0.005;

}  // namespace

std::optional<Prices> Cutting::TakeTurn(std::size_t pool, bool search_gains,
                                        const Relaxation& relaxation, Random& random,
                                        Scoreboard& board) {
  if (graph_.node_count() > BranchAndCut::kMostNodes || board()) return std::nullopt;
  const double n = graph_.node_count();
  idle_rounds_ = search_gains ? 0 : idle_rounds_ + 1;
  const double arcs = board.Gap() * n;
  const bool quick = static_cast<double>(pool) >= kPoolPerCubedGap * arcs * arcs * arcs;
  if (!quick && pool < kLargePool && idle_rounds_ < kIdleRounds) return std::nullopt;
  double share = Share();
  if (search_gains && share < kLeadingShare) share *= kLeastShare;
  if (board.Gap() > kWideGap) share = std::max(share, kLeadingShare);
  allowance_ +=
      std::max(kLeastTurn, share * kRoundWork * static_cast<double>(pool) * n * std::sqrt(n));
  if (!tree_ && allowance_ < kFirstProgramWork * n * n) return std::nullopt;

  Monitor& monitor = board.monitor();
  if (!tree_) tree_.emplace(graph_, relaxation, monitor.best_tour(), random.Next(), endgame_bytes_);
  std::optional<Prices> better;
  while (static_cast<double>(tree_->work()) < allowance_ && !tree_->done() && !board()) {
    if (const auto tour = tree_->Step(monitor.best_cost(), board)) {
      monitor.OfferTour(*tour, graph_.TourCost(*tour));
    }
    board.RaiseBound(std::min(tree_->bound(), monitor.best_cost()));
    monitor.CountIterations(1);
    std::optional<Prices> prices = tree_->TakePrices();
    const double poor = static_cast<double>(board.bound()) * (1 - kPoorPrices);
    if (!prices || static_cast<double>(relaxation.bound()) >= poor) continue;
    better = std::move(prices);
    better->tour = monitor.best_tour();
    better->error = board.AverageArc(graph_.node_count()) / 1000;
  }
  return better;
}

bool Cutting::leads() const { return Share() > kLeadingShare; }

double Cutting::Share() const {
  const double ratio = kEvenShareNodes / graph_.node_count();
  return std::clamp(ratio * ratio * ratio, kLeastShare, kMostShare);
}

}  // namespace arctour
