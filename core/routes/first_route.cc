#include "core/routes/first_route.h"

#include "core/roads/dijkstra.h"

namespace arctour {

std::vector<Node> FirstRoute(const Graph& roads, std::span<const Node> stops, const Stages& stages,
                             const Ends& ends, Legs& legs, StopCheck stop) {
  // A stage cannot be returned to, so it is finished before the next. A fixed end comes last, as a
  // stage of its own.
  std::vector<Node> stage_at(roads.node_count(), kNoNode), waiting(stops.size() + 1);
  Node first = ends.start.value_or(kNoNode);
  for (Node place = 0; place < stops.size(); ++place) {
    const Node stage = stages[place] + (ends.open && place == ends.end ? 1 : 0);
    stage_at[stops[place]] = stage;
    ++waiting[stage];
    if (first == kNoNode && stage == 0) first = place;
  }

  std::vector<Node> route = {stops[first]};
  Frontier frontier(roads.node_count());
  for (Node stage = 0; route.size() < stops.size();) {
    if (stop()) return {};
    stage_at[route.back()] = kNoNode;
    for (--waiting[stage]; waiting[stage] == 0;) ++stage;
    StartFrom(route.back(), frontier);
    Node node = route.back();
    while (stage_at[node] != stage) node = Advance(roads, frontier);
    legs.Keep(PathTo(node, frontier));
    route.push_back(node);
  }
  return route;
}

}  // namespace arctour
