#include "core/engine/coarse_level.h"

#include <algorithm>
#include <utility>

#include "core/bounds/refinement.h"

namespace arctour {
namespace {

// A tour is news if it gains one part in this many.
constexpr Cost kNewsworthy = 80;

}  // namespace

CoarseResult SearchLevel(const Graph& level, std::span<const Node> owners, EngineTask task,
                         absl::FunctionRef<void(std::span<const Node>)> on_news, Monitor& whole) {
  CoarseResult result;
  task.parts.twins = task.parts.streets = task.parts.stems = false;
  task.on_prices = [&](const Prices& prices) { result.prices = Refine(level, prices, owners); };
  task.on_bred = [&](std::vector<Node> tour) {
    const auto cost_of = [&](const std::vector<Node>& one) { return level.TourCost(one); };
    const auto place = std::ranges::upper_bound(result.pool, cost_of(tour), {}, cost_of);
    result.pool.insert(place, std::move(tour));
  };
  Cost last_news = kInfiniteCost;
  Monitor::Listeners listeners;
  listeners.on_each_tour = [&](const Monitor& coarse) {
    if (coarse.best_cost() > last_news - last_news / kNewsworthy) return;
    last_news = coarse.best_cost();
    on_news(coarse.best_tour());
  };
  Monitor coarse(&whole, std::move(listeners));
  RunEngine(level, task, coarse);
  result.tour = coarse.best_tour();
  return result;
}

}  // namespace arctour
