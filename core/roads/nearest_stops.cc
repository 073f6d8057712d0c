#include "core/roads/nearest_stops.h"

#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "core/roads/dijkstra.h"

namespace arctour {

bool ForNearestStops(const Graph& roads, const Graph& reversed, std::span<const Node> stops,
                     std::span<const Cost> prices, Node count, VisitLeg visit, StopCheck stop) {
  Frontier frontier(roads.node_count());
  std::vector<Node> index_of(roads.node_count(), kNoNode);
  for (Node index = 0; index < stops.size(); ++index) {
    index_of[stops[index]] = index;
    frontier.Offer(stops[index], {.distance = prices[index]});
  }
  if (!Exhaust(reversed, frontier, stop)) return false;
  std::vector<Cost> ahead(roads.node_count());
  for (Node node = 0; node < roads.node_count(); ++node) ahead[node] = frontier[node].distance;

  // A node's label is its distance plus what lies ahead of it. A stop that has been passed waits
  // until no label is below its distance plus price.
  RareCheck stopped(stop);
  using Passed = std::pair<Cost, Node>;
  for (Node from = 0; from < stops.size(); ++from) {
    if (stop()) return false;
    std::priority_queue<Passed, std::vector<Passed>, std::greater<>> passed;
    frontier.Clear();
    frontier.Offer(stops[from], {.distance = ahead[stops[from]]});
    for (Node found = 0; found < count;) {
      if (!passed.empty() && passed.top().first <= frontier.nearest()) {
        const auto [priced, to] = passed.top();
        passed.pop();
        visit(from, to, priced - prices[to]);
        ++found;
        continue;
      }
      if (frontier.nearest() == kInfiniteCost) break;
      if (stopped()) return false;
      const Node tail = frontier.Settle(), to = index_of[tail];
      const Cost distance = frontier[tail].distance - ahead[tail];
      if (to != kNoNode && to != from) passed.emplace(distance + prices[to], to);
      for (const Arc arc : roads.OutArcs(tail)) {
        const Node head = roads.head(arc);
        frontier.Offer(head, {.distance = distance + roads.cost(arc) + ahead[head]});
      }
    }
  }
  return true;
}

}  // namespace arctour
