#include "core/textbook/sparse_reversals.h"

namespace arctour::textbook {
namespace {

// Trades the cost of reading the clock against how late a stop is seen.
constexpr Row kSparseRowsBetweenStopChecks = 256;

}  // namespace

SparseReversals::SparseReversals(const Graph& graph)
    : graph_(graph), sums_(graph.node_count() + 1), arc_to_(graph.node_count(), kNoArc) {}

void SparseReversals::Scan(const TourTable& tour, MoveChoice& choice, Monitor& monitor) {
  SumColumns(tour);
  for (Row a = 0; a < tour.size(); ++a) {
    if (a % kSparseRowsBetweenStopChecks == 0 && monitor.ShouldStop()) return;
    FlagPartners(tour, a);
    for (const auto [b, new_arcs_cost] : flagged_) {
      const Cost cost =
          tour.cost() - tour[a].cost - tour[b].cost + new_arcs_cost + Between(a, b).cost_of_turning;
      if (cost <= choice.ceiling()) choice.Offer(Move::Reversal(a, b), cost);
    }
  }
}

void SparseReversals::SumColumns(const TourTable& tour) {
  for (Row row = 0; row < tour.size(); ++row) {
    const TourArc& arc = tour[row];
    sums_[row + 1] = {sums_[row].one_way_arcs + (arc.has_reverse ? 0 : 1),
                      sums_[row].cost_of_turning + arc.reverse_cost - arc.cost};
  }
}

SparseReversals::Sums SparseReversals::Between(Row a, Row b) const {
  const Sums lap = b > a ? Sums() : sums_.back();
  return {lap.one_way_arcs + sums_[b].one_way_arcs - sums_[a + 1].one_way_arcs,
          lap.cost_of_turning + sums_[b].cost_of_turning - sums_[a + 1].cost_of_turning};
}

void SparseReversals::FlagPartners(const TourTable& tour, Row a) {
  flagged_.clear();
  const ArcRange second_arcs = graph_.OutArcs(tour[a].head);
  for (const Arc arc : second_arcs) arc_to_[graph_.head(arc)] = arc;
  for (const Arc first : graph_.OutArcs(tour[a].tail)) {
    const Row b = tour.RowWithTail(graph_.head(first));
    const Arc second = arc_to_[tour[b].head];
    if (second == kNoArc || tour[b].tail == tour[a].head) continue;
    if (Between(a, b).one_way_arcs == 0) {
      flagged_.push_back({b, graph_.cost(first) + graph_.cost(second)});
    }
  }
  for (const Arc arc : second_arcs) arc_to_[graph_.head(arc)] = kNoArc;
}

}  // namespace arctour::textbook
