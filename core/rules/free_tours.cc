#include "core/rules/free_tours.h"

#include <algorithm>
#include <utility>

#include "core/engine/head_start.h"
#include "core/matrix/matrix.h"

namespace arctour::rules {
namespace {

// Fewer stops need no head start.
constexpr Node kFewestForHeadStart = 12;

// A tour's nodes are the stops and the gate; but in a closed route, home and the gate are the
// start.
Node TourSize(const Agenda& agenda) { return std::min(agenda.home(), agenda.gate() + 1); }
Node NodeOf(const Agenda& agenda, Stop stop) {
  return stop < agenda.home() ? stop : agenda.start();
}

std::vector<Stop> OrderOfTour(const Agenda& agenda, std::span<const Node> tour) {
  std::vector<Stop> order(tour.size());
  std::ranges::rotate_copy(tour, std::ranges::find(tour, NodeOf(agenda, agenda.gate())),
                           order.begin());
  if (agenda.home() == kNoNode) {
    order.erase(order.begin());
  } else {
    order.push_back(agenda.home());
  }
  return order;
}

}  // namespace

std::vector<Stop> QuickFreeOrder(const Agenda& agenda, const EngineTask& task, Monitor& monitor) {
  const Matrix matrix(TourSize(agenda), [&](Stop tail, Stop head) {
    if (tail == head) return Matrix::kMissing;
    if (head == agenda.start() && agenda.home() != kNoNode) head = agenda.home();
    const Cost cost = std::min({agenda.cost(tail, head), agenda.cost(tail, agenda.mate(head)),
                                agenda.cost(agenda.mate(tail), head),
                                agenda.cost(agenda.mate(tail), agenda.mate(head))});
    return cost == agenda.missing() ? Matrix::kMissing : cost;
  });
  if (matrix.size() < kFewestForHeadStart || !agenda.is_dense() || !matrix.IsMapLike()) return {};
  Monitor part(&monitor, Monitor::Listeners());
  HeadStart(matrix, task, part).Search();
  return part.has_tour() ? OrderOfTour(agenda, part.best_tour()) : std::vector<Stop>();
}

FreeTours::FreeTours(const Agenda& agenda, const Graph& legs, std::span<const Stop> order)
    : agenda_(agenda) {
  std::vector<Node> tails, heads;
  tails.reserve(legs.arc_count());
  heads.reserve(legs.arc_count());
  for (Visit visit = 0; visit < legs.node_count(); ++visit) {
    tails.insert(tails.end(), legs.OutArcs(visit).size(), NodeOf(agenda, agenda.stop_of(visit)));
  }
  for (const Visit visit : legs.heads()) heads.push_back(NodeOf(agenda, agenda.stop_of(visit)));
  graph_ = Graph(TourSize(agenda), tails, heads, legs.costs());
  if (order.size() < agenda.stop_count()) return;
  best_tour_.assign(order.begin(), order.end());
  if (agenda.home() == kNoNode) {
    best_tour_.push_back(agenda.gate());
  } else {
    best_tour_.pop_back();
  }
  best_cost_ = graph_.TourCost(best_tour_);
}

std::vector<Stop> FreeTours::BestOrder() const { return OrderOfTour(agenda_, best_tour_); }

void FreeTours::Search(const EngineTask& task, Monitor& monitor,
                       absl::FunctionRef<bool(std::span<const Stop>, Cost)> on_order,
                       absl::FunctionRef<void(Cost)> on_bound) {
  if (graph_.node_count() < 2) return;
  Monitor::Listeners listeners;
  listeners.on_each_tour = [&](Monitor& part) {
    if (part.best_cost() >= best_cost_) return;
    best_tour_ = part.best_tour();
    best_cost_ = part.best_cost();
    if (!on_order(BestOrder(), best_cost_)) part.Stop(StopReason::kNoMove);
  };
  listeners.on_each_bound = [&](const Monitor& part) { on_bound(part.bound()); };
  Monitor part(&monitor, std::move(listeners));
  part.OfferTour(best_tour_, best_cost_);
  RunEngine(graph_, task, part);
}

}  // namespace arctour::rules
