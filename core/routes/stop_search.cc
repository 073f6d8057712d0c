#include "core/routes/stop_search.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/bounds/relaxation.h"
#include "core/roads/distance_rows.h"
#include "core/routes/algorithm.h"
#include "core/routes/pricing.h"
#include "core/routes/shortlist.h"

namespace arctour {
namespace {

// Up to this many stops, `auto` is quicker with all legs than with choosing among them.
constexpr Node kFewStops = 250;
// The textbook searches have no use for prices, so they get all legs for as long as those are
// small.
constexpr Node kFewStopsForTextbook = 2000;
// The most work for a look at all pairs, in arcs scanned: a second or two.
constexpr std::uint64_t kMostPairsWork = 200'000'000;
// The legs that a round of pricing adds for each stop, and the most that the shortlist grows to.
constexpr Node kLegsPerRound = 8;
constexpr std::uint64_t kMostLegs = 4'000'000;
constexpr int kRounds = 2;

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
    if (ends_.place_count <= (textbook ? kFewStopsForTextbook : kFewStops)) return SearchAllLegs();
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
    return RunAlgorithm(shortlist_.ToGraph(), arcs, options_, monitor_).status();
  }

  absl::Status SearchAllLegs() {
    const auto add_row = [&](Node from, std::span<const double> distances) {
      for (Node to = 0; to < distances.size(); ++to) {
        if (!std::isinf(distances[to])) shortlist_.Add(from, to, static_cast<Cost>(distances[to]));
      }
    };
    const Hierarchy* hierarchy = legs_.Contracted(stop_);
    if (hierarchy != nullptr) DistanceRows(*hierarchy, stops_).ForEach(add_row, stop_);
    return Search(Arcs::kAll);
  }

  absl::Status SearchPricedLegs() {
    const Hierarchy* hierarchy = legs_.Contracted(stop_);
    if (hierarchy == nullptr) return absl::OkStatus();
    const DistanceRows rows(*hierarchy, stops_);
    for (int round = 0; round < kRounds && !stop_(); ++round) {
      std::optional<Relaxation> relaxation = Relax(shortlist_.ToGraph(), prices_, stop_);
      if (!relaxation) return absl::OkStatus();
      prices_ = std::move(relaxation->prices);
      Note(rows.work() <= kMostPairsWork
               ? PriceAllPairs(rows, ends_, prices_, kLegsPerRound, shortlist_, stop_)
               : PriceNearby(legs_.roads(), legs_.reversed(), stops_, ends_, prices_.heads,
                             kLegsPerRound, shortlist_, stop_));
    }
    // The engine returns early only with the best route on the shortlist. Either that is the best
    // of all, or a longer list may hold a better one.
    for (Node count = 4 * kLegsPerRound;; count *= 4) {
      if (absl::Status status = Search(Arcs::kSome); !status.ok() || stop_()) return status;
      monitor_.RaiseBound(std::min(monitor_.best_cost(), off_the_list_));
      const std::uint64_t legs = std::uint64_t{std::min(count, ends_.place_count)} * stops_.size();
      if (stop_() || legs > kMostLegs) return absl::OkStatus();
      Note(PriceAllPairs(rows, ends_, prices_, count, shortlist_, stop_));
    }
  }

  void Note(const std::optional<RouteBounds>& bounds) {
    if (!bounds) return;
    monitor_.RaiseBound(bounds->any_route);
    off_the_list_ = std::max(off_the_list_, bounds->off_the_list);
  }

  // So that the monitor's tour is a tour of the shortlist.
  void ListBestRoute() {
    const std::vector<Node> route = ends_.RouteOf(monitor_.best_tour());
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
        const Cost distance = legs_.Between(stops_[to], stops_[from]).units;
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
  Prices prices_;
  Cost off_the_list_ = 0;  // No route costs less that takes a leg which is not on the shortlist.
};

}  // namespace

absl::Status SearchStops(std::span<const Node> stops, const Ends& ends, Legs& legs,
                         const Options& options, Monitor& monitor) {
  return StopSearch(stops, ends, legs, options, monitor).Run();
}

}  // namespace arctour
