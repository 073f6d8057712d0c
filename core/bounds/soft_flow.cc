#include "core/bounds/soft_flow.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>

#include "core/cuts/clusters.h"
#include "core/cuts/combs.h"

namespace arctour {
namespace {

// An arc with this much flow stays live at the next temperature, even if others pass it.
constexpr float kKeptFlow = 0.01F;
// A set that the flow leaves less often than this gets a price.
constexpr double kClosed = 0.95;
// Combs are sought on the edges with this much flow. One gets a price if it lacks so many exits,
// and is small enough not to slow each sweep down.
constexpr float kCombFlow = 0.005F;
constexpr double kCombBreach = 0.1;
constexpr std::size_t kMostCombSets = 16, kMostCombNodes = 2000;
// Each scaling overshoots by this power. More converges faster, until it swings.
constexpr float kOvershoot = 0.5F;
// Sharpening holds an edge to the first, or it would become a cycle of two. It leaves each arc the
// second, so that one which is needed can come back.
constexpr float kFullEdge = 1.1F, kTrickle = 1e-9F;
// A crossing is padded to a multiple of this, and summed in as many chains.
constexpr std::size_t kChains = 4;

// The factor that would bring `flow` to `wanted`, and a little beyond, since the neighbours'
// answer takes some of it back.
float Step(float flow, float wanted) {
  const float factor = wanted / (flow + 1e-9F);
  return factor * (1 + kOvershoot * (std::clamp(factor, 0.7F, 1.4F) - 1));
}

}  // namespace

SoftFlow::SoftFlow(const Graph& graph, const LiveArcs& live, Prices prices, double temperature,
                   double reach)
    : prices_(std::move(prices)),
      temperature_(temperature),
      most_(static_cast<float>(std::exp(reach))),
      arcs_(live.arcs),
      tail_steps_(graph.node_count()),
      head_steps_(graph.node_count()),
      head_scaled_(graph.node_count(), 1),
      marks_(graph.node_count()) {
  ListEdges(graph.Subgraph(arcs_), live.reduced);
  known_.reserve(prices_.cuts.size());
  for (const PricedCut& priced : prices_.cuts) {
    known_.insert(priced.cut->Fingerprint());
    AddCrossing(priced);
  }
}

void SoftFlow::ListEdges(const Graph& live, std::span<const double> reduced) {
  const Node n = live.node_count();
  slots_.resize(live.arc_count());
  first_.resize(n + 2);
  for (Node tail = 0; tail < n; ++tail) {
    for (const Arc arc : live.OutArcs(tail)) {
      const Node head = live.head(arc);
      const auto flow = static_cast<float>(std::exp(-reduced[arc] / temperature_));
      if (const Arc forth = head < tail ? live.Find(head, tail) : kNoArc; forth != kNoArc) {
        slots_[arc] = slots_[forth] + 1;
        flows_[slots_[arc] / 2][1] = flow;
        continue;
      }
      slots_[arc] = 2 * ends_.size();
      ends_.push_back({tail, head});
      flows_.push_back(Flows{flow, 0});
      ++first_[tail + 2], ++first_[head + 2];
    }
  }
  flows_.push_back(Flows{});
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  neighbours_.resize(first_.back());
  for (std::uint32_t edge = 0; const auto [one, other] : ends_) {
    neighbours_[first_[one + 1]++] = {other, edge};
    neighbours_[first_[other + 1]++] = {one, edge++};
  }
}

void SoftFlow::Learn(Cut cut) {
  if (!known_.insert(cut.Fingerprint()).second) return;
  AddCrossing(prices_.cuts.emplace_back(std::make_shared<Cut>(std::move(cut))));
}

void SoftFlow::AddCrossing(const PricedCut& priced) {
  for (const Border& border : priced.cut->borders) {
    ++mark_;
    for (const Node node : border.tails) marks_[node] = mark_;
    for (const Node node : border.tails) {
      for (std::uint32_t i = first_[node]; i < first_[node + 1]; ++i) {
        if (marks_[neighbours_[i].node] != mark_) crossing_.push_back(neighbours_[i].edge);
      }
    }
  }
  while (crossing_.size() % kChains != 0) crossing_.push_back(ends_.size());
  const auto at_zero = static_cast<float>(std::exp(-priced.price / (2 * temperature_)));
  crossings_.push_back(
      {crossing_.size(), static_cast<float>(2 * priced.cut->exits), std::max(at_zero, 1 / most_)});
}

void SoftFlow::Sweep() {
  ScaleCuts();
  ScaleNodes();
}

void SoftFlow::ScaleCuts() {
  Flows* const flows = flows_.data();
  const std::uint32_t* next = crossing_.data();
  for (Crossing& crossing : crossings_) {
    const std::uint32_t* const end = crossing_.data() + crossing.end;
    const std::uint32_t* const begin = std::exchange(next, end);
    Flows sum = {};
    for (const std::uint32_t* at = begin; at != end; at += kChains) {
      sum += (flows[at[0]] + flows[at[1]]) + (flows[at[2]] + flows[at[3]]);
    }
    const float step =
        Limit(Step(sum[0] + sum[1], crossing.wanted), crossing.least, crossing.scaled);
    if (step == 1) continue;
    for (const std::uint32_t* at = begin; at != end; at += kChains) {
      flows[at[0]] *= step, flows[at[1]] *= step, flows[at[2]] *= step, flows[at[3]] *= step;
    }
  }
}

// Each list of steps first holds the flows that it is to mend.
void SoftFlow::ScaleNodes() {
  std::ranges::fill(tail_steps_, 0);
  std::ranges::fill(head_steps_, 0);
  for (std::size_t edge = 0; const auto [one, other] : ends_) {
    const Flows both = flows_[edge++];
    tail_steps_[one] += both[0];
    tail_steps_[other] += both[1];
  }
  for (float& step : tail_steps_) step = Step(step, 1);
  for (std::size_t edge = 0; const auto [one, other] : ends_) {
    const Flows both = flows_[edge++] *= Flows{tail_steps_[one], tail_steps_[other]};
    head_steps_[other] += both[0];
    head_steps_[one] += both[1];
  }
  for (std::size_t head = 0; head < head_steps_.size(); ++head) {
    head_steps_[head] = Limit(Step(head_steps_[head], 1), 1 / most_, head_scaled_[head]);
  }
  for (std::size_t edge = 0; const auto [one, other] : ends_) {
    flows_[edge++] *= Flows{head_steps_[other], head_steps_[one]};
  }
}

float SoftFlow::Limit(float step, float least, float& scaled) const {
  const float before = std::exchange(scaled, std::min(std::max(scaled * step, least), most_));
  return scaled / before;
}

std::vector<Edge> SoftFlow::EdgesAbove(float flow) const {
  std::vector<Edge> edges;
  for (std::size_t edge = 0; const auto [one, other] : ends_) {
    const Flows both = flows_[edge++];
    if (both[0] + both[1] > flow) edges.push_back({one, other, both[0] + both[1]});
  }
  return edges;
}

void SoftFlow::AddSubtourCuts(StopCheck stop) {
  const Node n = marks_.size();
  const auto learn = [&](std::span<const Node> nodes) {
    Learn(Cut::Leaving(SmallerSide({nodes.begin(), nodes.end()}, n)));
  };
  ForEachLightCluster(n, EdgesAbove(0), 2 * kClosed, learn, stop);
}

void SoftFlow::AddCombs(Random& random, StopCheck stop) {
  const Support support(marks_.size(), EdgesAbove(kCombFlow));
  for (Cut& comb : FindCombs(support, random, stop)) {
    double breach = comb.exits;
    for (const Border& border : comb.borders) breach -= support.Exits(border.tails);
    if (breach < kCombBreach || comb.borders.size() > kMostCombSets || comb.size() > kMostCombNodes)
      continue;
    // A comb's teeth are sets that the flow only just leaves, so they soon need prices too.
    for (const Border& tooth : std::span(comb.borders).subspan(1)) Learn(Cut::Leaving(tooth.tails));
    Learn(std::move(comb));
  }
}

void SoftFlow::Discount(absl::FunctionRef<double(Arc)> temperatures) {
  for (std::size_t i = 0; i < arcs_.size(); ++i) {
    flows_[slots_[i] / 2][slots_[i] % 2] *= std::exp(static_cast<float>(temperatures(arcs_[i])));
  }
}

void SoftFlow::Sharpen(float growth) {
  for (Flows& both : std::span(flows_).first(ends_.size())) {
    both *= 1 + growth * Flows{std::min(both[0], 1.0F), std::min(both[1], 1.0F)};
    if (const float sum = both[0] + both[1]; sum > kFullEdge) both *= kFullEdge / sum;
    both += kTrickle;
  }
}

std::vector<Arc> SoftFlow::ArcsWithFlow() const {
  std::vector<Arc> arcs;
  ForEachArc([&](Arc arc, float flow) {
    if (flow > kKeptFlow) arcs.push_back(arc);
  });
  return arcs;
}

bool SoftFlow::Strained() const {
  return std::ranges::any_of(crossings_, [&](const Crossing& crossing) {
    return crossing.wanted == 2 && crossing.scaled >= most_;
  });
}

Prices SoftFlow::Finish() && {
  for (std::size_t head = 0; head < head_scaled_.size(); ++head) {
    prices_.heads[head] -= temperature_ * std::log(head_scaled_[head]);
  }
  for (std::size_t i = 0; auto& [cut, price] : prices_.cuts) {
    // A reward for both leaving and entering is twice that for leaving, and a shift of the prices
    // inside.
    const double rise = temperature_ * std::log(crossings_[i++].scaled);
    price += 2 * rise;
    for (const Border& border : cut->borders) {
      for (const Node node : border.tails) prices_.heads[node] -= rise;
    }
  }
  std::erase_if(prices_.cuts,
                [&](const PricedCut& priced) { return priced.price < 1e-3 * temperature_; });
  prices_.error = temperature_;
  return std::move(prices_);
}

}  // namespace arctour
