#include "core/rules/free_tours.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/matrix/levels.h"
#include "core/matrix/matrix.h"
#include "core/rules/growing_route.h"
#include "core/rules/schedule.h"

namespace arctour::rules {
namespace {

// Fewer stops do not show how they lie.
constexpr Node kFewestForAMap = 12;
// Nodes are tightened once a tour's gap is at most this many times what its route costs more.
// Sooner would restart the search for tours that are about to be bettered anyway.
constexpr Cost kGapPerShortfall = 4;

// Its nodes are the stops and the gate; but in a closed route, home and the gate are the start.
// Each leg takes its cheapest headings.
Matrix StopMatrix(const Agenda& agenda) {
  const auto leg = [&agenda](Stop tail, Stop head) {
    if (head == agenda.start() && agenda.home() != kNoNode) head = agenda.home();
    const Cost cost = std::min({agenda.cost(tail, head), agenda.cost(tail, agenda.mate(head)),
                                agenda.cost(agenda.mate(tail), head),
                                agenda.cost(agenda.mate(tail), agenda.mate(head))});
    return cost == agenda.missing() ? Matrix::kMissing : cost;
  };
  return {std::min(agenda.home(), agenda.gate() + 1), leg};
}

}  // namespace

std::vector<Stop> InsertedOrder(const Agenda& agenda, StopCheck stop) {
  const std::optional<Levels> levels = Levels::Of(StopMatrix(agenda), stop);
  if (!levels) return {};
  GrowingRoute route(agenda);
  for (const Stop end : {agenda.start(), agenda.end()}) {
    if (end != kNoNode && !route.Serves(end)) route.Append(end);
  }
  for (const Stop farthest : levels->ranking()) {
    if (stop()) return {};
    if (!route.Serves(farthest)) route.Insert(farthest);
  }
  return route.Order();
}

bool LiesOnAMap(const Agenda& agenda) {
  const Matrix matrix = StopMatrix(agenda);
  return matrix.size() >= kFewestForAMap && matrix.IsMapLike();
}

void SearchTours(TourNodes& nodes, Monitor& whole, OnOrder on_order, OnBound on_bound,
                 absl::FunctionRef<void(Monitor&)> search) {
  const Agenda& agenda = nodes.agenda();
  while (!whole.ShouldStop()) {
    bool loose = false;
    const Cost tolls = nodes.AllTolls();
    Cost shortfall = 0;  // What the best tour's route costs more than the tour tells.
    const auto stop_if_loose = [&](Monitor& part) {
      const Cost gap = part.best_cost() - part.bound();
      if (shortfall <= 0 || shortfall < gap / kGapPerShortfall) return;
      shortfall = 0;
      loose = loose || TourNodes(nodes).Tighten(part.best_tour());
      if (loose) part.Stop(StopReason::kNoMove);
    };
    Monitor::Listeners listeners;
    listeners.on_each_tour = [&](Monitor& part) {
      const std::vector<Stop> order = nodes.OrderOf(part.best_tour());
      const Cost told = part.best_cost() - tolls;
      const std::vector<Visit> visits = CheapestVisits(agenda, order);
      const bool go_on = on_order(order, visits, told);
      shortfall = go_on ? CostOfLegs(agenda, visits) - told : 0;
      go_on ? stop_if_loose(part) : part.Stop(StopReason::kNoMove);
    };
    listeners.on_each_bound = [&](Monitor& part) {
      on_bound(part.bound() - tolls);
      stop_if_loose(part);
    };
    Monitor part(&whole, std::move(listeners));
    search(part);
    if (!loose) return;
    nodes.Tighten(part.best_tour());
  }
}

FreeTours::FreeTours(const Graph& legs, const Plan& plan)
    : legs_(legs), nodes_(plan.agenda(), plan.cost()) {
  if (plan.last() <= plan.agenda().stop_count()) return;
  std::vector<Visit> visits;
  for (Position position = 0; position < plan.last(); ++position) {
    if (legs.Find(plan.at(position), plan.at(position + 1)) == kNoArc) return;
    if (position > 0) visits.push_back(plan.at(position));
  }
  best_tour_ = nodes_.TourOf(visits);
  best_cost_ = plan.cost();
}

void FreeTours::Search(const EngineTask& task, Monitor& monitor, OnOrder on_order,
                       OnBound on_bound) {
  if (nodes_.size() < 2) return;
  const auto legs_out = [&](Visit from, std::span<Cost> costs) {
    for (const Arc leg : legs_.OutArcs(from)) costs[legs_.head(leg)] = legs_.cost(leg);
  };
  SearchTours(nodes_, monitor, on_order, on_bound, [&](Monitor& part) {
    const auto graph = nodes_.GraphOf(legs_out, nodes_.size(), [&] { return part.ShouldStop(); });
    if (!graph) return;
    if (has_tour()) part.OfferTour(best_tour_, graph->TourCost(best_tour_));
    RunEngine(*graph, nodes_.Suited(task), part);
    best_tour_ = part.best_tour();
    best_cost_ = part.best_cost() - nodes_.AllTolls();
  });
}

}  // namespace arctour::rules
