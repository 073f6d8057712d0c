#include "core/bounds/annealing.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "core/bounds/live_arcs.h"
#include "core/bounds/separation.h"
#include "core/graph/in_arcs.h"
#include "core/graph/random.h"

namespace arctour {
namespace {

// Only the arcs within this many temperatures of their tail's best carry flow.
constexpr double kWidth = 8;
// An arc with this much flow stays live at the next temperature, even if others pass it.
constexpr double kKeptFlow = 0.01;
// A set that the flow leaves less often than this gets a price.
constexpr double kClosed = 0.95;
// Each scaling overshoots by this power. More converges faster, until it swings.
constexpr double kOvershoot = 0.5;
// How many temperatures a price may move in one stage. Far moves outrun the live arcs, so the
// reach starts short, grows while the bound holds, and halves when it falls...
constexpr double kFirstReach = 1.5;
constexpr double kLongestReach = 5;
// ...by more than this many temperatures for each node.
constexpr double kFall = 0.2;
// How many stages may repeat a temperature for the sake of a price that is still on its way.
constexpr int kPauses = 10;

// The flows at one temperature.
class Stage {
 public:
  Stage(const Graph& graph, const LiveArcs& live, Prices prices, double temperature, double reach)
      : prices_(std::move(prices)),
        temperature_(temperature),
        most_(std::exp(reach)),
        arcs_(live.arcs),
        live_(graph.Subgraph(arcs_)),
        in_arcs_(live_),
        head_scaled_(graph.node_count(), 1),
        head_steps_(graph.node_count()),
        marks_(graph.node_count(), kNoNode) {
    for (const double reduced : live.reduced) flows_.push_back(std::exp(-reduced / temperature));
    for (const Subtour& subtour : prices_.subtours) {
      known_.insert(Fingerprint(subtour.nodes));
      AddBorder(subtour);
    }
  }

  void Sweep() {
    for (Border& border : borders_) {
      const std::span<const Arc> arcs(crossing_.data() + border.begin, border.end - border.begin);
      double flow = 0;
      for (const Arc arc : arcs) flow += flows_[arc];
      const double step = Limit(Step(flow, 2), border.least, border.scaled);
      if (step == 1) continue;
      for (const Arc arc : arcs) flows_[arc] *= step;
    }
    std::ranges::fill(head_steps_, 0);
    for (Node tail = 0; tail < live_.node_count(); ++tail) {
      double flow = 0;
      for (const Arc arc : live_.OutArcs(tail)) flow += flows_[arc];
      const double step = Step(flow, 1);
      for (const Arc arc : live_.OutArcs(tail)) head_steps_[live_.head(arc)] += flows_[arc] *= step;
    }
    for (Node head = 0; head < live_.node_count(); ++head) {
      head_steps_[head] = Limit(Step(head_steps_[head], 1), 1 / most_, head_scaled_[head]);
    }
    for (Arc arc = 0; arc < live_.arc_count(); ++arc) flows_[arc] *= head_steps_[live_.head(arc)];
  }

  void AddClosedSets(StopCheck stop) {
    for (std::vector<Node>& nodes : FindClosedSets(live_, flows_, kClosed, stop)) {
      if (!known_.insert(Fingerprint(nodes)).second) continue;
      prices_.subtours.push_back({std::move(nodes), 0});
      AddBorder(prices_.subtours.back());
    }
  }

  std::vector<Arc> ArcsWithFlow() const {
    std::vector<Arc> arcs;
    for (Arc arc = 0; arc < live_.arc_count(); ++arc) {
      if (flows_[arc] > kKeptFlow) arcs.push_back(arcs_[arc]);
    }
    return arcs;
  }

  // Whether some price rose as far as it may.
  bool Strained() const {
    return std::ranges::any_of(borders_,
                               [&](const Border& border) { return border.scaled >= most_; });
  }

  // Turns the scalings into prices, and forgets the sets that need none.
  Prices Finish() {
    for (Node head = 0; head < live_.node_count(); ++head) {
      prices_.heads[head] -= temperature_ * std::log(head_scaled_[head]);
    }
    for (std::size_t i = 0; i < borders_.size(); ++i) {
      // A reward for both leaving and entering is twice that for leaving, and a shift of the
      // prices inside.
      Subtour& subtour = prices_.subtours[i];
      const double rise = temperature_ * std::log(borders_[i].scaled);
      subtour.price += 2 * rise;
      for (const Node node : subtour.nodes) prices_.heads[node] -= rise;
    }
    std::erase_if(prices_.subtours,
                  [&](const Subtour& subtour) { return subtour.price < 1e-3 * temperature_; });
    prices_.error = temperature_;
    return std::move(prices_);
  }

 private:
  // The arcs that leave or enter a set.
  struct Border {
    std::size_t begin, end;  // In `crossing_`.
    double least;            // The scaling at which the set's price is zero.
    double scaled = 1;
  };

  // The factor that would bring `flow` to `wanted`, and a little beyond, since the neighbours'
  // answer takes some of it back.
  static double Step(double flow, double wanted) {
    const double factor = wanted / (flow + 1e-9);
    return factor * (1 + kOvershoot * (std::clamp(factor, 0.7, 1.4) - 1));
  }

  // As much of the step as keeps `scaled`, the product of all steps so far, within reach.
  double Limit(double step, double least, double& scaled) const {
    const double before = std::exchange(scaled, std::clamp(scaled * step, least, most_));
    return scaled / before;
  }

  static std::uint64_t Fingerprint(std::span<const Node> nodes) {
    std::uint64_t sum = 0;
    for (const Node node : nodes) sum += Random(node).Next();
    return sum;
  }

  void AddBorder(const Subtour& subtour) {
    const Node mark = borders_.size();
    const std::size_t begin = crossing_.size();
    for (const Node node : subtour.nodes) marks_[node] = mark;
    for (const Node node : subtour.nodes) {
      for (const Arc arc : live_.OutArcs(node)) {
        if (marks_[live_.head(arc)] != mark) crossing_.push_back(arc);
      }
      for (const auto [tail, arc] : in_arcs_[node]) {
        if (marks_[tail] != mark) crossing_.push_back(arc);
      }
    }
    const double least = std::max(std::exp(-subtour.price / (2 * temperature_)), 1 / most_);
    borders_.push_back({begin, crossing_.size(), least});
  }

  Prices prices_;
  double temperature_;
  double most_;                // The most that a price may scale flows.
  std::vector<Arc> arcs_;      // The live arcs.
  std::vector<double> flows_;  // For each live arc.
  Graph live_;
  InArcs in_arcs_;
  std::vector<double> head_scaled_, head_steps_;
  std::vector<Border> borders_;  // One for each of the subtours.
  std::vector<Arc> crossing_;
  std::vector<Node> marks_;  // The last set that held each node.
  absl::flat_hash_set<std::uint64_t> known_;
};

}  // namespace

void Anneal(const Graph& graph, const Cooling& cooling, Prices& prices, StopCheck stop) {
  prices.heads.resize(graph.node_count());
  double temperature = cooling.first, reach = kFirstReach;
  LiveArcs live = FindLiveArcs(graph, prices, kWidth * temperature, {}, stop);
  for (int pauses = 0; temperature >= cooling.last && temperature > 0 && !stop();) {
    Stage stage(graph, live, prices, temperature, reach);
    for (int sweep = 0; sweep < cooling.sweeps && !stop(); ++sweep) {
      if (sweep == cooling.sweeps / 4) stage.AddClosedSets(stop);
      stage.Sweep();
    }
    if (stop()) break;
    const double fall = kFall * temperature * graph.node_count();
    if (!stage.Strained() || ++pauses > kPauses) temperature *= cooling.factor;
    Prices moved = stage.Finish();
    LiveArcs next = FindLiveArcs(graph, moved, kWidth * temperature, stage.ArcsWithFlow(), stop);
    if (stop()) break;
    if (next.bound >= live.bound - fall) {
      prices = std::move(moved);
      live = std::move(next);
      reach = std::min<double>(reach * 1.5, kLongestReach);
    } else {
      // The arcs that spoilt the bound join in when the stage is tried again.
      std::vector<Arc> both;
      std::ranges::set_union(live.arcs, next.arcs, std::back_inserter(both));
      live = FindLiveArcs(graph, prices, kWidth * temperature, both, stop);
      reach /= 2;
      if (reach < kFirstReach / 64) break;
    }
  }
}

}  // namespace arctour
