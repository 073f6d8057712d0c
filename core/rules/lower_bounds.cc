#include "core/rules/lower_bounds.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/graph/matching.h"
#include "core/matrix/matrix.h"

namespace arctour::rules {
namespace {

struct ArcList {
  // Adds each leg, between the nodes that stand for its visits.
  void AddLegs(const Graph& legs, absl::FunctionRef<Node(Visit)> tail_of,
               absl::FunctionRef<Node(Visit)> head_of) {
    std::vector<Node> as_head(legs.node_count());
    for (Visit visit = 0; visit < legs.node_count(); ++visit) as_head[visit] = head_of(visit);
    for (Visit visit = 0; visit < legs.node_count(); ++visit) {
      const Node tail = tail_of(visit);
      for (const Arc arc : legs.OutArcs(visit)) Add(tail, as_head[legs.head(arc)], legs.cost(arc));
    }
  }
  void Add(Node tail, Node head, Cost cost) {
    tails.push_back(tail);
    heads.push_back(head);
    costs.push_back(cost);
  }

  std::vector<Node> tails, heads;
  std::vector<Cost> costs;
};

}  // namespace

std::optional<Excesses> Assign(const Agenda& agenda, const Graph& legs, StopCheck stop) {
  // A graph has no loops, so a stop that may be skipped is left by a node of its own.
  std::vector<Node> exits(agenda.gate() + 1);
  Node count = exits.size();
  for (Stop each = 0; each < exits.size(); ++each)
    exits[each] = agenda.is_required(each) ? each : count++;
  const auto exit_of = [&](Visit visit) { return exits[agenda.stop_of(visit)]; };
  const Graph graph = [&] {
    ArcList arcs;
    arcs.AddLegs(legs, exit_of, [&](Visit visit) { return agenda.stop_of(visit); });
    for (Stop each = 0; each < agenda.stop_count(); ++each) {
      if (agenda.is_required(each)) continue;
      arcs.Add(each, exits[each], 0);
      arcs.Add(exits[each], each, agenda.skip_cost(each));
    }
    return Graph(count, arcs.tails, arcs.heads, arcs.costs);
  }();
  const std::optional<Matching> matching = MaximumMatching(graph, stop);
  if (!matching || std::ranges::count(matching->head_of, kNoNode) > 0) return std::nullopt;
  const std::optional<Relaxation> relaxation = Relax(graph, {}, stop);
  if (!relaxation) return std::nullopt;

  Excesses excesses = {relaxation->scale, relaxation->fine_bound, {}, {}, {}};
  excesses.of_legs.reserve(legs.arc_count());
  for (Visit visit = 0; visit < agenda.visit_count(); ++visit) {
    for (const Arc leg : legs.OutArcs(visit)) {
      const Arc arc = graph.Find(exit_of(visit), agenda.stop_of(legs.head(leg)));
      excesses.of_legs.push_back(relaxation->reduced[arc] +
                                 relaxation->scale * (legs.cost(leg) - graph.cost(arc)));
    }
    const double price = relaxation->prices.heads[agenda.stop_of(visit)];
    excesses.head_prices.push_back(std::llround(std::min<double>(price, agenda.missing())));
  }
  for (Stop each = 0; each < agenda.stop_count(); ++each) {
    excesses.of_skips.push_back(agenda.is_required(each)
                                    ? kInfiniteCost
                                    : relaxation->reduced[graph.Find(exits[each], each)]);
  }
  return excesses;
}

FreeTours::FreeTours(const Agenda& agenda, const Graph& legs) : agenda_(agenda) {
  const auto node_of = [&](Visit visit) { return NodeOf(agenda.stop_of(visit)); };
  ArcList arcs;
  arcs.AddLegs(legs, node_of, node_of);
  graph_ = Graph(std::min(agenda.home(), agenda.gate() + 1), arcs.tails, arcs.heads, arcs.costs);
}

void FreeTours::Offer(std::span<const Stop> order) {
  if (order.size() < agenda_.stop_count() || graph_.node_count() < 2) return;
  const Cost cost = graph_.TourCost(TourOf(order));
  if (cost >= best_cost_) return;
  best_cost_ = cost;
  best_order_.assign(order.begin(), order.end());
}

bool FreeTours::can_start() const { return !best_order_.empty(); }

void FreeTours::Search(const EngineTask& task, Monitor& monitor,
                       absl::FunctionRef<bool(std::span<const Stop>, Cost)> on_order,
                       absl::FunctionRef<void(Cost)> on_bound) {
  Monitor::Listeners listeners;
  listeners.on_each_tour = [&](Monitor& part) {
    if (part.best_cost() >= best_cost_) return;
    best_order_ = OrderOf(part.best_tour());
    best_cost_ = part.best_cost();
    if (!on_order(best_order_, best_cost_)) part.Stop(StopReason::kNoMove);
  };
  listeners.on_each_bound = [&](const Monitor& part) { on_bound(part.bound()); };
  Monitor part(&monitor, std::move(listeners));
  part.OfferTour(TourOf(best_order_), best_cost_);
  RunEngine(graph_, task, part);
}

Node FreeTours::NodeOf(Stop stop) const { return stop < agenda_.home() ? stop : agenda_.start(); }

std::vector<Node> FreeTours::TourOf(std::span<const Stop> order) const {
  std::vector<Node> tour(order.begin(), order.end());
  agenda_.home() == kNoNode ? tour.push_back(agenda_.gate()) : tour.pop_back();
  return tour;
}

std::vector<Stop> FreeTours::OrderOf(std::span<const Node> tour) const {
  std::vector<Stop> order(tour.size());
  const auto first = std::ranges::find(tour, NodeOf(agenda_.gate()));
  std::ranges::rotate_copy(tour, first, order.begin());
  agenda_.home() == kNoNode ? void(order.erase(order.begin())) : order.push_back(agenda_.home());
  return order;
}

}  // namespace arctour::rules
