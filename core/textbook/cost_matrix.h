// The conventional form of a graph: n × n costs, infinite where there is no arc.
//
// Costs are doubles because infinities then add up without overflow. Sums stay exact, as no tour
// costs more than kMaxTourCost = 2⁵³.

#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/monitor/monitor.h"

namespace arctour::textbook {

class CostMatrix {
 public:
  // None if the monitor stops the solve first.
  static std::optional<CostMatrix> Build(const Graph& graph, Monitor& monitor);

  // The costs out of `tail`, by head.
  std::span<const double> operator[](Node tail) const { return {&costs_[tail * size_], size_}; }

 private:
  explicit CostMatrix(std::size_t size) : size_(size) {}

  std::size_t size_;
  std::vector<double> costs_;
};

}  // namespace arctour::textbook
