#include "core/graph/barred_arcs.h"

#include <algorithm>
#include <vector>

#include "core/graph/disjoint_sets.h"

namespace arctour {
namespace {

// Whether the arcs up to this cost join all nodes but one, without the free arcs. Those of an open
// route's gate would join a remote stop or town, which is not barred but only far.
bool HoldsTogether(const Graph& graph, Cost most) {
  const Node n = graph.node_count();
  DisjointSets sets(n);
  for (Node tail = 0; tail < n; ++tail) {
    for (const Arc arc : graph.OutArcs(tail)) {
      if (graph.cost(arc) > 0 && graph.cost(arc) <= most) sets.Merge(tail, graph.head(arc));
    }
  }
  std::vector<Node> sizes(n);
  for (Node node = 0; node < n; ++node) ++sizes[sets.Find(node)];
  return std::ranges::max(sizes) + 1 >= n;
}

}  // namespace

std::optional<Unbarred> WithoutBarredArcs(const Graph& graph) {
  if (graph.arc_count() == 0) return std::nullopt;
  Cost bar = std::ranges::max(graph.costs());
  // A caller may add the huge cost to an arc's own, so barred arcs need not cost the same.
  const Cost half = bar / 2;
  const auto in_gap = [&](Cost cost) { return cost <= half && cost > half / 2; };
  if (std::ranges::any_of(graph.costs(), in_gap)) return std::nullopt;

  Cost least_tour = 0;
  for (Node tail = 0; tail < graph.node_count(); ++tail) {
    Cost least = bar;
    for (const Arc arc : graph.OutArcs(tail)) {
      const Cost cost = graph.cost(arc);
      least = std::min(least, cost);
      if (cost > half) bar = std::min(bar, cost);
    }
    least_tour += least;
    if (least_tour >= bar) return std::nullopt;
  }
  if (!HoldsTogether(graph, half)) return std::nullopt;
  std::vector<Arc> kept;
  for (Arc arc = 0; arc < graph.arc_count(); ++arc) {
    if (graph.cost(arc) <= half) kept.push_back(arc);
  }
  return Unbarred{graph.Subgraph(kept), bar};
}

}  // namespace arctour
