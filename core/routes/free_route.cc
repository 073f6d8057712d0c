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

using rules::Schedule;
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

absl::StatusOr<std::optional<NoTour>> SearchNodes(const TourNodes& nodes, const FreeTask& task,
                                                  std::span<const Node> tour, Monitor& monitor) {
  Ends ends = task.ends;
  ends.place_count = nodes.size() - (ends.open ? 1 : 0);
  if (ends.start) ends.start = nodes.Entry(*ends.start);
  if (ends.end) ends.end = nodes.Entry(*ends.end);
  Graph legs = LegsBetween(nodes, ends.place_count, task.table, task.agenda);
  const bool textbook = task.options.algorithm != Algorithm::kAuto;
  const bool open_ended = !textbook && !task.engine.last_pool;
  if (const std::optional<Matrix> matrix = open_ended ? AsLargeMatrix(legs) : std::nullopt) {
    if (!tour.empty()) monitor.OfferTour(tour, ends.TourMatrix(*matrix).TourCost(tour));
    const absl::Status status = SearchLargeMatrix(*matrix, ends, task.options, monitor);
    if (!status.ok()) return status;
    return std::nullopt;
  }
  if (ends.open) legs = ends.WithGate(legs, nodes.tolls());
  if (!tour.empty()) monitor.OfferTour(tour, legs.TourCost(tour));
  if (textbook) return RunAlgorithm(legs, Arcs::kAll, task.options, monitor);
  return RunEngine(legs, nodes.Suited(task.engine), monitor);
}

}  // namespace

absl::StatusOr<std::optional<NoTour>> SearchFreely(FreeTask task, std::span<const Stop> warm_start,
                                                   Monitor& monitor, rules::OfferOrder offer) {
  const rules::Agenda& agenda = task.agenda;
  if (!agenda.binds() && !agenda.has_headings() && !agenda.has_skips()) {
    return SearchNodes(TourNodes(agenda, 0), task, {}, monitor);
  }
  Schedule best = {.visits = {}, .cost = kInfiniteCost};  // Of those that skip nothing.
  const auto try_order = [&](std::span<const Stop> order, Cost /*cost*/) {
    Schedule schedule = rules::BestSchedule(agenda, order);
    // The engine soon learns to do without a missing leg.
    if (schedule.fault != Schedule::Fault::kNone) return schedule.fault == Schedule::Fault::kNoLeg;
    offer(order, schedule.cost);
    if (schedule.cost < best.cost) best = std::move(schedule);
    return true;
  };
  if (warm_start.size() == agenda.stop_count()) try_order(warm_start, 0);
  const auto stop = [&] { return monitor.ShouldStop(); };
  const std::vector<Stop> first = InsertedOrder(agenda, stop);
  if (first.empty() || !try_order(first, 0) || best.visits.empty()) return std::nullopt;
  const Cost saved = MostSavedBySkips(agenda, stop);
  if (saved > best.cost / kWorthSkipping) return std::nullopt;
  if (saved > 0) task.engine.last_pool = kSecondPool;

  TourNodes nodes(agenda, best.cost, FindPassedStops(agenda, stop));
  absl::Status status;
  const auto on_bound = [&](Cost bound) { monitor.RaiseBound(bound - saved); };
  SearchTours(nodes, monitor, try_order, on_bound, [&](Monitor& part) {
    status = SearchNodes(nodes, task, nodes.TourOf(best.visits), part).status();
  });
  if (!status.ok()) return status;
  return std::nullopt;
}

}  // namespace arctour
