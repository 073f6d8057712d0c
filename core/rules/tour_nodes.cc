#include "core/rules/tour_nodes.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace arctour::rules {
namespace {

// No toll starts above this share of an average leg. A tour seldom gains as much by two turns at
// one stop, however far it is to the next place to turn.
constexpr double kHighestToll = 0.75;

}  // namespace

TourNodes::TourNodes(const Agenda& agenda, Cost route_cost, std::span<const Stop> leaders)
    : agenda_(agenda), node_of_(agenda.visit_count(), kNoNode) {
  const auto add = [&](Visit visit) {
    node_of_[visit] = size();
    visits_.push_back(visit);
  };
  for (Stop stop = 0; stop < std::min(agenda.home(), agenda.gate()); ++stop) {
    const Stop leader = leaders.empty() ? stop : leaders[stop];
    if (leader == stop) add(stop);
    members_.resize(size());
    members_[node_of_[leader]].push_back(stop);
  }
  const bool closed = agenda.home() != kNoNode;
  if (closed) node_of_[agenda.home()] = node_of_[agenda.gate()] = Entry(agenda.start());
  const Cost highest =
      std::min(static_cast<Cost>(kHighestToll * route_cost / size()), agenda.dearest_units());
  tolls_.resize(size());
  for (Visit second = agenda.gate() + 1; second < agenda.visit_count(); ++second) {
    const Stop stop = agenda.stop_of(second);
    if (stop == agenda.start() || stop == agenda.end() || !Has(stop)) {
      node_of_[second] = node_of_[stop];
      continue;
    }
    add(second);
    // A tour pays two tolls, which come to the cost of one turn.
    const Cost both_turns = agenda.CostOfTurning(stop) + agenda.CostOfTurning(second);
    tolls_.push_back(tolls_[Entry(stop)] = 1 + std::min(both_turns / 4, highest));
  }
  if (!closed) add(agenda.gate());
  tolls_.resize(size());
}

Cost TourNodes::AllTolls() const { return std::accumulate(tolls_.begin(), tolls_.end(), Cost{0}); }

bool TourNodes::RaiseTolls(std::span<const Node> tour) {
  std::vector<bool> together(size());
  for (Node last = tour.back(); const Node node : tour) {
    if (Partner(node) == last) together[node] = together[last] = true;
    last = node;
  }
  bool raised = false;
  for (Node node = 0; node < size(); ++node) {
    if (together[node] || tolls_[node] == 0 || tolls_[node] > agenda_.dearest_units()) continue;
    tolls_[node] *= 2;
    raised = true;
  }
  return raised;
}

Graph TourNodes::GraphOf(const Graph& legs) const {
  std::vector<Node> tails, heads;
  std::vector<Cost> costs;
  tails.reserve(legs.arc_count() + size());
  heads.reserve(tails.capacity());
  costs.reserve(tails.capacity());
  const auto add = [&](Node tail, Node head, Cost cost) {
    tails.push_back(tail);
    heads.push_back(head);
    costs.push_back(cost);
  };
  for (Visit from = 0; from < legs.node_count(); ++from) {
    for (const Arc leg : legs.OutArcs(from)) {
      const Node tail = Exit(from), head = Entry(legs.head(leg));
      add(tail, head, tolls_[tail] + legs.cost(leg) + tolls_[head]);
    }
  }
  for (Node node = 0; node < size(); ++node) add(node, Partner(node), 0);
  return {size(), tails, heads, costs};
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
    if (Exit(visit) != Entry(visit)) tour.push_back(Exit(visit));
  }
  return tour;
}

std::vector<Stop> TourNodes::OrderOf(std::span<const Node> tour) const {
  const std::size_t first = std::ranges::find(tour, Entry(agenda_.gate())) - tour.begin();
  std::vector<Stop> order;
  std::vector<bool> served(members_.size());
  for (std::size_t i = first; i < first + tour.size(); ++i) {
    const Node own = tour[i % tour.size()], node = std::min(own, Partner(own));
    if (node >= members_.size() || served[node]) continue;
    served[node] = true;
    order.insert(order.end(), members_[node].begin(), members_[node].end());
  }
  if (agenda_.home() != kNoNode) order.push_back(agenda_.home());
  return order;
}

}  // namespace arctour::rules
