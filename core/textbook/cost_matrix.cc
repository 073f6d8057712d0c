#include "core/textbook/cost_matrix.h"

#include <limits>

namespace arctour::textbook {

std::optional<CostMatrix> CostMatrix::Build(const Graph& graph, Monitor& monitor) {
  const std::size_t n = graph.node_count();
  CostMatrix matrix(n);
  matrix.costs_.reserve(n * n);
  for (Node tail = 0; tail < n; ++tail) {
    if (monitor.ShouldStop()) return std::nullopt;
    matrix.costs_.insert(matrix.costs_.end(), n, std::numeric_limits<double>::infinity());
    for (const Arc arc : graph.OutArcs(tail)) {
      matrix.costs_[tail * n + graph.head(arc)] = static_cast<double>(graph.cost(arc));
    }
  }
  return matrix;
}

}  // namespace arctour::textbook
