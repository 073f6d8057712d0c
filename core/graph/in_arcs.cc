#include "core/graph/in_arcs.h"

#include <numeric>

namespace arctour {

InArcs::InArcs(const Graph& graph, StopCheck stop)
    : first_(graph.node_count() + 2), entries_(graph.arc_count()) {
  // Each node's start stands one place late, and filling its row moves it into place.
  for (Arc arc = 0; arc < graph.arc_count(); ++arc) ++first_[graph.head(arc) + 2];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  RareCheck stopped(stop);
  for (Node tail = 0; tail < graph.node_count() && !stopped(); ++tail) {
    for (const Arc arc : graph.OutArcs(tail)) entries_[first_[graph.head(arc) + 1]++] = {tail, arc};
  }
}

}  // namespace arctour
