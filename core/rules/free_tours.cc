#include "core/rules/free_tours.h"

#include <algorithm>
#include <utility>

#include "core/engine/head_start.h"
#include "core/matrix/matrix.h"

namespace arctour::rules {
namespace {

// Fewer stops need no head start.
constexpr Node kFewestForHeadStart = 12;
// On more nodes, a round of the engine would hold up the tabu search for seconds.
constexpr Node kMostHeadingNodes = 1000;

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

// The node between the two visits of a stop. With the count of visits, it gives the count of nodes.
Node MiddleOf(const Agenda& agenda, Visit second_visit) {
  return agenda.visit_count() + second_visit - (agenda.gate() + 1);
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
  HeadStart head_start(matrix, task, part);
  head_start.Search();
  head_start.Founders(kFirstPool);  // For the tours that it offers.
  return part.has_tour() ? OrderOfTour(agenda, part.best_tour()) : std::vector<Stop>();
}

bool FreeTours::SeesHeadings(const Agenda& agenda) {
  return agenda.has_headings() && MiddleOf(agenda, agenda.visit_count()) <= kMostHeadingNodes;
}

FreeTours::FreeTours(const Graph& legs, const Plan& plan) : agenda_(plan.agenda()) {
  SeesHeadings(agenda_) ? JoinHeadings(legs, plan) : MergeHeadings(legs, plan);
  if (plan.last() > agenda_.stop_count()) best_cost_ = graph_.TourCost(best_tour_);
}

void FreeTours::MergeHeadings(const Graph& legs, const Plan& plan) {
  std::vector<Node> tails, heads;
  tails.reserve(legs.arc_count());
  heads.reserve(legs.arc_count());
  for (Visit visit = 0; visit < legs.node_count(); ++visit) {
    tails.insert(tails.end(), legs.OutArcs(visit).size(), NodeOf(agenda_, agenda_.stop_of(visit)));
  }
  for (const Visit visit : legs.heads()) heads.push_back(NodeOf(agenda_, agenda_.stop_of(visit)));
  graph_ = Graph(TourSize(agenda_), tails, heads, legs.costs());
  best_tour_ = plan.Order();
  if (agenda_.home() == kNoNode) {
    best_tour_.push_back(agenda_.gate());
  } else {
    std::erase(best_tour_, agenda_.home());
  }
}

void FreeTours::JoinHeadings(const Graph& legs, const Plan& plan) {
  std::vector<Node> tails, heads(legs.heads().begin(), legs.heads().end());
  std::vector<Cost> costs(legs.costs().begin(), legs.costs().end());
  for (Visit visit = 0; visit < legs.node_count(); ++visit) {
    tails.insert(tails.end(), legs.OutArcs(visit).size(), agenda_.mate(visit));
  }
  for (Visit second = agenda_.gate() + 1; second < agenda_.visit_count(); ++second) {
    const Node first = agenda_.mate(second), middle = MiddleOf(agenda_, second);
    tails.insert(tails.end(), {first, middle, second, middle});
    heads.insert(heads.end(), {middle, first, middle, second});
  }
  costs.resize(tails.size());
  graph_ = Graph(MiddleOf(agenda_, agenda_.visit_count()), tails, heads, costs);
  for (Position position = 0; position < plan.last(); ++position) {
    const Visit visit = plan.at(position), mate = agenda_.mate(visit);
    best_tour_.push_back(visit);
    if (mate != visit)
      best_tour_.insert(best_tour_.end(), {MiddleOf(agenda_, std::max(visit, mate)), mate});
  }
}

std::vector<Stop> FreeTours::BestOrder() const {
  if (!SeesHeadings(agenda_)) return OrderOfTour(agenda_, best_tour_);
  std::vector<Stop> order(best_tour_.size());
  std::ranges::rotate_copy(best_tour_, std::ranges::find(best_tour_, agenda_.gate()),
                           order.begin());
  std::erase_if(order, [&](Node node) { return node >= agenda_.gate(); });
  return order;
}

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
  if (has_tour()) part.OfferTour(best_tour_, best_cost_);
  RunEngine(graph_, task, part);
}

}  // namespace arctour::rules
