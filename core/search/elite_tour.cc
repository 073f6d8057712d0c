#include "core/search/elite_tour.h"

#include <algorithm>
#include <utility>

namespace arctour {

EliteTour::EliteTour(const Graph& graph, std::vector<Arc> tour)
    : arcs(std::move(tour)),
      next(arcs.size()),
      previous(arcs.size()),
      entry_costs(arcs.size()),
      order(OrderOf(graph, arcs)),
      places(arcs.size()) {
  for (Node node = 0; node < arcs.size(); ++node) {
    next[node] = graph.head(arcs[node]);
    previous[next[node]] = node;
    entry_costs[next[node]] = static_cast<float>(graph.cost(arcs[node]));
    places[order[node]] = node;
    cost += graph.cost(arcs[node]);
  }
}

void EliteTour::Apply(const Graph& graph, std::span<const Link> exchange) {
  std::vector<Node> cuts;
  for (const auto [tail, arc] : exchange) {
    cost += graph.cost(arc) - graph.cost(std::exchange(arcs[tail], arc));
    next[tail] = graph.head(arc);
    previous[next[tail]] = tail;
    entry_costs[next[tail]] = static_cast<float>(graph.cost(arc));
    cuts.push_back(places[tail]);
  }
  std::ranges::sort(cuts);
  // The stretches from the first cut to the last are copied whole, in their new order.
  const Node begin = cuts.front() + 1, end = cuts.back() + 1;
  std::vector<Node> laid;
  laid.reserve(end - begin);
  for (Node last = cuts.front(); laid.size() < end - begin;) {
    const Node first = places[next[order[last]]];
    last = *std::ranges::lower_bound(cuts, first);
    laid.insert(laid.end(), order.begin() + first, order.begin() + last + 1);
  }
  std::ranges::copy(laid, order.begin() + begin);
  for (Node place = begin; place < end; ++place) places[order[place]] = place;
}

}  // namespace arctour
