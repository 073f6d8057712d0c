#include "core/search/flow_rounding.h"

#include <algorithm>
#include <vector>

#include "core/bounds/live_arcs.h"

namespace arctour {
namespace {

// A smaller graph does as well with noise alone. On a larger one, each thread's copy of the flow
// would take too much memory.
constexpr Node kFewestNodes = 1000, kMostNodes = 30'000;
constexpr std::uint64_t kFlowBytesPerNode = 400;
// With more nodes than this for each priced cut, the cheapest cover is nearly a tour as it is.
constexpr Node kMostNodesPerCut = 10;
// In average arcs. A hotter flow makes worse tours, and a colder one makes them alike.
constexpr double kTemperature = 0.025, kReward = 0.7;
// In temperatures: the reduced cost up to which an arc carries flow, and how far a price may move.
constexpr double kWidth = 8, kReach = 25;
// In temperatures too: an arc's noise, what each average arc of the prices that it crosses adds to
// that, and the most. Without the second, all tours would take clumps in the same order.
constexpr double kFlowNoise = 1.4, kCrossingNoise = 2.8, kMostNoise = 12;
// The flow first settles for so many sweeps, with a search for cuts now and then.
constexpr int kSettlingSweeps = 60, kSweepsPerSearch = 20;
// A rounding has so many sweeps, in each of which a whole flow grows by this share. More sweeps
// with less growth make slightly better tours, in more time.
constexpr int kRoundingSweeps = 40;
constexpr float kGrowth = 0.3F;

}  // namespace

std::uint64_t FlowRounding::MostBytes(std::uint64_t node_count) {
  if (node_count < kFewestNodes) return 0;
  return std::min<std::uint64_t>(node_count, kMostNodes) * kFlowBytesPerNode;
}

std::optional<FlowRounding> FlowRounding::Of(const Candidates& candidates, const Prices& prices,
                                             double average_arc, StopCheck stop) {
  const Graph& graph = candidates.graph();
  const Node n = graph.node_count();
  if (n < kFewestNodes || n > kMostNodes || prices.cuts.size() < n / kMostNodesPerCut ||
      average_arc <= 0) {
    return std::nullopt;
  }
  const auto scale = static_cast<double>(candidates.scale());
  const double temperature = kTemperature * average_arc;
  LiveArcs live;
  for (Arc arc = 0; arc < graph.arc_count(); ++arc) {
    const double reduced = static_cast<double>(candidates.reduced()[arc]) / scale;
    if (reduced > kWidth * temperature) continue;
    live.arcs.push_back(arc);
    live.reduced.push_back(reduced);
  }
  SoftFlow flow(graph, live, {std::vector<double>(n), candidates.Renumbered(prices.cuts)},
                temperature, kReach);
  for (int sweep = 0; sweep < kSettlingSweeps && !stop(); ++sweep) {
    if (sweep % kSweepsPerSearch == kSweepsPerSearch / 2) flow.AddSubtourCuts(stop);
    flow.Sweep();
  }
  return FlowRounding(std::move(flow), candidates.crossing(), average_arc * scale);
}

void FlowRounding::Favour(std::span<Cost> costs, double loudness, Random& random,
                          StopCheck stop) const {
  SoftFlow flow = flow_;
  flow.Discount([&](Arc arc) {
    const double crossing = static_cast<double>(crossing_[arc]) / average_arc_;
    const double most = std::min(loudness * (kFlowNoise + kCrossingNoise * crossing), kMostNoise);
    return most * (2 * random.Fraction() - 1);
  });
  for (int sweep = 0; sweep < kRoundingSweeps && !stop(); ++sweep) {
    flow.Sharpen(kGrowth);
    flow.Sweep();
  }
  flow.ForEachArc([&](Arc arc, float amount) {
    costs[arc] -= static_cast<Cost>(kReward * average_arc_ * std::min(1.0F, amount));
  });
}

}  // namespace arctour
