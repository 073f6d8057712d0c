#include "core/engine/round.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "core/search/candidates.h"
#include "core/search/elite_pool.h"
#include "core/search/tabu_search.h"
#include "core/search/tour_sampler.h"

namespace arctour {
namespace {

// Candidates out of and into each node; more on a small graph, and fewer on a huge one.
constexpr Node kWidth = 12, kLeastWidth = 3, kFewCandidates = 4000, kMostCandidates = 2'000'000;
// The tabu search gets one iteration for every other node, and on larger graphs, where a pool takes
// long to settle, as many more as the graph has this many nodes.
constexpr std::uint64_t kNodesPerLap = 2000;
// The worth of variety in the pool falls from the first of these shares of an average arc to the
// second, over this many times √n generations. Slower is better, but so is a larger pool.
constexpr double kFirstHeat = 0.12;
constexpr double kLastHeat = 0.005;
constexpr double kGenerations = 4.5;
// One tour in so many is drawn wild: the best tour has a few unpromising arcs.
// A large pool's further tours all are, since tame ones would only repeat the same few layouts.
constexpr std::size_t kWildEvery = 4, kLastTame = 128;
// A pool has settled when its best tour has stood for this many generations.
constexpr int kPatience = 12;

class Round {
 public:
  Round(const RoundPlan& plan, const Candidates& candidates, Crew& crew, Random& random,
        Scoreboard& board)
      : plan_(plan),
        candidates_(candidates),
        graph_(candidates.graph()),
        crew_(crew),
        random_(random),
        board_(board),
        monitor_(board.monitor()),
        average_arc_(board.AverageArc(graph_.node_count())) {}

  void Run() {
    std::vector<Arc> best = SearchFromBestTour();
    if (!plan_.parts.elite_pool || board_()) return;
    const HeadTrades trades(candidates_, board_);
    if (board_()) return;
    ElitePool pool(candidates_, trades, plan_.parts, average_arc_, crew_);
    Fill(pool);
    if (pool.size() == 0) return;
    const double generations = kGenerations * std::sqrt(graph_.node_count());
    for (int generation = 0; generation < generations && !board_(); ++generation) {
      Breed(pool, kFirstHeat * std::pow(kLastHeat / kFirstHeat, generation / generations));
    }
    Settle(pool);
    pool.Add(EliteTour(graph_, std::move(best)));
    Settle(pool);
  }

 private:
  std::vector<Arc> SearchFromBestTour() {
    const std::uint64_t n = graph_.node_count();
    Cover tour(graph_, candidates_.GivenTour());
    // A drawn tour is patched with more care than the first, which had to come at once.
    std::optional<Cover> drawn =
        TourSampler(candidates_, plan_.parts, average_arc_)
            .Draw(Random(random_.Next()), TourSampler::Noise::kFaint, board_);
    if (drawn && drawn->cost() < tour.cost()) tour = *std::move(drawn);
    TabuSearch search(candidates_, plan_.parts);
    search.Descend(tour, board_);
    for (std::uint64_t i = 0; i < (n / 2 + 1) * (1 + n / kNodesPerLap) && !board_(); ++i) {
      if (i % (n / 4 + 1) == 0) Offer(tour.arcs(), tour.cost());
      search.Iterate(tour, random_);
      monitor_.CountIterations(1);
    }
    Offer(tour.arcs(), tour.cost());
    return tour.arcs();
  }

  void Fill(ElitePool& pool) {
    std::vector<std::unique_ptr<TourSampler>> samplers(crew_.size());
    std::vector<std::optional<EliteTour>> drawn(plan_.pool_size);
    const std::uint64_t seed = random_.Next();
    crew_.ForEach(drawn.size(), [&](std::size_t i, std::uint32_t member) {
      // The rules that repeat cannot come to hold in here, so only a clock cuts the pool short.
      const auto stop = [&] { return member == 0 ? board_() : monitor_.Interrupted(); };
      if (stop()) return;
      if (!samplers[member]) {
        samplers[member] = std::make_unique<TourSampler>(candidates_, plan_.parts, average_arc_);
      }
      const bool wild = i >= kLastTame || i % kWildEvery == kWildEvery - 1;
      const auto noise = wild ? TourSampler::Noise::kWild : TourSampler::Noise::kUsual;
      const std::optional<Cover> tour = samplers[member]->Draw(Random(seed + i), noise, stop);
      if (tour) drawn[i].emplace(graph_, tour->arcs());
    });
    for (std::optional<EliteTour>& tour : drawn) {
      if (tour) pool.Add(*std::move(tour));
    }
  }

  void Breed(ElitePool& pool, double heat) {
    pool.Breed(heat, random_, [&] { return monitor_.Interrupted(); });
    monitor_.CountIterations(std::min<std::uint64_t>(pool.size(), monitor_.iterations_left()));
    Offer(pool.best().arcs, pool.best().cost);
  }

  void Settle(ElitePool& pool) {
    for (int stood = 0; stood < kPatience && !board_(); ++stood) {
      const Cost before = pool.best().cost;
      Breed(pool, 0);
      if (pool.best().cost < before) stood = 0;
    }
  }

  void Offer(std::span<const Arc> tour, Cost cost) {
    if (cost < monitor_.best_cost()) monitor_.OfferTour(candidates_.FullOrder(tour), cost);
  }

  const RoundPlan& plan_;
  const Candidates& candidates_;
  const Graph& graph_;  // The candidates' own.
  Crew& crew_;
  Random& random_;
  Scoreboard& board_;
  Monitor& monitor_;
  double average_arc_;
};

std::optional<Candidates> ChooseCandidates(const RoundPlan& plan, Random& random,
                                           const Scoreboard& board) {
  const Node n = plan.graph.node_count();
  const Node width =
      std::max(std::clamp(kMostCandidates / n, kLeastWidth, kWidth), kFewCandidates / n);
  return Candidates::Choose(plan.graph, plan.in_arcs, plan.relaxation, board.monitor().best_tour(),
                            width, random, board);
}

}  // namespace

void SearchRound(const RoundPlan& plan, Crew& crew, Random& random, Scoreboard& board) {
  const std::optional<Candidates> candidates = ChooseCandidates(plan, random, board);
  if (candidates && !board()) Round(plan, *candidates, crew, random, board).Run();
}

void DescendFromBestTour(const RoundPlan& plan, Random& random, Scoreboard& board) {
  const std::optional<Candidates> candidates = ChooseCandidates(plan, random, board);
  if (!candidates || board()) return;
  Cover tour(candidates->graph(), candidates->GivenTour());
  TabuSearch(*candidates, plan.parts).Descend(tour, board);
  board.monitor().OfferTour(candidates->FullOrder(tour.arcs()), tour.cost());
}

}  // namespace arctour
