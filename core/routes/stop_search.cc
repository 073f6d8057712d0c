#include "core/routes/stop_search.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "core/bounds/annealing.h"
#include "core/bounds/districts.h"
#include "core/bounds/relaxation.h"
#include "core/engine/head_start.h"
#include "core/routes/algorithm.h"
#include "core/routes/coarse_route.h"
#include "core/routes/pricing.h"
#include "core/routes/shortlist.h"

namespace arctour {
namespace {

// The search gets all legs for very few stops, and for few if that takes little work. Some more get
// them if they come in clumps, which a shortlist proves poorly. The textbook searches have no use
// for prices, so they get them for as many, whatever it takes.
constexpr Node kVeryFewStops = 100, kFewStops = 1000, kMostMatrixStops = 2000;
// Where legs come from a formula, it stands in for a matrix up to this size: a head start takes
// some n² steps.
constexpr Node kMostFormulaStops = 4500;
// Beyond this, the first search ends before its pool, which would take seconds and gain little.
constexpr Node kMostFirstPoolStops = 6000;
// The next search starts with a pool whose tours hold about this many stops in all, within limits.
constexpr std::size_t kNextPoolStops = 144'000, kSmallestNextPool = 16, kLargestNextPool = 48;
// The legs that a round of pricing adds for each stop, and the most that the shortlist grows to.
constexpr Node kLegsPerRound = 5;
constexpr std::uint64_t kMostLegs = 4'000'000;
// Pricing ends when the true bound is this close to the shortlist's own.
constexpr double kCloseEnough = 0.002;
constexpr int kMostRounds = 12;
// Temperatures, as shares of the mean leg: from no prices, on from there, and in each later round.
constexpr Cooling kHot = {0.5, 0.15, 0.7, 16}, kWarm = {0.3, 0.02, 0.75, 16},
                  kTouchUp = {0.1, 0.005, 0.75, 16, true};

class StopSearch {
 public:
  StopSearch(const Ends& ends, Distances& distances, const Options& options, Monitor& monitor)
      : ends_(ends),
        distances_(distances),
        options_(options),
        monitor_(monitor),
        stop_{monitor},
        shortlist_(ends) {}

  absl::Status Run(std::span<const Node> route) {
    Offer(route);
    if (stop_() || ends_.place_count == 1) return absl::OkStatus();
    const bool textbook = options_.algorithm != Algorithm::kAuto;
    const Node n = ends_.place_count;
    const bool few = n <= (textbook ? kMostMatrixStops : kFewStops);
    std::optional<Graph> legs = few ? AllLegs(textbook || n <= kVeryFewStops) : std::nullopt;
    if (legs) return SearchAllLegs(*std::move(legs), ends_, options_, monitor_);
    const std::optional<Thinning> thinning = shortlist_.AddNeighbours(distances_, stop_);
    if (!thinning) return absl::OkStatus();
    if (!few && n <= kMostMatrixStops && IsClumped(thinning->drops(), n)) legs = AllLegs(false);
    if (legs) return SearchAllLegs(*std::move(legs), ends_, options_, monitor_);
    if (!textbook) {
      SearchPricedLegs(*thinning);
      return absl::OkStatus();
    }
    ListWaysBack();
    if (stop_()) return absl::OkStatus();
    return RunAlgorithm(shortlist_.ToGraph(), Arcs::kSome, options_, monitor_).status();
  }

 private:
  struct MonitorCheck {
    Monitor& monitor;
    bool operator()() const { return monitor.ShouldStop(); }
  };

  std::optional<Graph> AllLegs(bool whatever_it_takes) {
    const std::uint64_t work =
        whatever_it_takes ? std::numeric_limits<std::uint64_t>::max() : Distances::kAffordableWork;
    return distances_.AllLegs(ends_.AllPlaces(), work, stop_);
  }

  void SearchPricedLegs(const Thinning& thinning) {
    std::optional<Prices> coarse = SearchCoarsely(
        ends_, shortlist_, thinning.drops(), distances_, TaskFor(options_, Arcs::kAll),
        [&](std::span<const Node> route) { Offer(route); }, monitor_);
    coarse ? StartFromCoarse(*std::move(coarse)) : StartFromNothing();
    // Column generation: prices from the shortlist show which legs it lacks, and those mend the
    // prices.
    Lengthen(kLegsPerRound);
    for (int round = 0; round < kMostRounds; ++round) {
      if (!LacksLegs(Reprice(kTouchUp), kLegsPerRound)) break;
    }
    // The engine returns early only with the best route on the shortlist. Either that is the best
    // of all, or a longer list may hold a better one.
    for (std::uint64_t count = 4 * kLegsPerRound; SearchShortlist(), !stop_(); count *= 4) {
      monitor_.RaiseBound(std::min(monitor_.best_cost(), off_the_list_));
      if (count * ends_.place_count > kMostLegs) return;
      Lengthen(count);
    }
  }

  void StartFromCoarse(Prices prices) {
    prices_ = std::move(prices);
    if (distances_.IsFormula() && ends_.place_count <= kMostFormulaStops) SprintOnFormula();
    Lengthen(kLegsPerRound);
    if (Reprice(kWarm) && !options_.target_gap) SearchBriefly(ends_.place_count / 2);
  }

  // A good route does not wait for a good bound.
  void StartFromNothing() {
    SearchBriefly(1);
    StartFromDistricts();
    // The legs that the shortlist lacks show early, while prices still move quickly.
    if (Reprice(kHot)) Lengthen(kLegsPerRound);
    if (!Reprice(kWarm) || options_.target_gap) return;
    const Node n = ends_.place_count;
    SearchBriefly(n > kMostFirstPoolStops ? std::optional(n / 2) : std::nullopt);
    first_pool_ = std::clamp(kNextPoolStops / n, kSmallestNextPool, kLargestNextPool);
  }

  // Their prices rest on the shortest legs between them, and annealing could hardly mend them.
  void StartFromDistricts() {
    for (int round = 0; round < kMostRounds && !stop_(); ++round) {
      const Graph listed = shortlist_.ToGraph();
      Prices prices = PriceDistricts(listed, MeanLeg(), stop_);
      if (prices.heads.empty()) return;
      prices_ = std::move(prices);
      prices_.tour = monitor_.best_tour();
      if (!LacksLegs(OwnBound(listed, Heads::kKept), 1)) return;
    }
  }

  // For one round, or so many iterations of it.
  void SearchBriefly(std::optional<Node> iterations) {
    if (iterations) monitor_.PauseAfter(*iterations);
    SearchShortlist(kFirstPool);
    monitor_.Resume();
  }

  // It finds the best ways into and out of large clumps, which the shortlist may lack.
  void SprintOnFormula() {
    const Matrix matrix = ends_.TourMatrix(Matrix(ends_.place_count, [&](Node tail, Node head) {
      return distances_.Between(tail, head, stop_);
    }));
    EngineTask task = TaskFor(options_, Arcs::kSome);
    task.parts.levels = false;
    HeadStart(matrix, task, monitor_).Search();
    Offer(ends_.RouteOf(monitor_.best_tour()));
  }

  void SearchShortlist(std::optional<std::size_t> last_pool = std::nullopt) {
    if (stop_()) return;
    EngineTask task = TaskFor(options_, Arcs::kSome);
    task.prices = &prices_;
    task.first_pool = first_pool_;
    task.last_pool = last_pool;
    task.on_prices = [&](const Prices& finer) {
      Shortlist unused(ends_);  // The engine's graph stays as it is.
      Price(finer, 1, unused);
    };
    RunEngine(shortlist_.ToGraph(), task, monitor_);
  }

  // Mends the prices on the shortlist, and returns their bound for it unless stopped.
  std::optional<Cost> Reprice(const Cooling& cooling) {
    if (stop_()) return std::nullopt;
    const Graph listed = shortlist_.ToGraph();
    prices_.tour = monitor_.best_tour();
    Anneal(listed, cooling.Times(MeanLeg()), prices_, stop_);
    return OwnBound(listed, Heads::kImproved);
  }

  std::optional<Cost> OwnBound(const Graph& listed, Heads heads) {
    std::optional<Relaxation> relaxation = Relax(listed, prices_, stop_, heads);
    if (!relaxation) return std::nullopt;
    prices_ = std::move(relaxation->prices);
    return relaxation->bound();
  }

  // Lengthens the shortlist, and returns whether the true bound fell short of its own.
  bool LacksLegs(std::optional<Cost> own_bound, Node count) {
    if (!own_bound) return false;
    Lengthen(count);
    const auto shortfall = static_cast<double>(*own_bound - monitor_.bound());
    return shortfall > kCloseEnough * static_cast<double>(*own_bound);
  }

  double MeanLeg() const { return static_cast<double>(monitor_.best_cost()) / ends_.place_count; }

  std::optional<RouteBounds> Price(const Prices& prices, Node count, Shortlist& shortlist) {
    const std::optional<RouteBounds> bounds = PriceLegs(
        distances_, ends_.RouteOf(monitor_.best_tour()), ends_, prices, count, shortlist, stop_);
    if (bounds) monitor_.RaiseBound(bounds->any_route);
    return bounds;
  }

  void Lengthen(Node count) {
    if (stop_()) return;
    const std::optional<RouteBounds> bounds = Price(prices_, count, shortlist_);
    if (bounds) off_the_list_ = std::max(off_the_list_, bounds->off_the_list);
  }

  // Makes the route a tour of the shortlist, too.
  void Offer(std::span<const Node> route) {
    Cost cost = 0;
    for (Node leg = 0; leg < ends_.leg_count(); ++leg) {
      const Cost distance = distances_.Between(route[leg], After(route, leg), stop_);
      shortlist_.Add(route[leg], After(route, leg), distance);
      cost += distance;
    }
    monitor_.OfferTour(ends_.TourOf(route), cost);
  }

  // A move that reverses a stretch needs each leg of it both ways.
  void ListWaysBack() {
    const Graph listed = shortlist_.ToGraph();
    for (Node from = 0; from < ends_.place_count && !stop_(); ++from) {
      for (const Arc arc : listed.OutArcs(from)) {
        const Node to = listed.head(arc);
        if (to == ends_.gate() || listed.Find(to, from) != kNoArc) continue;
        const Cost distance = distances_.Between(to, from, stop_);
        if (distance != kInfiniteCost) shortlist_.Add(to, from, distance);
      }
    }
  }

  const Ends& ends_;
  Distances& distances_;
  const Options& options_;
  Monitor& monitor_;
  MonitorCheck stop_;
  Shortlist shortlist_;
  Prices prices_;
  std::size_t first_pool_ = kFirstPool;
  Cost off_the_list_ = 0;  // No route costs less that takes a leg which is not on the shortlist.
};

}  // namespace

absl::Status SearchAllLegs(Graph legs, const Ends& ends, const Options& options, Monitor& monitor) {
  if (ends.open) legs = ends.WithGate(legs);
  return RunAlgorithm(legs, Arcs::kAll, options, monitor).status();
}

absl::Status SearchStops(std::span<const Node> route, const Ends& ends, Distances& distances,
                         const Options& options, Monitor& monitor) {
  return StopSearch(ends, distances, options, monitor).Run(route);
}

}  // namespace arctour
