#include "core/engine/round.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "core/engine/breeding.h"
#include "core/search/candidates.h"
#include "core/search/flow_rounding.h"
#include "core/search/tabu_search.h"
#include "core/search/tour_sampler.h"

namespace arctour {
namespace {

// Candidates out of and into each node; more on a small graph, and fewer on a huge one.
constexpr Node kWidth = 12, kLeastWidth = 3, kFewCandidates = 4000, kMostCandidates = 2'000'000;
// The tabu search gets one iteration for every other node. On larger graphs, where a pool takes
// long to settle, the first round has as many more as the graph has this many nodes.
constexpr std::uint64_t kNodesPerLap = 2000;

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
        average_arc_(board.AverageArc(graph_.node_count())),
        rounding_(plan.parts.rounding
                      ? FlowRounding::Of(candidates, plan.relaxation.prices, average_arc_, board)
                      : std::nullopt) {}

  void Run() {
    Cover tour = SearchFromBestTour();
    if (!plan_.parts.elite_pool || board_()) return;
    PoolPlan pool = {candidates_, rounding(), plan_.parts, plan_.pool_size, tour.arcs()};
    for (const std::vector<Node>& founder : plan_.founders) {
      pool.founders.push_back(candidates_.ArcsOfFull(founder));
    }
    const auto offer = [&](const EliteTour& best) { Offer(best.arcs, best.cost); };
    const std::vector<EliteTour> bred = BreedPool(pool, offer, crew_, random_, board_);
    if (!plan_.on_bred) return;
    for (const EliteTour& one : bred) plan_.on_bred(candidates_.FullOrder(one.arcs));
  }

 private:
  const FlowRounding* rounding() const { return rounding_ ? &*rounding_ : nullptr; }

  Cover SearchFromBestTour() {
    const std::uint64_t n = graph_.node_count();
    Cover tour(graph_, candidates_.GivenTour());
    // A drawn tour is patched with more care than the first, which had to come at once.
    std::optional<Cover> drawn =
        TourSampler(candidates_, plan_.parts, average_arc_, rounding())
            .Draw(Random(random_.Next()), TourSampler::Noise::kFaint, board_);
    if (drawn && drawn->cost() < tour.cost()) tour = *std::move(drawn);
    TabuSearch search(candidates_, plan_.parts);
    search.Descend(tour, board_);
    const std::uint64_t laps = 1 + (plan_.pool_size == kFirstPool ? n / kNodesPerLap : 0);
    for (std::uint64_t i = 0; i < (n / 2 + 1) * laps && !board_(); ++i) {
      if (i % (n / 4 + 1) == 0) Offer(tour.arcs(), tour.cost());
      search.Iterate(tour, random_);
      monitor_.CountIterations(1);
    }
    Offer(tour.arcs(), tour.cost());
    return tour;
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
  std::optional<FlowRounding> rounding_;
};

std::optional<Candidates> ChooseCandidates(const RoundPlan& plan, Random& random,
                                           const Scoreboard& board) {
  const Node n = plan.graph.node_count();
  const Node width =
      std::max(std::clamp(kMostCandidates / n, kLeastWidth, kWidth), kFewCandidates / n);
  return Candidates::Choose(plan.graph, plan.relaxation, board.monitor().best_tour(), plan.founders,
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
