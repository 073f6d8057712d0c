#include "core/construction/orientation.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/bounds/annealing.h"

namespace arctour {
namespace {

// In average arcs: enough to keep the cover off the wrong direction of a link.
constexpr double kPenalty = 10;
// A link is contested if both its arcs are within this many temperatures of their tails' best.
constexpr double kContested = 3;
// Each step decides this share of the contested links, and mends the prices with this cooling (in
// average arcs). Smaller steps lose less, and take longer.
constexpr int kSteps = 25;
constexpr double kSharePerStep = 0.04;
constexpr Cooling kMending = {.first = 0.01, .last = 0.003, .factor = 0.7, .sweeps = 40};

// Each arc's reduced cost over its tail's soft minimum: its flow is exp(-this / temperature).
std::vector<double> SoftReducedCosts(const Graph& graph, const Prices& prices) {
  Rewards<double> rewards = prices.RewardsOn(graph.node_count());
  std::vector<double> reduced(graph.arc_count());
  for (const Node tail : prices.Tails(graph.node_count())) {
    rewards.MoveTo(tail);
    double least = HUGE_VAL, flow = 0;
    for (const Arc arc : graph.OutArcs(tail)) {
      const Node head = graph.head(arc);
      reduced[arc] = static_cast<double>(graph.cost(arc)) + prices.heads[head] - rewards.To(head);
      least = std::min(least, reduced[arc]);
    }
    for (const Arc arc : graph.OutArcs(tail))
      flow += std::exp((least - reduced[arc]) / prices.error);
    for (const Arc arc : graph.OutArcs(tail)) reduced[arc] -= least - prices.error * std::log(flow);
  }
  return reduced;
}

// Decides each link for which decides(the reduced cost of its worse arc) holds.
template <typename Decides>
Graph Decide(const Graph& graph, const Prices& prices, double average_arc, Decides decides) {
  const std::vector<double> reduced = SoftReducedCosts(graph, prices);
  const Cost penalty = 1 + static_cast<Cost>(kPenalty * average_arc);
  std::vector<Arc> first = {0};
  std::vector<Cost> costs(graph.costs().begin(), graph.costs().end());
  for (Node tail = 0; tail < graph.node_count(); ++tail) {
    for (const Arc arc : graph.OutArcs(tail)) {
      const Arc reverse = graph.head(arc) > tail ? graph.Find(graph.head(arc), tail) : kNoArc;
      if (reverse == kNoArc) continue;
      const Arc worse = reduced[arc] > reduced[reverse] ? arc : reverse;
      if (decides(reduced[worse])) costs[worse] += penalty;
    }
    first.push_back(first.back() + graph.OutArcs(tail).size());
  }
  return {std::move(first), {graph.heads().begin(), graph.heads().end()}, std::move(costs)};
}

}  // namespace

Graph Orient(const Graph& graph, const Prices& prices, double average_arc) {
  return Decide(graph, prices, average_arc, [](double /*reduced*/) { return true; });
}

std::optional<Graph> OrientGradually(Graph graph, Prices prices, double average_arc, Random& random,
                                     StopCheck stop) {
  const Cooling cooling = kMending.Times(average_arc);
  for (int step = 0; step < kSteps; ++step) {
    bool contested = false;
    graph = Decide(graph, prices, average_arc, [&](double reduced) {
      if (!(reduced <= kContested * prices.error)) return false;
      contested = true;
      return random.Fraction() < kSharePerStep;
    });
    if (!contested && step == 0) return std::nullopt;
    if (!contested) break;
    Anneal(graph, cooling, prices, stop);
    if (stop()) return std::nullopt;
  }
  return Orient(graph, prices, average_arc);
}

}  // namespace arctour
