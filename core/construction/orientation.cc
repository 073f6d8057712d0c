#include "core/construction/orientation.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace arctour {
namespace {

// Each arc's reduced cost over its tail's soft minimum: its flow is exp(-this / temperature).
std::vector<double> SoftReducedCosts(const Graph& graph, const Prices& prices) {
  Rewards<double> rewards = prices.RewardsOn(graph.node_count());
  std::vector<double> reduced(graph.arc_count());
  for (Node tail = 0; tail < graph.node_count(); ++tail) {
    rewards.SetTail(tail);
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

}  // namespace

Graph Orient(const Graph& graph, const Prices& prices, Cost penalty) {
  const std::vector<double> reduced = SoftReducedCosts(graph, prices);
  std::vector<Arc> first = {0};
  std::vector<Cost> costs(graph.costs().begin(), graph.costs().end());
  for (Node tail = 0; tail < graph.node_count(); ++tail) {
    for (const Arc arc : graph.OutArcs(tail)) {
      const Arc reverse = graph.head(arc) > tail ? graph.Find(graph.head(arc), tail) : kNoArc;
      if (reverse != kNoArc) costs[reduced[arc] > reduced[reverse] ? arc : reverse] += penalty;
    }
    first.push_back(first.back() + graph.OutArcs(tail).size());
  }
  return {std::move(first), {graph.heads().begin(), graph.heads().end()}, std::move(costs)};
}

}  // namespace arctour
