#include "core/costs/scaled_graph.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace arctour {
namespace {

// Arcs between two looks at the clock: a few milliseconds' work at the most.
constexpr std::size_t kArcsPerLook = 1 << 16;

// A graph's rows, still in the caller's costs.
struct Rows {
  std::vector<Arc> first;
  std::vector<Node> heads;
  std::vector<double> costs;
};

// Calls visit(i) for each i below `count`, unless the clock is interrupted first.
template <typename Visit>
bool ForEach(std::size_t count, const Monitor& clock, Visit visit) {
  for (std::size_t i = 0; i < count;) {
    if (i > 0 && clock.Interrupted()) return false;
    for (const std::size_t last = std::min(count, i + kArcsPerLook); i < last; ++i) visit(i);
  }
  return true;
}

// Where each row starts, if the problem's arcs are rows already and none has to go. A matrix's are,
// and copying its millions of costs twice would take longer than its first tour.
std::optional<std::vector<Arc>> RowsAsGiven(const Problem& problem, double ceiling) {
  std::vector<Arc> first;
  for (Arc arc = 0; arc < problem.tails.size(); ++arc) {
    const Node tail = problem.tails[arc], head = problem.heads[arc];
    if (tail >= first.size()) {
      first.resize(std::size_t{tail} + 1, arc);
    } else if (tail != problem.tails[arc - 1] || head <= problem.heads[arc - 1]) {
      return std::nullopt;
    }
    if (tail == head || problem.costs[arc] > ceiling) return std::nullopt;
  }
  first.resize(std::size_t{problem.node_count} + 1, problem.tails.size());
  return first;
}

bool GroupByTail(const Problem& problem, double ceiling, const Monitor& clock, Rows& rows) {
  const auto for_each_kept = [&](auto visit) {
    return ForEach(problem.tails.size(), clock, [&](std::size_t i) {
      if (problem.tails[i] != problem.heads[i] && problem.costs[i] <= ceiling) visit(i);
    });
  };
  // Counts stand two places on, so that filling the rows leaves each row's start in its place.
  rows.first.assign(std::size_t{problem.node_count} + 2, 0);
  if (!for_each_kept([&](std::size_t i) { ++rows.first[problem.tails[i] + 2]; })) return false;
  std::partial_sum(rows.first.begin(), rows.first.end(), rows.first.begin());
  rows.heads.resize(rows.first.back());
  rows.costs.resize(rows.first.back());
  rows.first.pop_back();
  return for_each_kept([&](std::size_t i) {
    const Arc arc = rows.first[problem.tails[i] + 1]++;
    rows.heads[arc] = problem.heads[i];
    rows.costs[arc] = problem.costs[i];
  });
}

// Sorts each row by head, and keeps the cheapest of parallel arcs.
bool SortRows(const Monitor& clock, Rows& rows) {
  std::vector<std::pair<Node, double>> row;
  Arc kept = 0, looked_at = 0;
  for (std::size_t tail = 0; tail + 1 < rows.first.size(); ++tail) {
    if (rows.first[tail] - looked_at >= kArcsPerLook) {
      if (clock.Interrupted()) return false;
      looked_at = rows.first[tail];
    }
    row.clear();
    for (Arc arc = rows.first[tail]; arc < rows.first[tail + 1]; ++arc) {
      row.emplace_back(rows.heads[arc], rows.costs[arc]);
    }
    if (!std::is_sorted(row.begin(), row.end())) std::sort(row.begin(), row.end());
    rows.first[tail] = kept;
    for (const auto& [head, cost] : row) {
      if (kept > rows.first[tail] && rows.heads[kept - 1] == head) continue;
      rows.heads[kept] = head;
      rows.costs[kept++] = cost;
    }
  }
  rows.first.back() = kept;
  rows.heads.resize(kept);
  rows.costs.resize(kept);
  return true;
}

// How many times the dearest arc a route can cost, the leg that closes an open one included.
double RouteArcs(const Problem& problem, std::span<const double> costs, double dearest) {
  const double nodes = problem.node_count;
  if (!problem.stops) return nodes + (IsOpen(problem) ? 1 : 0);
  // A shortest path passes no node and no arc twice.
  double all_arcs = 1;
  for (const double cost : costs) all_arcs += cost > 0 ? cost / dearest : 0;
  const double listed = static_cast<double>(problem.stops->nodes.size()) + 2;  // With the ends.
  const double stops = problem.stops->all ? nodes : std::min(listed, nodes);
  return (stops + 1) * std::min(nodes, all_arcs);
}

}  // namespace

std::optional<ScaledGraph> ScaleGraph(const Problem& problem, double ceiling,
                                      const Monitor& clock) {
  Rows rows;
  std::span<const double> costs = problem.costs;
  if (std::optional<std::vector<Arc>> first = RowsAsGiven(problem, ceiling)) {
    rows = {*std::move(first), problem.heads, {}};
  } else {
    if (!GroupByTail(problem, ceiling, clock, rows) || !SortRows(clock, rows)) return std::nullopt;
    costs = rows.costs;
  }
  double dearest = 0;
  for (const double cost : costs) dearest = std::max(dearest, cost);
  const CostScale scale(costs, RouteArcs(problem, costs, dearest));
  std::vector<Cost> units;
  units.reserve(costs.size());
  const auto convert = [&](std::size_t arc) { units.push_back(scale.ToUnits(costs[arc])); };
  if (!ForEach(costs.size(), clock, convert)) return std::nullopt;
  if (!scale.exact()) {
    rows.costs.resize(costs.size());
    std::ranges::transform(costs, rows.costs.begin(),
                           [](double cost) { return cost + 0.0; });  // No -0.
  }
  return ScaledGraph{
      .scale = scale,
      .graph = Graph(std::move(rows.first), std::move(rows.heads), std::move(units)),
      .own_costs = scale.exact() ? std::vector<double>() : std::move(rows.costs),
      .dearest = dearest,
  };
}

}  // namespace arctour
