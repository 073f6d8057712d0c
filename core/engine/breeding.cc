#include "core/engine/breeding.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>

#include "core/search/elite_pool.h"
#include "core/search/tour_sampler.h"

namespace arctour {
namespace {

// The worth of variety in the pool falls from the first of these shares of an average arc to the
// second, while each tour has this many times √n children, in so many generations at most. Slower
// is better, but so is a larger pool.
constexpr double kFirstHeat = 0.07;
constexpr double kLastHeat = 0.008;
constexpr double kChildren = 50, kMostGenerations = 45;
// One tour in so many is drawn wild: the best tour has a few unpromising arcs.
// A large pool's further tours all are, since tame ones would only repeat the same few layouts.
constexpr std::size_t kWildEvery = 4, kLastTame = 128;
// A pool with more nodes than this for each tour has none to spare for that.
constexpr std::size_t kMostNodesPerTour = 50;
// A pool has settled when its best tour has stood for this many times √n generations, within
// limits. The tours of a large graph still differ widely when the heat is off, and gain for long.
constexpr double kPatience = 0.85, kLeastPatience = 12, kMostPatience = 50;

// Some may fail, where the candidates allow few tours.
std::vector<std::optional<EliteTour>> DrawTours(const PoolPlan& plan, double average_arc,
                                                std::uint64_t seed, Crew& crew, Scoreboard& board) {
  std::vector<std::unique_ptr<TourSampler>> samplers(crew.size());
  std::vector<std::optional<EliteTour>> drawn(plan.size - plan.founders.size());
  const bool roomy = plan.candidates.graph().node_count() <= kMostNodesPerTour * plan.size;
  crew.ForEach(drawn.size(), [&](std::size_t i, std::uint32_t member) {
    // The rules that repeat cannot come to hold in here, so only a clock cuts the pool short.
    const auto stop = [&] { return member == 0 ? board() : board.monitor().Interrupted(); };
    if (stop()) return;
    if (!samplers[member]) {
      samplers[member] =
          std::make_unique<TourSampler>(plan.candidates, plan.parts, average_arc, plan.rounding);
    }
    const bool wild = i >= kLastTame || (roomy && i % kWildEvery == kWildEvery - 1);
    const auto noise = wild ? TourSampler::Noise::kWild : TourSampler::Noise::kUsual;
    const std::optional<Cover> tour = samplers[member]->Draw(Random(seed + i), noise, stop);
    if (tour) drawn[i].emplace(plan.candidates.graph(), tour->arcs());
  });
  return drawn;
}

}  // namespace

std::vector<EliteTour> BreedPool(const PoolPlan& plan,
                                 absl::FunctionRef<void(const EliteTour&)> offer, Crew& crew,
                                 Random& random, Scoreboard& board) {
  const Graph& graph = plan.candidates.graph();
  Monitor& monitor = board.monitor();
  const HeadTrades trades(plan.candidates, board);
  if (board()) return {};
  EliteTour best(graph, plan.best);
  const double average_arc = static_cast<double>(best.cost) / graph.node_count();
  ElitePool pool(plan.candidates, trades, plan.parts, average_arc, crew);
  for (const std::vector<Arc>& tour : plan.founders) pool.Add(EliteTour(graph, tour));
  for (std::optional<EliteTour>& tour : DrawTours(plan, average_arc, random.Next(), crew, board)) {
    if (tour) pool.Add(*std::move(tour));
  }
  if (pool.size() == 0) return {};

  const auto breed = [&](double heat) {
    pool.Breed(heat, random, [&] { return monitor.Interrupted(); });
    monitor.CountIterations(std::min<std::uint64_t>(pool.size(), monitor.iterations_left()));
    offer(pool.best());
  };
  const auto settle = [&](double patience) {
    for (int stood = 0; stood < patience && !board(); ++stood) {
      const Cost before = pool.best().cost;
      breed(0);
      if (pool.best().cost < before) stood = 0;
    }
  };
  const Node n = graph.node_count();
  const double generations =
      std::min(kChildren * std::sqrt(n) / ElitePool::ChildrenPerPair(n), kMostGenerations);
  for (int generation = 0; generation < generations && !board(); ++generation) {
    breed(kFirstHeat * std::pow(kLastHeat / kFirstHeat, generation / generations));
  }
  settle(std::clamp(kPatience * std::sqrt(n), kLeastPatience, kMostPatience));
  pool.Add(std::move(best));
  settle(kLeastPatience);
  return std::move(pool).Tours();
}

}  // namespace arctour
