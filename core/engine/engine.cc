#include "core/engine/engine.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "core/bounds/annealing.h"
#include "core/bounds/relaxation.h"
#include "core/construction/patching.h"
#include "core/engine/proof.h"
#include "core/engine/scoreboard.h"
#include "core/graph/quick_proofs.h"
#include "core/search/candidates.h"
#include "core/search/crew.h"
#include "core/search/elite_pool.h"
#include "core/search/tabu_search.h"
#include "core/search/tour_sampler.h"

namespace arctour {
namespace {

class Engine {
 public:
  Engine(const Graph& graph, const EngineTask& task, Monitor& monitor)
      : graph_(graph),
        in_arcs_(graph, [&] { return monitor.Interrupted(); }),
        monitor_(monitor),
        board_(monitor, task),
        random_(task.seed),
        crew_(task.threads) {}

  std::optional<NoTour> Run() {
    if (monitor_.Interrupted()) return std::nullopt;  // `in_arcs_` may be unfinished.
    if (std::optional<NoTour> proof = FindQuickProof(graph_, in_arcs_, board_)) return proof;
    if (board_() || !Adopt(Relax(graph_, {}, board_))) return std::nullopt;
    for (std::uint64_t work = 200 * std::uint64_t{graph_.arc_count()};
         !monitor_.has_tour() && !board_(); work *= 2) {
      Patch(work);
      if (!monitor_.has_tour()) proof_->Advance(work / 4, board_);
      if (proof_->exhausted()) return NoTour{NoTour::Cause::kExhausted, SmallestCycle(), {}};
    }
    if (board_()) return std::nullopt;
    if (Close()) {
      proof_->Advance(3000 * std::uint64_t{graph_.node_count()}, board_);
    }
    PriceSubtours({0.7, 0.02, 0.75, 16}, {});
    if (board_()) return std::nullopt;
    bool fine = false;
    for (std::size_t size = 10; !board_();
         size = std::min<std::size_t>(
             size * 3, std::clamp<std::size_t>(8'000'000 / graph_.node_count(), 8, 1000))) {
      const bool close = Close();
      if (!fine && (close || size > 200)) {
        fine = true;
        PriceSubtours({0.05, 0.003, 0.75, 60}, relaxation_.prices);
      }
      if (close) proof_->Advance(size * 10000 * graph_.node_count(), board_);
      if (!board_()) Search(size);
    }
    return std::nullopt;
  }

 private:
  double Typical() const {
    return static_cast<double>(monitor_.has_tour() ? monitor_.best_cost() : board_.bound()) /
           graph_.node_count();
  }
  bool Close() const { return Cover(graph_, relaxation_.cover).cycle_count() <= 25; }
  double GapInArcs() const {
    return static_cast<double>(monitor_.best_cost() - board_.bound()) / Typical();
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

  bool Adopt(std::optional<Relaxation> relaxation) {
    if (!relaxation || (proof_ && relaxation->fine_bound <= relaxation_.fine_bound)) return false;
    relaxation_ = std::move(*relaxation);
    proof_.emplace(graph_, relaxation_);
    board_.RaiseBound(relaxation_.bound());
    return true;
  }

  void Patch(std::uint64_t work) {
    Cover cover(graph_, relaxation_.cover);
    const double cycles = cover.cycle_count(), root = std::sqrt(graph_.node_count());
    const PatchEffort effort = {
        static_cast<std::uint64_t>(std::min(3 * graph_.arc_count() / cycles, 300 * root)), work,
        1 + static_cast<Cost>(Typical() * relaxation_.scale * std::min(0.05, cycles * 1e-4))};
    if (Patcher(graph_, in_arcs_, relaxation_.reduced).Join(cover, effort, random_, board_)) {
      monitor_.OfferTour(OrderOf(graph_, cover.arcs()), cover.cost());
    }
  }

  void PriceSubtours(Cooling cooling, Prices prices) {
    if (board_()) return;
    cooling.first *= Typical();
    cooling.last *= Typical();
    Anneal(graph_, cooling, prices, board_);
    if (!board_() && Adopt(Relax(graph_, std::move(prices), board_))) {
      Patch(200 * std::uint64_t{graph_.arc_count()});
    }
  }

  void Search(std::size_t size) {
    const Candidates candidates(graph_, in_arcs_, relaxation_.reduced, monitor_.best_tour(), 12,
                                random_);
    const Graph& graph = candidates.graph();
    const auto offer = [&](std::span<const Arc> tour, Cost cost) {
      if (cost < monitor_.best_cost()) monitor_.OfferTour(candidates.FullOrder(tour), cost);
    };
    const auto interrupted = [&] { return monitor_.Interrupted(); };
    Cover best(graph, candidates.GivenTour());
    TabuSearch search(candidates);
    search.Descend(best, board_);
    for (Node i = 0; i < graph.node_count() && !board_(); ++i) {
      search.Iterate(best, 0, random_);
      monitor_.CountIterations(1);
    }
    offer(best.arcs(), best.cost());

    ElitePool pool(candidates, crew_);
    std::vector<std::optional<Cover>> drawn(size);
    const std::uint64_t seed = random_.Next();
    const double typical = Typical();
    std::vector<std::unique_ptr<TourSampler>> own;
    for (std::uint32_t i = 0; i < crew_.size(); ++i)
      own.push_back(std::make_unique<TourSampler>(candidates, relaxation_.scale));
    crew_.ForEach(size, [&](std::size_t i, std::uint32_t member) {
      if (member == 0 ? board_() : interrupted()) return;
      drawn[i] = own[member]->Draw(typical, Random(seed + i), interrupted);
    });
    for (std::optional<Cover>& tour : drawn) {
      if (tour && !board_()) pool.Add(EliteTour(graph, tour->arcs()));
      tour.reset();
    }
    if (pool.size() == 0) return;
    for (int phase = 0; phase < 2; ++phase) {
      Cost least = kInfiniteCost;
      for (int stalled = 0; stalled < 20 && !board_(); ++stalled) {
        pool.Breed(random_, interrupted);
        monitor_.CountIterations(pool.size());
        if (pool.best().cost < least) stalled = 0;
        least = pool.best().cost;
        offer(pool.best().arcs, least);
      }
      pool.Add(EliteTour(graph, best.arcs()));
    }
  }

  const Graph& graph_;
  const InArcs in_arcs_;
  Monitor& monitor_;
  Scoreboard board_;
  Random random_;
  Crew crew_;
  Relaxation relaxation_;
  std::optional<Proof> proof_;
};

}  // namespace

std::optional<NoTour> RunEngine(const Graph& graph, const EngineTask& task, Monitor& monitor) {
  return Engine(graph, task, monitor).Run();
}

}  // namespace arctour
