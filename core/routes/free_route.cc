#include "core/routes/free_route.h"

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "core/routes/algorithm.h"
#include "core/routes/large_matrix.h"
#include "core/rules/free_tours.h"
#include "core/rules/passed_stops.h"
#include "core/rules/schedule.h"
#include "core/rules/skip_savings.h"
#include "core/rules/tour_nodes.h"

namespace arctour {
namespace {

using Fault = rules::Schedule::Fault;
using rules::Stop;
using rules::TourNodes;
using rules::Visit;

// Where skips could save more than one part in this many, the search under rules starts at once.
// Where they could save less, it starts after two rounds of the engine.
constexpr Cost kWorthSkipping = 5;
// Before the last, an order is told of only if it gains one part in this many.
constexpr Cost kWorthTelling = 200;

// Whether one stop opens only after another has closed.
bool WindowsSetAnOrder(const rules::Agenda& agenda) {
  rules::Window all;
  for (Stop stop = 0; stop < agenda.stop_count(); ++stop) {
    if (stop == agenda.start() || stop == agenda.end()) continue;
    all.earliest = std::max(all.earliest, agenda.window(stop).earliest);
    all.latest = std::min(all.latest, agenda.window(stop).latest);
  }
  return all.earliest > all.latest;
}

}  // namespace

absl::StatusOr<std::optional<NoTour>> FreeRoute::SearchAll() {
  return SearchNodes(TourNodes(agenda_, 0), task_.engine, {}, monitor_);
}

void FreeRoute::SearchWhileObeyed(std::span<const Stop> warm_start) {
  if (WindowsSetAnOrder(agenda_) && !agenda_.has_few_windows()) return;
  const auto stop = [&] { return monitor_.ShouldStop(); };
  const std::vector<Stop> first = InsertedOrder(agenda_, stop);
  if (first.empty()) return;
  Remember(CheapestVisits(agenda_, first));
  if (warm_start.size() == agenda_.stop_count()) Remember(CheapestVisits(agenda_, warm_start));
  saved_ = MostSavedBySkips(agenda_, stop);
  if (saved_ > best_cost_ / kWorthSkipping || Offer(first) != Fault::kNone) return;
  Search(saved_ > 0 ? std::optional(kSecondPool) : std::nullopt, [](Fault fault) {
    // The engine soon learns to do without a missing leg.
    return fault == Fault::kNone || fault == Fault::kNoLeg;
  });
}

void FreeRoute::FindOrders(rules::HearOrder hear) {
  if (best_.empty() || !LiesOnAMap(agenda_)) return;
  Cost told = kInfiniteCost;
  const auto tell_if_below = [&](Cost cost) {
    if (best_cost_ >= cost || monitor_.ShouldStop()) return;
    told = best_cost_;
    std::vector<Stop> order = best_;
    for (Stop& stop : order) stop = agenda_.stop_of(stop);
    hear(order);
  };
  tell_if_below(told);
  Search(kFirstPool, [&](Fault /*fault*/) {
    tell_if_below(told - told / kWorthTelling);
    return true;
  });
  tell_if_below(told);
}

void FreeRoute::Remember(std::span<const Visit> visits) {
  const Cost cost = CostOfLegs(agenda_, visits);
  if (cost < std::min(best_cost_, agenda_.missing())) {
    best_.assign(visits.begin(), visits.end());
    best_cost_ = cost;
  }
}

Fault FreeRoute::Offer(std::span<const Stop> order) {
  const rules::Schedule schedule = BestSchedule(agenda_, order);
  if (schedule.fault == Fault::kNone) task_.offer(order, schedule.cost);
  return schedule.fault;
}

void FreeRoute::Search(std::optional<std::size_t> last_pool, absl::FunctionRef<bool(Fault)> go_on) {
  EngineTask engine = task_.engine;
  engine.last_pool = last_pool;
  const auto stop = [&] { return monitor_.ShouldStop(); };
  TourNodes& nodes =
      nodes_ ? *nodes_ : nodes_.emplace(agenda_, best_cost_, FindPassedStops(agenda_, stop));
  const auto on_order = [&](std::span<const Stop> order, std::span<const Visit> visits,
                            Cost /*cost*/) {
    Remember(visits);
    return go_on(Offer(order));
  };
  const auto on_bound = [&](Cost bound) { monitor_.RaiseBound(bound - saved_); };
  SearchTours(nodes, monitor_, on_order, on_bound, [&](Monitor& part) {
    // Only a textbook algorithm can fail.
    SearchNodes(nodes, engine, nodes.TourOf(best_), part).IgnoreError();
  });
}

absl::StatusOr<std::optional<NoTour>> FreeRoute::SearchNodes(const TourNodes& nodes,
                                                             const EngineTask& engine,
                                                             std::span<const Node> tour,
                                                             Monitor& monitor) const {
  const auto legs_out = std::bind_front(&FreeRoute::LegsOut, this);
  const auto stop = [&] { return monitor.ShouldStop(); };
  const bool textbook = task_.options.algorithm != Algorithm::kAuto;
  Ends ends = task_.ends;
  ends.place_count = nodes.size() - (ends.open ? 1 : 0);
  if (ends.start) ends.start = nodes.Entry(*ends.start);
  if (ends.end) ends.end = nodes.Entry(*ends.end);
  // The search of a shortlist has no last pool. It spares a free end its toll, which only lowers
  // the bound.
  if (ends.place_count > kSmallMatrix && !textbook && !engine.last_pool) {
    const std::optional<Graph> legs = nodes.GraphOf(legs_out, ends.place_count, stop);
    if (const std::optional<Matrix> matrix = legs ? AsLargeMatrix(*legs) : std::nullopt) {
      if (!tour.empty()) monitor.OfferTour(tour, ends.TourMatrix(*matrix).TourCost(tour));
      absl::Status status = SearchLargeMatrix(*matrix, ends, task_.options, monitor);
      if (!status.ok()) return status;
      return std::nullopt;
    }
  }
  const std::optional<Graph> legs = nodes.GraphOf(legs_out, nodes.size(), stop);
  if (!legs) return std::nullopt;
  if (!tour.empty()) monitor.OfferTour(tour, legs->TourCost(tour));
  if (textbook) return RunAlgorithm(*legs, Arcs::kAll, task_.options, monitor);
  return RunEngine(*legs, nodes.Suited(engine), monitor);
}

// Unlike the agenda, the table has the legs into the start and out of the end, by which the engine
// knows them as places on the map.
void FreeRoute::LegsOut(Visit from, std::span<Cost> costs) const {
  // Few legs lead to some headings, and a matrix with holes is slow. A dear leg in each hole leaves
  // every bound true.
  const Cost hole = agenda_.has_headings() ? 2 * agenda_.dearest_units() + 1 : kInfiniteCost;
  const CostScale scale = agenda_.cost_scale();
  const std::size_t row = agenda_.in_table(from) * task_.table.stop_of.size();
  for (Visit to = 0, gate = agenda_.gate(); to < costs.size(); ++to) {
    if (from != gate && to != gate) {
      const double cost = task_.table.costs[row + agenda_.in_table(to)];
      costs[to] = cost <= scale.dearest() ? scale.ToUnits(cost) : hole;
    } else if (agenda_.cost(from, to) == 0) {
      costs[to] = 0;
    }
  }
}

}  // namespace arctour
