#include "core/rules/tour_nodes.h"

#include <algorithm>
#include <numeric>
#include <ranges>
#include <utility>

namespace arctour::rules {
namespace {

// No toll starts above this share of an average leg. A tour seldom gains as much by two turns at
// one stop, however far it is to the next place to turn.
constexpr double kHighestToll = 0.75;

}  // namespace

TourNodes::TourNodes(const Agenda& agenda, Cost route_cost, std::vector<PassedStop> passed)
    : agenda_(agenda), passed_(std::move(passed)), stop_tolls_(agenda.gate() + 1) {
  const Cost mean_leg = route_cost / static_cast<Cost>(agenda.stop_count() - passed_.size());
  const Cost highest = std::min(static_cast<Cost>(kHighestToll * mean_leg), agenda.dearest_units());
  for (Visit second = agenda.gate() + 1; second < agenda.visit_count(); ++second) {
    const Stop stop = agenda.stop_of(second);
    if (stop == agenda.start() || stop == agenda.end()) continue;
    // A tour pays two tolls, which come to the cost of one turn.
    const Cost both_turns = agenda.cost_of_turning(stop) + agenda.cost_of_turning(second);
    stop_tolls_[stop] = 1 + std::min(both_turns / 4, highest);
  }
  Number();
}

void TourNodes::Number() {
  std::vector<bool> is_passed(agenda_.gate());
  for (const PassedStop& passed : passed_) is_passed[passed.stop] = true;
  node_of_.assign(agenda_.visit_count(), kNoNode);
  visits_.clear();
  tolls_.clear();
  const auto add = [&](Visit visit) {
    node_of_[visit] = size();
    visits_.push_back(visit);
    tolls_.push_back(stop_tolls_[agenda_.stop_of(visit)]);
  };
  for (Stop stop = 0; stop < std::min(agenda_.home(), agenda_.gate()); ++stop) {
    if (!is_passed[stop]) add(stop);
  }
  const bool closed = agenda_.home() != kNoNode;
  if (closed) node_of_[agenda_.home()] = node_of_[agenda_.gate()] = Entry(agenda_.start());
  for (Visit second = agenda_.gate() + 1; second < agenda_.visit_count(); ++second) {
    const Stop stop = agenda_.stop_of(second);
    node_of_[second] = node_of_[stop];
    if (Has(stop) && stop_tolls_[stop] > 0) add(second);
  }
  if (!closed) add(agenda_.gate());
}

Cost TourNodes::AllTolls() const { return std::accumulate(tolls_.begin(), tolls_.end(), Cost{0}); }

bool TourNodes::Tighten(std::span<const Node> tour) {
  bool changed = false;
  for (std::size_t i = 0; i < tour.size(); ++i) {
    const Node partner = Partner(tour[i]);
    const bool apart = partner > tour[i] && tour[(i + 1) % tour.size()] != partner &&
                       tour[(i + tour.size() - 1) % tour.size()] != partner;
    if (!apart || tolls_[partner] > agenda_.dearest_units()) continue;
    stop_tolls_[agenda_.stop_of(visits_[partner])] *= 2;
    changed = true;
  }
  GrowingRoute route = RouteOf(tour);
  std::vector<PassedStop> still;
  for (const PassedStop& passed : std::views::reverse(passed_)) {
    if (route.Insert(passed.stop, passed.beside) <= 0) still.push_back(passed);
  }
  changed |= still.size() < passed_.size();
  passed_.assign(still.rbegin(), still.rend());
  Number();
  return changed;
}

std::optional<Graph> TourNodes::GraphOf(LegsOut legs_out, Node count, StopCheck stop) const {
  std::vector<Arc> first = {0};
  std::vector<Node> heads;
  std::vector<Cost> costs, by_visit, by_node;
  heads.reserve(std::size_t{count} * count);
  costs.reserve(heads.capacity());
  for (Node tail = 0; tail < count; ++tail) {
    if (stop()) return std::nullopt;
    by_node.assign(size(), kInfiniteCost);
    const auto take_legs = [&](Visit from) {
      by_visit.assign(agenda_.visit_count(), kInfiniteCost);
      legs_out(from, by_visit);
      for (Visit to = 0; to < by_visit.size(); ++to) {
        if (Has(to)) by_node[Entry(to)] = std::min(by_node[Entry(to)], by_visit[to]);
      }
    };
    const Visit own = visits_[tail], mate = agenda_.mate(own);
    take_legs(mate);
    const Node partner = Partner(tail);
    if (mate != own && partner == tail) take_legs(own);
    for (Node head = 0; head < count; ++head) {
      if (head == tail || (head != partner && by_node[head] == kInfiniteCost)) continue;
      heads.push_back(head);
      costs.push_back(head == partner ? 0 : tolls_[tail] + by_node[head] + tolls_[head]);
    }
    first.push_back(heads.size());
  }
  return Graph(std::move(first), std::move(heads), std::move(costs));
}

// No such nodes merge. A coarse level would keep one of a stop's two, at which every route turns.
EngineTask TourNodes::Suited(EngineTask task) const {
  Parts& parts = task.parts;
  if (AllTolls() > 0) parts.twins = parts.streets = parts.stems = parts.levels = false;
  return task;
}

std::vector<Node> TourNodes::TourOf(std::span<const Visit> visits) const {
  std::vector<Node> tour;
  if (agenda_.home() == kNoNode) tour.push_back(Entry(agenda_.gate()));
  for (const Visit visit : visits) {
    if (agenda_.stop_of(visit) == agenda_.home() || !Has(visit)) continue;
    tour.push_back(Entry(visit));
    if (const Node exit = Partner(tour.back()); exit != tour.back()) tour.push_back(exit);
  }
  return tour;
}

GrowingRoute TourNodes::RouteOf(std::span<const Node> tour) const {
  const std::size_t first = std::ranges::find(tour, Entry(agenda_.gate())) - tour.begin();
  GrowingRoute route(agenda_);
  for (std::size_t i = first; i < first + tour.size(); ++i) {
    const Visit visit = visits_[tour[i % tour.size()]];
    if (!route.Serves(agenda_.stop_of(visit))) route.Append(visit);
  }
  if (agenda_.home() != kNoNode) route.Append(agenda_.home());
  return route;
}

std::vector<Stop> TourNodes::OrderOf(std::span<const Node> tour) const {
  GrowingRoute route = RouteOf(tour);
  for (const PassedStop& passed : std::views::reverse(passed_))
    route.Insert(passed.stop, passed.beside);
  return route.Order();
}

}  // namespace arctour::rules
