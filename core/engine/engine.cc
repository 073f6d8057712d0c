#include "core/engine/engine.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "core/bounds/annealing.h"
#include "core/bounds/districts.h"
#include "core/bounds/relaxation.h"
#include "core/construction/clause_search.h"
#include "core/construction/orientation.h"
#include "core/construction/patching.h"
#include "core/engine/cutting.h"
#include "core/engine/detours.h"
#include "core/engine/head_start.h"
#include "core/engine/proof.h"
#include "core/engine/reduction.h"
#include "core/engine/round.h"
#include "core/engine/scoreboard.h"
#include "core/graph/barred_arcs.h"
#include "core/graph/quick_proofs.h"

namespace arctour {
namespace {

// Budgets are in arcs scanned, not seconds, so that a seed repeats. None depends on the time limit.

// A first tour whose gap is wider than one part in this many is improved before the bound is.
constexpr Cost kRoughGap = 10;
// If it is still wider than this share then, the graph may be a map of clumps. Among evenly spread
// places the bare assignment leaves up to 0.3, and up to 0.5 annealing does well enough alone.
constexpr double kClumpedGap = 0.5;
// Prices from detours that leave a wider gap than this may have misled, and fresh ones are tried.
constexpr double kMisledGap = 0.05;
// The bare assignment of a map with more nodes has a cycle for every few, and tells next to
// nothing. A coarse level, of whatever size, does without it too.
constexpr Node kSmallMap = 200;
// A relaxation whose cover has no more cycles than this is worth branching on.
constexpr Node kFewCycles = 25;
// One with more nodes than this for each cycle is nearly a tour, and worth finer prices.
constexpr Node kNodesPerRareCycle = 20;
// Branching on the bare assignment gets this much for each node; after that, so much for each node
// and each tour of the round's pool: most of the time if cycles are rare, else one short try.
constexpr std::uint64_t kFirstProofWork = 3000, kProofWork = 10'000, kLongShotProofWork = 1500;
// Patching gives up after this many passes over the graph, and a trial after far fewer.
constexpr std::uint64_t kPatchPasses = 200, kTrialPasses = 20;
// The first tour has to come at once. A few cycles are then patched again, with this much more
// care: on a large graph, that closes most of the gap long before the proof does.
constexpr std::uint64_t kSecondCare = 16;
// Rare cycles are patched with each of these in turn. Each gives another tour, and on a random
// graph the best of them is seldom bettered until the proof ends.
constexpr std::uint64_t kRareCares[] = {1, 16, 64, 256};
// On a random two-way graph, a fresh choice of directions gains more than the pool does. A round
// makes one for so many tours of its pool.
constexpr std::size_t kToursPerOrientation = 3;
// Temperatures are shares of the tour's average arc. The first cooling is rough and quick, the more
// so on a map, where each stage scans a whole matrix. A later one goes on from its prices.
constexpr Cooling kFirstCooling = {.first = 0.7, .last = 0.012, .factor = 0.75, .sweeps = 16};
constexpr Cooling kMapCooling = {.first = 0.3, .last = 0.025, .factor = 0.65, .sweeps = 16};
constexpr Cooling kFineCooling = {.first = 0.05, .last = 0.003, .factor = 0.75, .sweeps = 60};
// Combs close about half of the gap that subtours leave on a map, and none of a random graph's.
constexpr Cooling kCombCooling = {
    .first = 0.05, .last = 0.005, .factor = 0.8, .sweeps = 40, .combs = true};
// Pools grow to this size, while their tours, at 24 bytes a node, hold no more nodes than this.
constexpr std::size_t kLargestPool = 600, kMostPoolNodes = 5'000'000;
// A head start's sprint gets an iteration for so many arcs, within limits. It then takes about as
// long as the prices that follow, which gain more but give nothing until they are done.
constexpr Arc kArcsPerSprintIteration = 450, kShortestSprint = 100, kLongestSprint = 900;
// The search has settled when a pool after the first gains less than this share.
constexpr double kSettledGain = 0.001;

std::uint64_t SprintLength(const Graph& graph) {
  return std::clamp(graph.arc_count() / kArcsPerSprintIteration, kShortestSprint, kLongestSprint);
}

class Engine {
 public:
  // `head_start` may be null.
  Engine(const Graph& graph, const EngineTask& task, std::unique_ptr<HeadStart> head_start,
         Monitor& monitor)
      : graph_(graph),
        task_(task),
        parts_(task.parts),
        head_start_(std::move(head_start)),
        large_map_(head_start_ != nullptr && !head_start_->on_detours() && monitor.has_tour() &&
                   (graph.node_count() > kSmallMap || task.on_bred) && task.prices == nullptr &&
                   task.parts.subtour_prices),
        monitor_(monitor),
        board_(monitor, task),
        random_(task.seed),
        crew_(task.threads),
        cutting_(graph, task.parts) {}

  std::optional<NoTour> Run() {
    if (!large_map_) {
      if (std::optional<NoTour> proof = StartFromAssignment()) return proof;
    }
    if (task_.prices == nullptr) {
      if (head_start_ == nullptr) StartOnDetours();
      PriceFirstSubtours();
    }
    if (CyclesAreRare() || began_with_few_cycles_) PriceCuts(kFineCooling, relaxation_.prices);
    for (std::size_t pool = std::min(task_.first_pool, LargestPool()); !board_();
         pool = NextPoolSize(pool)) {
      const double gain = Search(pool);
      const bool largest = pool == NextPoolSize(pool);
      if (task_.last_pool && (pool >= *task_.last_pool || largest)) break;
      if (task_.last_pool) continue;
      if (gain < kSettledGain && (pool >= kSecondPool || largest)) monitor_.Settle();
      if (!parts_.branch_and_cut) continue;
      if (auto prices = cutting_.TakeTurn(pool, gain > 0, relaxation_, random_, board_)) {
        Adopt(*std::move(prices));
      }
      if (pool > kFirstPool && OnlyRoundingIsLeft()) break;
    }
    return std::nullopt;
  }

  // In place of Run(): one try at a tour, which gives up where that is hard.
  void PatchOnce() {
    if (!RuleOut() && Adopt({})) Patch(graph_, relaxation_, 1, kTrialPasses);
  }

  std::optional<NoTour> RuleOut() {
    in_arcs_.emplace(graph_, [&] { return monitor_.Interrupted(); });
    if (monitor_.Interrupted()) return std::nullopt;  // `in_arcs_` may be unfinished.
    return FindQuickProof(graph_, *in_arcs_, board_);
  }

 private:
  std::optional<NoTour> StartFromAssignment() {
    if (std::optional<NoTour> proof = RuleOut()) return proof;
    if (!Adopt(task_.prices != nullptr ? *task_.prices : Prices())) return std::nullopt;
    if (std::optional<NoTour> proof = FindFirstTour()) return proof;
    if (head_start_ == nullptr && !board_() && TourIsRough()) {
      DescendFromBestTour({graph_, relaxation_, parts_}, random_, board_);
    }
    began_with_few_cycles_ = cycles_ <= kFewCycles;
    if (began_with_few_cycles_) Patch(graph_, relaxation_, kSecondCare);
    Prove(kFirstProofWork);
    return std::nullopt;
  }

  void StartOnDetours() {
    if (board_() || board_.Gap() < kClumpedGap) return;
    head_start_ = HeadStart::OnDetours(graph_, task_, monitor_);
    if (head_start_ != nullptr) head_start_->Search(SprintLength(graph_));
  }

  // Returns the share of the best tour's cost that it took off.
  double Search(std::size_t pool) {
    const auto before = static_cast<double>(monitor_.best_cost());
    if (pool > std::max(kSecondPool, task_.first_pool) && cycles_ > kFewCycles &&
        !cutting_.leads()) {
      PriceCuts(CyclesAreRare() ? kFineCooling : kCombCooling, relaxation_.prices);
    }
    if (CyclesAreRare() || cutting_.done()) {
      Prove(kProofWork * pool);
    } else if (began_with_few_cycles_ && pool == kFirstPool) {
      Prove(kLongShotProofWork * pool);
    }
    for (std::size_t i = 0; i < pool / kToursPerOrientation && CyclesAreRare() && !board_(); ++i) {
      const auto oriented =
          OrientGradually(graph_, relaxation_.prices, AverageArc(), random_, board_);
      if (!oriented) break;
      PatchOneWay(*oriented);
    }
    RoundPlan plan = {graph_, relaxation_, parts_, pool, {}, task_.on_bred};
    if (head_start_ != nullptr && parts_.founders) plan.founders = head_start_->Founders(pool);
    SearchRound(plan, crew_, random_, board_);
    return 1 - static_cast<double>(monitor_.best_cost()) / before;
  }

  // With costs of a dozen digits, a whole tree may fall short by the last of them.
  bool OnlyRoundingIsLeft() const {
    return cutting_.done() && !task_.some_arcs_only && board_.Gap() < kRoundingTolerance / 2;
  }

  // Patching nearly always does it. Where it fails, it takes turns with the clause search.
  std::optional<NoTour> FindFirstTour() {
    std::optional<ClauseSearch> clauses;
    for (std::uint64_t turn = 1; Patch(graph_, relaxation_), !monitor_.has_tour() && !board_();
         ++turn) {
      if (graph_.arc_count() > ClauseSearch::kMostArcs) continue;
      if (!clauses) clauses.emplace(graph_, *in_arcs_);
      if (const auto tour = clauses->Advance(turn, random_, board_)) {
        monitor_.OfferTour(*tour, graph_.TourCost(*tour));
      }
      if (clauses->exhausted()) return NoTour{NoTour::Cause::kExhausted, SmallestCycle(), {}};
    }
    return std::nullopt;
  }

  // Joins the cycles of the cover of a graph that has the same arcs as the problem.
  void Patch(const Graph& graph, const Relaxation& relaxation, std::uint64_t care = 1,
             std::uint64_t passes = kPatchPasses) {
    if (!in_arcs_ || board_()) return;
    Cover cover(graph, relaxation.cover);
    // A few cycles get a deep search each; thousands get short paths, found quickly. A deeper
    // search pays more toll, or it would drown in long paths that join nothing.
    const double cycles = cover.cycle_count();
    const double per_cycle =
        std::min(graph.arc_count() / cycles, 30 * std::sqrt(graph.node_count()));
    const double toll = std::min(0.05, 1e-4 * cycles * std::sqrt(care)) * AverageArc();
    const PatchEffort effort = {static_cast<std::uint64_t>(per_cycle), passes * graph.arc_count(),
                                1 + static_cast<Cost>(toll * static_cast<double>(relaxation.scale)),
                                care};
    if (!Patcher(graph, *in_arcs_, relaxation.reduced).Join(cover, effort, random_, board_)) return;
    Cost cost = 0;
    for (const Arc arc : cover.arcs()) cost += graph_.cost(arc);
    if (cost < monitor_.best_cost()) monitor_.OfferTour(OrderOf(graph_, cover.arcs()), cost);
  }

  void PriceFirstSubtours() {
    if (head_start_ == nullptr) return PriceCuts(kFirstCooling, {});
    PriceCuts(kMapCooling, head_start_->prices());
    if (head_start_->on_detours() && !board_() && board_.Gap() > kMisledGap) {
      PriceCuts(kFirstCooling, {});
    }
  }

  // Raises the bound, and makes a tour from the new prices.
  void PriceCuts(const Cooling& cooling, Prices prices) {
    if (!parts_.subtour_prices || board_()) return;
    if (prices.heads.empty() && parts_.districts && TourIsRough()) {
      prices = PriceDistricts(graph_, AverageArc(), board_);
    }
    prices.tour = monitor_.best_tour();
    Anneal(graph_, cooling.Times(AverageArc()), prices, board_);
    if (!Adopt(prices)) return;
    if (!CyclesAreRare()) return Patch(graph_, relaxation_);
    if (!board_()) PatchOneWay(Orient(graph_, prices, AverageArc()));
  }

  void PatchOneWay(const Graph& oriented) {
    const std::optional<Relaxation> one_way = Relax(oriented, {}, board_);
    if (!one_way) return;
    for (const std::uint64_t care : kRareCares) {
      Patch(oriented, *one_way, care);
      Patch(graph_, relaxation_, care);
    }
  }

  // Takes the relaxation at these prices, if its bound is the best so far.
  bool Adopt(Prices prices) {
    if (board_()) return false;
    const bool first = relaxation_.reduced.empty();
    // An auction on a whole matrix would hold up the first round.
    const Heads heads = first && large_map_ ? Heads::kKept : Heads::kImproved;
    std::optional<Relaxation> relaxation = Relax(graph_, std::move(prices), board_, heads);
    if (!relaxation || (!first && !relaxation->IsAbove(relaxation_))) return false;
    relaxation_ = *std::move(relaxation);
    if (task_.on_prices && (!first || task_.prices == nullptr)) task_.on_prices(relaxation_.prices);
    board_.RaiseBound(relaxation_.bound());
    if (relaxation_.cover.empty()) return true;
    proof_.emplace(graph_, relaxation_);
    cycles_ = Cover(graph_, relaxation_.cover).cycle_count();
    return true;
  }

  void Prove(std::uint64_t work_per_node) {
    if (parts_.proof && !task_.last_pool && cycles_ <= kFewCycles) {
      proof_->Advance(work_per_node * graph_.node_count(), board_);
    }
  }

  double AverageArc() const { return board_.AverageArc(graph_.node_count()); }
  bool TourIsRough() const {
    return board_.bound() < monitor_.best_cost() - monitor_.best_cost() / kRoughGap;
  }
  bool CyclesAreRare() const { return cycles_ < graph_.node_count() / kNodesPerRareCycle; }

  std::size_t LargestPool() const {
    return std::clamp(kMostPoolNodes / graph_.node_count(), kFirstPool, kLargestPool);
  }
  std::size_t NextPoolSize(std::size_t size) const {
    return std::min(std::max(2 * size, kSecondPool), LargestPool());
  }

  std::vector<Node> SmallestCycle() const {
    const Cover cover(graph_, relaxation_.cover);
    Node first = 0;
    for (Node node = 0; node < cover.node_count(); ++node) {
      if (cover.cycle_size(node) < cover.cycle_size(first)) first = node;
    }
    std::vector<Node> cycle = {first};
    while (cover.next(cycle.back()) != first) cycle.push_back(cover.next(cycle.back()));
    return cycle;
  }

  const Graph& graph_;
  std::optional<InArcs> in_arcs_;  // For patching, which a large map does without.
  const EngineTask& task_;
  const Parts& parts_;
  std::unique_ptr<HeadStart> head_start_;
  bool large_map_;  // It goes from the head start's tour straight to subtour prices.
  Monitor& monitor_;
  Scoreboard board_;
  Random random_;
  Crew crew_;
  Relaxation relaxation_;               // The one with the best bound.
  Node cycles_ = kNoNode;               // In its cover, if it has one.
  bool began_with_few_cycles_ = false;  // At no prices.
  std::optional<Proof> proof_;          // On that relaxation.
  Cutting cutting_;
};

// The graph without its barred arcs, if the monitor has or gets a tour that is cheaper than any.
std::optional<Graph> Unbar(const Graph& graph, const EngineTask& task, Monitor& monitor) {
  // Without detours it would gain too little to pay for the copy.
  if (task.first_tour_only || Detours::MostBytes(graph.node_count(), graph.arc_count()) == 0) {
    return std::nullopt;
  }
  std::optional<Unbarred> rest = WithoutBarredArcs(graph);
  if (!rest) return std::nullopt;
  if (monitor.best_cost() >= rest->bar) {
    EngineTask trial;
    trial.seed = task.seed;
    trial.some_arcs_only = true;
    Engine(rest->graph, trial, nullptr, monitor).PatchOnce();
  }
  if (monitor.best_cost() >= rest->bar) return std::nullopt;
  return std::move(rest->graph);
}

}  // namespace

std::optional<NoTour> RunEngine(const Graph& whole, const EngineTask& task, Monitor& monitor) {
  std::optional<Graph> rest;
  while (auto fewer = Unbar(rest ? *rest : whole, task, monitor)) rest = std::move(fewer);
  const Graph& graph = rest ? *rest : whole;
  const std::optional<Matrix> matrix = Matrix::Of(graph);
  if (!matrix || task.first_tour_only) return Engine(graph, task, nullptr, monitor).Run();
  if (!monitor.has_tour() && matrix->LacksLegs()) {
    if (auto proof = Engine(graph, task, nullptr, monitor).RuleOut()) return proof;
  }
  // A simpler matrix proves a bound, so it needs all arcs.
  const bool simplify = !task.some_arcs_only;
  if (!matrix->IsMapLike()) {
    // Stems that are long and unlike can hide a map.
    if (simplify && SearchTrimmed(*matrix, task, monitor)) return std::nullopt;
    return Engine(graph, task, nullptr, monitor).Run();
  }
  if (simplify && SearchMerged(*matrix, task, monitor)) return std::nullopt;
  auto head_start = std::make_unique<HeadStart>(*matrix, task, monitor);
  if (simplify && SearchTrimmed(*matrix, task, monitor)) return std::nullopt;
  // A leg that a coarser level lacks would make its prices far too high.
  if (head_start->clumped()) {
    if (auto filled = HeadStart::OnDetours(graph, task, monitor)) head_start = std::move(filled);
  }
  head_start->Search(SprintLength(graph));
  return Engine(graph, task, std::move(head_start), monitor).Run();
}

}  // namespace arctour
