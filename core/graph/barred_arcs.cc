#include "core/graph/barred_arcs.h"

#include <algorithm>
#include <vector>

namespace arctour {

std::optional<Unbarred> WithoutBarredArcs(const Graph& graph) {
  if (graph.arc_count() == 0) return std::nullopt;
  Cost bar = std::ranges::max(graph.costs());
  // A caller may add the huge cost to an arc's own, so barred arcs need not cost the same.
  const Cost half = bar / 2;
  const auto in_gap = [&](Cost cost) { return cost <= half && cost > half / 2; };
  if (std::ranges::any_of(graph.costs(), in_gap)) return std::nullopt;

  std::vector<Arc> kept;
  Cost least_tour = 0;
  for (Node tail = 0; tail < graph.node_count(); ++tail) {
    Cost least = bar;
    for (const Arc arc : graph.OutArcs(tail)) {
      const Cost cost = graph.cost(arc);
      least = std::min(least, cost);
      if (cost <= half) kept.push_back(arc);
      if (cost > half) bar = std::min(bar, cost);
    }
    least_tour += least;
    if (least_tour >= bar) return std::nullopt;
  }
  return Unbarred{graph.Subgraph(kept), bar};
}

}  // namespace arctour
