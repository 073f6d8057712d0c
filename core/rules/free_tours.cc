#include "core/rules/free_tours.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/matrix/levels.h"
#include "core/matrix/matrix.h"
#include "core/rules/growing_route.h"

namespace arctour::rules {
namespace {

// Fewer stops do not show how they lie.
constexpr Node kFewestForAMap = 12;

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
  for (bool again = true; again && !whole.ShouldStop();) {
    const Cost tolls = nodes.AllTolls();
    Monitor::Listeners listeners;
    listeners.on_each_tour = [&](Monitor& part) {
      if (!on_order(nodes.OrderOf(part.best_tour()), part.best_cost() - tolls)) {
        part.Stop(StopReason::kNoMove);
      }
    };
    listeners.on_each_bound = [&](const Monitor& part) { on_bound(part.bound() - tolls); };
    Monitor part(&whole, std::move(listeners));
    search(part);
    again = part.has_tour() && part.bound() >= part.best_cost() && nodes.Tighten(part.best_tour());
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
