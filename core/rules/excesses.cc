#include "core/rules/excesses.h"

#include <cmath>

#include "core/bounds/relaxation.h"
#include "core/graph/matching.h"

namespace arctour::rules {

std::optional<Excesses> Assign(const Agenda& agenda, const Graph& legs, StopCheck stop) {
  // A graph has no loops, so a stop that may be skipped is left by a node of its own.
  std::vector<Node> exits(agenda.gate() + 1);
  Node count = exits.size();
  for (Stop each = 0; each < exits.size(); ++each)
    exits[each] = agenda.is_required(each) ? each : count++;
  const auto exit_of = [&](Visit visit) { return exits[agenda.stop_of(visit)]; };
  const Graph graph = [&] {
    std::vector<Node> tails, heads;
    std::vector<Cost> costs;
    const auto add = [&](Node tail, Node head, Cost cost) {
      tails.push_back(tail);
      heads.push_back(head);
      costs.push_back(cost);
    };
    for (Visit visit = 0; visit < legs.node_count(); ++visit) {
      for (const Arc leg : legs.OutArcs(visit))
        add(exit_of(visit), agenda.stop_of(legs.head(leg)), legs.cost(leg));
    }
    for (Stop each = 0; each < agenda.stop_count(); ++each) {
      if (agenda.is_required(each)) continue;
      add(each, exits[each], 0);
      add(exits[each], each, agenda.skip_cost(each));
    }
    return Graph(count, tails, heads, costs);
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

}  // namespace arctour::rules
