#include "core/routes/driven_order.h"

#include <utility>

namespace arctour {
namespace {

class Drive {
 public:
  Drive(Node start, std::span<const Node> stops, const ScaledGraph& roads, Legs& legs)
      : roads_(roads),
        legs_(legs),
        waiting_(roads.graph.node_count()),
        looked_round_(roads.graph.node_count()),
        served_({start}),
        trail_({start}) {
    for (const Node node : stops) waiting_[node] = true;
    LookRound(start);
  }

  // Drives there from the last stop served, unless it has been served on the way.
  void To(Node stop) {
    if (!waiting_[stop]) return;
    trail_ = {served_.back()};
    const std::span<const Node> way = legs_.NodesOf(legs_.Between(served_.back(), stop));
    for (const Node node : std::vector(way.begin(), way.end())) {
      if (!waiting_[stop]) return;
      Pass(node);
      LookRound(node);
    }
  }

  std::vector<Node> served() && { return std::move(served_); }

 private:
  void Pass(Node node) {
    if (trail_.size() > 1 && trail_[trail_.size() - 2] == node) return trail_.pop_back();
    trail_.push_back(node);
    if (!waiting_[node]) return;
    waiting_[node] = false;
    served_.push_back(node);
    legs_.Keep(trail_);
    trail_ = {node};
  }

  // Passes every node that free roads lead to and back from, depth first, and returns.
  void LookRound(Node from) {
    if (looked_round_[from]) return;
    looked_round_[from] = true;
    const Graph& graph = roads_.graph;
    for (std::vector stack = {std::pair(from, graph.OutArcs(from).front())}; !stack.empty();) {
      const auto [node, arc] = stack.back();
      if (arc == *graph.OutArcs(node).end()) {
        stack.pop_back();
        if (!stack.empty()) Pass(stack.back().first);
        continue;
      }
      ++stack.back().second;
      const Node next = graph.head(arc);
      if (looked_round_[next] || !IsFree(arc) || !IsFree(graph.Find(next, node))) continue;
      looked_round_[next] = true;
      stack.emplace_back(next, graph.OutArcs(next).front());
      Pass(next);
    }
  }

  bool IsFree(Arc arc) const { return arc != kNoArc && roads_.OwnCost(arc) == 0; }

  const ScaledGraph& roads_;
  Legs& legs_;
  std::vector<bool> waiting_, looked_round_;  // For each node.
  std::vector<Node> served_;
  std::vector<Node> trail_;  // The way from the last stop served.
};

}  // namespace

std::vector<Node> InDrivenOrder(std::span<const Node> route, const Places& places,
                                const ScaledGraph& roads, Legs& legs) {
  if (route.size() < 3) return {route.begin(), route.end()};
  const bool fixed_end = places.ends.open && places.ends.end;
  const std::span<const Node> stops = route.subspan(1, route.size() - (fixed_end ? 2 : 1));
  Drive drive(route.front(), stops, roads, legs);
  for (const Node stop : stops) drive.To(stop);
  std::vector<Node> served = std::move(drive).served();
  if (fixed_end) served.push_back(route.back());
  return served;
}

std::vector<rules::Stop> ServedWhenPassed(std::vector<rules::Visit> visits,
                                          const rules::Agenda& agenda) {
  const auto detour = [&](Node from, Node via, Node to) {
    return agenda.cost(from, via) + agenda.cost(via, to) - agenda.cost(from, to);
  };
  for (std::size_t leg = 0; leg + 3 < visits.size(); ++leg) {
    const Node from = visits[leg], to = visits[leg + 1];
    std::size_t place = leg + 1;
    Node first_passed = to;
    Cost nearest = agenda.cost(from, to);
    for (std::size_t i = leg + 2; i + 1 < visits.size() && nearest > 0; ++i) {
      const auto consider = [&](Node via) {
        if (agenda.cost(from, via) >= nearest) return;
        const Cost saved = detour(visits[i - 1], visits[i], visits[i + 1]);
        if (detour(from, via, to) > std::min<Cost>(saved, 0)) return;
        place = i;
        nearest = agenda.cost(from, first_passed = via);
      };
      consider(visits[i]);
      if (agenda.has_headings()) consider(agenda.mate(visits[i]));
    }
    visits[place] = first_passed;
    std::rotate(visits.begin() + leg + 1, visits.begin() + place, visits.begin() + place + 1);
  }
  for (Node& visit : visits) visit = agenda.stop_of(visit);
  return visits;
}

}  // namespace arctour
