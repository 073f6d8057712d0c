#include "core/bounds/districts.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "core/bounds/annealing.h"
#include "core/bounds/refinement.h"
#include "core/graph/strong_components.h"

namespace arctour {
namespace {

// Within a district, arcs below this many average arcs lead from each node to every other.
constexpr double kFar = 3;
// If that gives more districts than this, longer arcs count too: their ways take cubic time.
constexpr Node kMostDistricts = 100;
// From a share of the districts' average exit, to a share of the average arc.
constexpr Cooling kCooling = {.first = 0.5, .last = 0.15, .factor = 0.7, .sweeps = 16};

// The nodes that cost nothing to leave, or that all others reach for nothing, as the ends of an
// open route do. They are near everything, and yet join nothing.
std::vector<bool> FindGates(const Graph& graph) {
  const Node n = graph.node_count();
  std::vector<bool> gates(n);
  std::vector<Node> free_in(n);
  for (Node tail = 0; tail < n; ++tail) {
    Arc free_out = 0;
    for (const Arc arc : graph.OutArcs(tail)) {
      if (graph.cost(arc) == 0) ++free_out, ++free_in[graph.head(arc)];
    }
    gates[tail] = free_out == graph.OutArcs(tail).size();
  }
  for (Node node = 0; node < n; ++node) gates[node] = gates[node] || free_in[node] == n - 1;
  return gates;
}

// Each gate is one of its own. Nothing if stopped, or if no distance leaves two besides, and few
// enough.
std::optional<Components> FindDistricts(const Graph& graph, const std::vector<bool>& gates,
                                        Cost far, StopCheck stop) {
  const Node n = graph.node_count(), fewest = 2 + std::ranges::count(gates, true);
  const Node most = std::min(kMostDistricts, n - 1);
  std::vector<Cost> limits(n);
  for (const Cost longest = std::ranges::max(graph.costs()); far <= longest && fewest <= most;
       far *= 2) {
    for (Node node = 0; node < n; ++node) limits[node] = gates[node] ? 0 : far;
    std::optional<Components> districts = StrongComponents(graph, stop, limits);
    if (!districts || districts->count < fewest) break;
    if (districts->count <= most) return districts;
  }
  return std::nullopt;
}

// A tour may pass a district more than once, so a way between two may lead through others, and
// pays nothing within them.
Graph WaysBetween(const Components& districts, const Graph& graph, const std::vector<bool>& gates) {
  const std::size_t count = districts.count;
  std::vector<Cost> ways(count * count, kInfiniteCost);
  std::vector<bool> passable(count);
  for (Node tail = 0; tail < graph.node_count(); ++tail) {
    passable[districts.of[tail]] = !gates[tail];
    Cost* const row = &ways[count * districts.of[tail]];
    for (const Arc arc : graph.OutArcs(tail)) {
      Cost& way = row[districts.of[graph.head(arc)]];
      if (graph.cost(arc) < way) way = graph.cost(arc);
    }
  }
  for (std::size_t via = 0; via < count; ++via) {
    for (std::size_t from = 0; from < count && passable[via]; ++from) {
      const Cost there = ways[count * from + via];
      for (std::size_t to = 0; to < count; ++to) {
        ways[count * from + to] = std::min(ways[count * from + to], there + ways[count * via + to]);
      }
    }
  }
  for (std::size_t own = 0; own < count; ++own) ways[count * own + own] = kInfiniteCost;
  return Graph::OfTable(count, std::move(ways));
}

// Of each district's cheapest way out that is not free.
double AverageExit(const Graph& ways) {
  double total = 0;
  for (Node tail = 0; tail < ways.node_count(); ++tail) {
    Cost least = kInfiniteCost;
    for (const Arc arc : ways.OutArcs(tail)) {
      if (ways.cost(arc) > 0) least = std::min(least, ways.cost(arc));
    }
    if (least < kInfiniteCost) total += static_cast<double>(least);
  }
  return total / ways.node_count();
}

}  // namespace

Prices PriceDistricts(const Graph& graph, double average_arc, StopCheck stop) {
  const std::vector<bool> gates = FindGates(graph);
  const std::optional<Components> districts =
      FindDistricts(graph, gates, 1 + static_cast<Cost>(kFar * average_arc), stop);
  if (!districts) return {};
  const Graph ways = WaysBetween(*districts, graph, gates);
  const double exit = std::max(AverageExit(ways), average_arc);
  Prices prices = PriceDistricts(ways, exit, stop);
  Cooling cooling = kCooling;
  cooling.first *= exit;
  cooling.last *= average_arc;
  Anneal(ways, cooling, prices, stop);
  return Refine(ways, prices, districts->of);
}

}  // namespace arctour
