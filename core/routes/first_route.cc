#include "core/routes/first_route.h"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>

#include "core/roads/dijkstra.h"

namespace arctour {
namespace {

// On roads, all searches together reach each node up to 15 times. On a graph where everything is
// close to everything they would take far longer, so past this a search gets only its
// share of as much again, and then the route goes on to any stop.
constexpr std::uint64_t kReachesPerNode = 30;
// The nodes that a search may still reach after it has sighted a stop, beyond as many as before.
constexpr std::uint64_t kLeastReach = 50;

}  // namespace

std::vector<Node> FirstRoute(std::span<const Node> stops, const Stages& stages, const Ends& ends,
                             Legs& legs, StopCheck stop) {
  // A stage cannot be returned to, so it is finished before the next. A fixed end comes last, as a
  // stage of its own.
  const Graph& roads = legs.roads();
  std::vector<Node> place_at(roads.node_count());
  std::vector<Node> stage_at(roads.node_count(), kNoNode);  // Of the stops still to be visited.
  for (Node place = 0; place < stops.size(); ++place) {
    place_at[stops[place]] = place;
    stage_at[stops[place]] = stages[place] + (ends.open && place == ends.end ? 1 : 0);
  }
  std::vector<Node> waiting(stops.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  std::ranges::sort(waiting, {},
                    [&](Node place) { return std::pair(stage_at[stops[place]], place); });
  for (Node& stop_node : waiting) stop_node = stops[stop_node];

  std::vector<Node> route = {ends.start ? stops[*ends.start] : waiting.front()};
  Frontier frontier(roads.node_count());
  std::uint64_t effort = kReachesPerNode * roads.node_count();
  RareCheck stopped(stop);
  for (auto first = waiting.begin(); route.size() < stops.size();) {
    stage_at[route.back()] = kNoNode;
    while (stage_at[*first] == kNoNode) ++first;
    const Node from = route.back(), stage = stage_at[*first];
    std::uint64_t reach = effort + kReachesPerNode * roads.node_count() / stops.size();
    Node node = *first, settled = kNoNode;
    StartFrom(from, frontier);
    // Once a stop is in sight, nothing beyond it is queued. If it is far off all the same, a search
    // from both ends gets there sooner.
    for (Cost limit = kInfiniteCost; settled != node && frontier.reached().size() <= reach;) {
      if (stopped()) return {};
      settled = frontier.Settle();
      for (const Arc arc : roads.OutArcs(settled)) {
        const Cost distance = frontier[settled].distance + roads.cost(arc);
        if (distance >= limit) continue;
        frontier.Offer(roads.head(arc), {distance, settled, arc});
        roads.PrefetchOutArcs(roads.head(arc));
        if (stage_at[roads.head(arc)] != stage) continue;
        node = roads.head(arc);
        limit = distance;
        reach = std::min<std::uint64_t>(reach, 2 * frontier.reached().size() + kLeastReach);
      }
    }
    effort -= std::min<std::uint64_t>(effort, frontier.reached().size());
    if (settled == node) {
      legs.Keep(PathTo(node, frontier));
    } else {
      if (stop()) return {};
      legs.Between(from, node, stop);
    }
    route.push_back(node);
  }
  for (Node& node : route) node = place_at[node];
  return route;
}

}  // namespace arctour
