#include "core/bounds/annealing.h"

#include <algorithm>
#include <iterator>
#include <utility>
#include <vector>

#include "core/bounds/live_arcs.h"
#include "core/bounds/soft_flow.h"
#include "core/graph/random.h"

namespace arctour {
namespace {

// Only the arcs within this many temperatures of their tail's best carry flow.
constexpr double kWidth = 8;
// How many temperatures a price may move in one stage. Far moves outrun the live arcs, so the
// reach starts short, grows while the bound holds, and halves when it falls...
constexpr double kFirstReach = 1.5;
constexpr double kLongestReach = 5;
// ...by more than this many temperatures for each node.
constexpr double kFall = 0.2;
// How many stages may repeat a temperature for the sake of a price that is still on its way.
constexpr int kPauses = 10;

}  // namespace

void Anneal(const Graph& graph, const Cooling& cooling, Prices& prices, StopCheck stop) {
  prices.heads.resize(graph.node_count());
  double temperature = cooling.first, reach = kFirstReach;
  Random random(0);
  bool combs = false;  // Their prices take two stages to settle.
  LiveArcs live = FindLiveArcs(graph, prices, kWidth * temperature, {}, stop);
  for (int pauses = 0; temperature >= cooling.last && temperature > 0 && !stop();) {
    SoftFlow flow(graph, live, prices, temperature, reach);
    for (int sweep = 0; sweep < cooling.sweeps && !stop(); ++sweep) {
      if (sweep == cooling.sweeps / 4) flow.AddSubtourCuts(stop);
      if (sweep == cooling.sweeps / 3 && combs) flow.AddCombs(random, stop);
      flow.Sweep();
    }
    if (stop()) break;
    combs = cooling.combs && !combs;
    const double fall = kFall * temperature * graph.node_count();
    if (!flow.Strained() || ++pauses > kPauses) temperature *= cooling.factor;
    const std::vector<Arc> kept = flow.ArcsWithFlow();
    Prices moved = std::move(flow).Finish();
    LiveArcs next = FindLiveArcs(graph, moved, kWidth * temperature, kept, stop);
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
