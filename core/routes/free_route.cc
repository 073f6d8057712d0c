#include "core/routes/free_route.h"

#include <algorithm>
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

// The graph of the nodes but the gate. Unlike the agenda, the table has the legs into the start and
// out of the end, by which the engine knows them as places on the map.
Graph LegsBetween(const TourNodes& nodes, Node count, const LegTable& table,
                  const rules::Agenda& agenda) {
  const std::size_t width = table.stop_of.size();
  std::vector<std::pair<Node, Node>> entries;  // Each visit in the table, and its node.
  for (Visit visit = 0; visit < agenda.visit_count(); ++visit) {
    if (visit == agenda.gate() || agenda.stop_of(visit) == agenda.home() || !nodes.Has(visit))
      continue;
    entries.emplace_back(agenda.in_table(visit), nodes.Entry(visit));
  }
  // Few legs lead to some headings, and a matrix with holes is slow. A dear leg in each hole leaves
  // every bound true.
  const Cost no_leg = agenda.has_headings() ? 2 * agenda.dearest_units() + 1 : kInfiniteCost;
  const std::span<const Cost> tolls = nodes.tolls();
  std::vector<Cost> costs(std::size_t{count} * count, no_leg);
  for (const auto& [from, entry] : entries) {
    const Node tail = nodes.Partner(entry);
    const std::span<Cost> row = std::span(costs).subspan(std::size_t{tail} * count, count);
    for (const auto& [to, head] : entries) {
      const double cost = table.costs[from * width + to];
      if (cost > agenda.dearest()) continue;
      row[head] =
          std::min(row[head], tolls[tail] + agenda.cost_scale().ToUnits(cost) + tolls[head]);
    }
    row[entry] = 0;
    row[tail] = kInfiniteCost;
  }
  return Graph::OfTable(count, std::move(costs));
}

}  // namespace

absl::StatusOr<std::optional<NoTour>> FreeRoute::SearchAll() {
  return SearchNodes(TourNodes(agenda_, 0), task_.engine, {}, monitor_);
}

void FreeRoute::SearchWhileObeyed(std::span<const Stop> warm_start) {
  const auto stop = [&] { return monitor_.ShouldStop(); };
  if (warm_start.size() == agenda_.stop_count()) Try(warm_start);
  const std::vector<Stop> first = InsertedOrder(agenda_, stop);
  if (first.empty() || Try(first) != Fault::kNone) return;
  const Cost saved = MostSavedBySkips(agenda_, stop);
  if (saved > best_cost_ / kWorthSkipping) return;
  Search(saved > 0 ? std::optional(kSecondPool) : std::nullopt, true, saved);
}

std::vector<Stop> FreeRoute::QuickOrder() {
  if (best_.empty() || !LiesOnAMap(agenda_)) return {};
  Search(kFirstPool, false, MostSavedBySkips(agenda_, [&] { return monitor_.ShouldStop(); }));
  std::vector<Stop> order = best_;
  for (Stop& stop : order) stop = agenda_.stop_of(stop);
  return order;
}

Fault FreeRoute::Try(std::span<const Stop> order) {
  std::vector<Visit> visits = CheapestVisits(agenda_, order);
  Cost cost = 0;
  for (std::size_t i = 1; i < visits.size(); ++i) cost += agenda_.cost(visits[i - 1], visits[i]);
  if (cost < std::min(best_cost_, agenda_.missing())) {
    best_ = std::move(visits);
    best_cost_ = cost;
  }
  const rules::Schedule schedule = BestSchedule(agenda_, order);
  if (schedule.fault == Fault::kNone) task_.offer(order, schedule.cost);
  return schedule.fault;
}

void FreeRoute::Search(std::optional<std::size_t> last_pool, bool while_obeyed, Cost saved) {
  EngineTask engine = task_.engine;
  engine.last_pool = last_pool;
  TourNodes nodes(agenda_, best_cost_,
                  FindPassedStops(agenda_, [&] { return monitor_.ShouldStop(); }));
  const auto on_order = [&](std::span<const Stop> order, Cost /*cost*/) {
    // The engine soon learns to do without a missing leg.
    const Fault fault = Try(order);
    return fault == Fault::kNone || fault == Fault::kNoLeg || !while_obeyed;
  };
  const auto on_bound = [&](Cost bound) { monitor_.RaiseBound(bound - saved); };
  SearchTours(nodes, monitor_, on_order, on_bound, [&](Monitor& part) {
    // Only a textbook algorithm can fail.
    SearchNodes(nodes, engine, nodes.TourOf(best_), part).IgnoreError();
  });
}

absl::StatusOr<std::optional<NoTour>> FreeRoute::SearchNodes(const TourNodes& nodes,
                                                             const EngineTask& engine,
                                                             std::span<const Node> tour,
                                                             Monitor& monitor) const {
  Ends ends = task_.ends;
  ends.place_count = nodes.size() - (ends.open ? 1 : 0);
  if (ends.start) ends.start = nodes.Entry(*ends.start);
  if (ends.end) ends.end = nodes.Entry(*ends.end);
  Graph legs = LegsBetween(nodes, ends.place_count, task_.table, agenda_);
  const bool textbook = task_.options.algorithm != Algorithm::kAuto;
  // The search of a shortlist has no last pool.
  if (const auto matrix = textbook || engine.last_pool ? std::nullopt : AsLargeMatrix(legs)) {
    if (!tour.empty()) monitor.OfferTour(tour, ends.TourMatrix(*matrix).TourCost(tour));
    const absl::Status status = SearchLargeMatrix(*matrix, ends, task_.options, monitor);
    if (!status.ok()) return status;
    return std::nullopt;
  }
  if (ends.open) legs = ends.WithGate(legs, nodes.tolls());
  if (!tour.empty()) monitor.OfferTour(tour, legs.TourCost(tour));
  if (textbook) return RunAlgorithm(legs, Arcs::kAll, task_.options, monitor);
  return RunEngine(legs, nodes.Suited(engine), monitor);
}

}  // namespace arctour
