#include "core/routes/stop_search.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "core/bounds/annealing.h"
#include "core/bounds/relaxation.h"
#include "core/roads/distance_rows.h"
#include "core/routes/algorithm.h"
#include "core/routes/pricing.h"
#include "core/routes/shortlist.h"

namespace arctour {
namespace {

// The search gets all legs for very few stops, and for few if that takes little work (in arcs
// scanned). The textbook searches have no use for prices, so they get all legs for longer.
constexpr Node kVeryFewStops = 100, kFewStops = 1000, kFewStopsForTextbook = 2000;
constexpr std::uint64_t kMostAllLegsWork = 30'000'000;
// The most work for a look at all pairs, in arcs scanned: some seconds.
constexpr std::uint64_t kMostPairsWork = 400'000'000;
// Past this much, a good route does not wait for a good bound: the engine runs first, for so many
// iterations a stop.
constexpr std::uint64_t kQuickPairsWork = 4'000'000, kHeadStart = 2;
// The legs that a round of pricing adds for each stop, and the most that the shortlist grows to.
constexpr Node kLegsPerRound = 8;
constexpr std::uint64_t kMostLegs = 4'000'000;
// Pricing ends when the true bound is this close to the shortlist's own. The first round is seldom
// close; those after the second must fit in the work given here.
constexpr double kCloseEnough = 0.002;
constexpr int kMostRounds = 12;
constexpr std::uint64_t kMostRoundsWork = 30'000'000;
// Temperatures, as shares of the mean leg: from no prices, and from those of the round before.
constexpr Cooling kFromScratch = {0.7, 0.02, 0.75, 16}, kTouchUp = {0.1, 0.02, 0.75, 16};

class StopSearch {
 public:
  StopSearch(std::span<const Node> stops, const Ends& ends, Legs& legs, const Options& options,
             Monitor& monitor)
      : stops_(stops),
        ends_(ends),
        legs_(legs),
        options_(options),
        monitor_(monitor),
        stop_{monitor},
        shortlist_(ends) {}

  absl::Status Run() {
    const bool textbook = options_.algorithm != Algorithm::kAuto;
    if (ends_.place_count <= (textbook ? kFewStopsForTextbook : kVeryFewStops) ||
        (ends_.place_count <= kFewStops && Rows() && rows_->work() <= kMostAllLegsWork)) {
      return SearchAllLegs();
    }
    ListBestRoute();
    if (!shortlist_.AddNeighbours(legs_.roads(), legs_.reversed(), stops_, stop_))
      return absl::OkStatus();
    if (!textbook) return SearchPricedLegs();
    ListWaysBack();
    return Search(Arcs::kSome);
  }

 private:
  struct MonitorCheck {
    Monitor& monitor;
    bool operator()() const { return monitor.ShouldStop(); }
  };

  absl::Status Search(Arcs arcs) {
    if (stop_()) return absl::OkStatus();
    const Graph listed = shortlist_.ToGraph();
    if (arcs == Arcs::kAll) shortlist_ = Shortlist(ends_);  // Its memory is needed no more.
    return RunAlgorithm(listed, arcs, options_, monitor_).status();
  }

  std::vector<Node> BestRoute() const { return ends_.RouteOf(monitor_.best_tour()); }

  // Null if stopped.
  const DistanceRows* Rows() {
    const Hierarchy* hierarchy = stop_() ? nullptr : legs_.Contracted(stop_);
    if (hierarchy == nullptr) return nullptr;
    if (!rows_) rows_.emplace(*hierarchy, stops_);
    return &*rows_;
  }

  absl::Status SearchAllLegs() {
    const auto add_row = [&](Node from, std::span<const double> distances) {
      for (Node to = 0; to < distances.size(); ++to) {
        if (!std::isinf(distances[to])) shortlist_.Add(from, to, static_cast<Cost>(distances[to]));
      }
    };
    std::vector<Node> places(ends_.place_count);
    std::iota(places.begin(), places.end(), 0);
    if (const DistanceRows* rows = Rows()) rows->ForEach(places, add_row, stop_);
    return Search(Arcs::kAll);
  }

  absl::Status SearchPricedLegs() {
    PriceHeads();
    const std::uint64_t least_work = DistanceRows::LeastWork(ends_.place_count);
    if (least_work <= kMostPairsWork) {
      if (least_work > kQuickPairsWork && !options_.target_gap) {
        monitor_.PauseAfter(kHeadStart * ends_.place_count);
        const absl::Status status = Search(Arcs::kSome);
        monitor_.Resume();
        if (!status.ok()) return status;
      }
      const DistanceRows* rows = Rows();
      if (rows != nullptr && rows->work() <= kMostPairsWork) PriceSubtours(*rows);
    }
    // The engine returns early only with the best route on the shortlist. Either that is the best
    // of all, or a longer list may hold a better one.
    for (Node count = 4 * kLegsPerRound;; count *= 4) {
      if (absl::Status status = Search(Arcs::kSome); !status.ok() || stop_()) return status;
      monitor_.RaiseBound(std::min(monitor_.best_cost(), off_the_list_));
      const std::uint64_t legs = std::uint64_t{std::min(count, ends_.place_count)} * stops_.size();
      if (legs > kMostLegs || Rows() == nullptr) return absl::OkStatus();
      Note(PriceAllPairs(*rows_, BestRoute(), ends_, prices_, count, shortlist_, stop_));
    }
  }

  // Solves the assignment problem on the shortlist, and returns its bound unless stopped.
  std::optional<Cost> Reprice(const Graph& listed) {
    std::optional<Relaxation> relaxation = Relax(listed, prices_, stop_);
    if (!relaxation) return std::nullopt;
    prices_ = std::move(relaxation->prices);
    return relaxation->bound();
  }

  void PriceHeads() {
    if (stop_() || !Reprice(shortlist_.ToGraph())) return;
    Note(PriceNearby(legs_.roads(), legs_.reversed(), stops_, ends_, prices_.heads, kLegsPerRound,
                     shortlist_, stop_));
  }

  // Column generation: prices from the shortlist show which legs it lacks, and those mend the
  // prices.
  void PriceSubtours(const DistanceRows& rows) {
    const double mean_leg = static_cast<double>(monitor_.best_cost()) / ends_.place_count;
    prices_ = {};
    for (int round = 0; round < kMostRounds && !stop_(); ++round) {
      if (round >= 2 && round * rows.work() > kMostRoundsWork) return;
      Cooling cooling = round == 0 ? kFromScratch : kTouchUp;
      cooling.first *= mean_leg;
      cooling.last *= mean_leg;
      const Graph listed = shortlist_.ToGraph();
      Anneal(listed, cooling, prices_, stop_);
      const std::optional<Cost> own_bound = Reprice(listed);
      if (!own_bound) return;
      Note(PriceAllPairs(rows, BestRoute(), ends_, prices_, kLegsPerRound, shortlist_, stop_));
      const auto shortfall = static_cast<double>(*own_bound - monitor_.bound());
      if (shortfall <= kCloseEnough * static_cast<double>(*own_bound)) return;
    }
  }

  void Note(const std::optional<RouteBounds>& bounds) {
    if (!bounds) return;
    monitor_.RaiseBound(bounds->any_route);
    off_the_list_ = std::max(off_the_list_, bounds->off_the_list);
  }

  // So that the monitor's tour is a tour of the shortlist.
  void ListBestRoute() {
    const std::vector<Node> route = BestRoute();
    for (Node leg = 0; leg < ends_.leg_count(); ++leg) {
      const Node from = route[leg], to = After(route, leg);
      shortlist_.Add(from, to, legs_.Between(stops_[from], stops_[to]).units);
    }
  }

  // A move that reverses a stretch needs each leg of it both ways.
  void ListWaysBack() {
    const Graph listed = shortlist_.ToGraph();
    for (Node from = 0; from < ends_.place_count && !stop_(); ++from) {
      for (const Arc arc : listed.OutArcs(from)) {
        const Node to = listed.head(arc);
        if (to == ends_.gate() || listed.Find(to, from) != kNoArc) continue;
        const Cost distance = legs_.Between(stops_[to], stops_[from], stop_).units;
        if (distance != kInfiniteCost) shortlist_.Add(to, from, distance);
      }
    }
  }

  std::span<const Node> stops_;
  const Ends& ends_;
  Legs& legs_;
  const Options& options_;
  Monitor& monitor_;
  MonitorCheck stop_;
  Shortlist shortlist_;
  std::optional<DistanceRows> rows_;
  Prices prices_;
  Cost off_the_list_ = 0;  // No route costs less that takes a leg which is not on the shortlist.
};

}  // namespace

absl::Status SearchStops(std::span<const Node> stops, const Ends& ends, Legs& legs,
                         const Options& options, Monitor& monitor) {
  return StopSearch(stops, ends, legs, options, monitor).Run();
}

}  // namespace arctour
