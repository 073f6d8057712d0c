#include "core/routes/stops.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/model/naming.h"
#include "core/routes/algorithm.h"
#include "core/routes/driven_order.h"
#include "core/routes/ends.h"
#include "core/routes/first_route.h"
#include "core/routes/folded_roads.h"
#include "core/routes/legs.h"
#include "core/routes/places.h"
#include "core/routes/reach.h"
#include "core/routes/road_distances.h"
#include "core/routes/stop_search.h"

namespace arctour {
namespace {

// Within these limits, all legs are found about as soon as a first route from stop to nearest stop,
// and give a far better one. The work is in arcs scanned.
constexpr Node kFewestQuickStops = 24, kMostQuickStops = 1000, kMostQuickNodes = 50'000;
constexpr std::uint64_t kMostQuickWork = 3'000'000;

class VisitStops final : public Formulation {
 public:
  VisitStops(const Problem& problem, const ScaledGraph& scaled)
      : problem_(problem), roads_(scaled), places_(problem, problem.node_count) {}

  absl::StatusOr<std::optional<Obstacle>> Search(std::span<const Node> warm_start,
                                                 const Options& options,
                                                 Monitor& monitor) override {
    absl::Status status = CheckFits(options.algorithm, places_.ends.tour_size());
    if (!status.ok()) return status;
    const auto stop = [&] { return monitor.ShouldStop(); };
    // A warm start must come back as the answer, whatever the clock says.
    std::optional<Graph> reversed =
        roads_.graph.Reversed([&] { return warm_start.empty() && stop(); });
    if (!reversed) return std::nullopt;
    // The textbook searches are there to be compared, so they get the problem as it is.
    std::optional<FoldedRoads> folded = options.algorithm == Algorithm::kAuto
                                            ? FoldRoads(roads_.graph, *reversed, places_, {}, stop)
                                            : std::nullopt;
    legs_.emplace(roads_, *std::move(reversed),
                  (folded ? folded->junctions.ends : places_.ends).place_count);
    if (places_.ends.place_count == 1) warm_start = places_.nodes;

    Stages stages;
    if (warm_start.empty()) {
      std::variant<Stages, Obstacle> reach = StagesOf(places_.nodes, roads_.graph, problem_, stop);
      if (auto* obstacle = std::get_if<Obstacle>(&reach)) return std::move(*obstacle);
      stages = std::get<Stages>(std::move(reach));
    } else if (status = Offer(warm_start, monitor); !status.ok()) {
      return status;
    }
    if (stop()) return std::nullopt;
    status = SearchRoads(std::move(folded), stages, options, monitor);
    if (!status.ok()) return status;
    return std::nullopt;
  }

  std::vector<Node> RouteOf(std::span<const Node> tour) const override {
    return places_.RouteOf(tour);
  }

  Cost UnitsOf(std::span<const Node> route, Cost offered) override {
    return overpriced_ ? SumOfLegs(route) : offered;
  }

  std::optional<CostedRoute> AsDriven(std::span<const Node> route) override {
    std::vector<Node> driven = InDrivenOrder(route, places_, roads_, *legs_);
    const Cost units = SumOfLegs(driven);
    return CostedRoute{std::move(driven), units};
  }

  std::vector<double> LegCosts(std::span<const Node> route) override {
    std::vector<double> costs(places_.ends.leg_count());
    for (Node leg = 0; leg < costs.size(); ++leg) costs[leg] = LegOf(route, leg).own_cost;
    return costs;
  }

  void AddWay(Solution& solution) override {
    solution.path = {solution.tour.front()};
    for (Node leg = 0; leg < places_.ends.leg_count(); ++leg) {
      const std::span<const Node> nodes = legs_->NodesOf(LegOf(solution.tour, leg));
      solution.path.insert(solution.path.end(), nodes.begin(), nodes.end());
    }
  }

 private:
  // Searches the folded roads, if there are any. While the best route ends in a street at a
  // discount, it unfolds that street and searches again.
  absl::Status SearchRoads(std::optional<FoldedRoads> folded, const Stages& stages,
                           const Options& options, Monitor& monitor) {
    const auto stop = [&] { return monitor.ShouldStop(); };
    for (std::vector<Node> apart; folded;
         folded = FoldRoads(roads_.graph, legs_->reversed(), places_, apart, stop)) {
      Monitor part(&monitor, &folded->junctions.groups);
      absl::Status status = SearchJunctions(*folded, stages, monitor.best_tour(), options, part);
      const std::vector<Node> street = part.DiscountedStreet();
      if (!status.ok() || street.empty() || stop()) return status;
      apart.insert(apart.end(), street.begin(), street.end());
    }
    return SearchPlaces(*legs_, places_.nodes, places_.ends, stages, monitor.best_tour(), options,
                        monitor);
  }

  // Starts from `whole_tour`, unless that is empty. It takes the folded roads away.
  absl::Status SearchJunctions(FoldedRoads& folded, const Stages& stages,
                               std::span<const Node> whole_tour, const Options& options,
                               Monitor& part) {
    overpriced_ |= folded.overprices;
    const Junctions& junctions = folded.junctions;
    Stages own_stages;
    std::vector<Node> tour;
    if (!whole_tour.empty()) {
      tour = junctions.groups.Shrink(places_.ends.TourOf(places_.ends.RouteOf(whole_tour)));
    } else {
      for (Node junction = 0; junction < junctions.nodes.size(); ++junction) {
        own_stages.push_back(stages[junctions.groups.members[junction].front()]);
      }
    }
    const auto search = [&](Legs& legs) {
      return SearchPlaces(legs, junctions.nodes, junctions.ends, own_stages, tour, options, part);
    };
    if (!folded.roads) return search(*legs_);
    const ScaledGraph roads = {CostScale::Decimal(0), *std::move(folded.roads), {}};
    Legs legs(roads, roads.graph.Reversed(), junctions.nodes.size());
    return search(legs);
  }

  // Starts from `tour`, or if that is empty from a first route, which needs the stages.
  static absl::Status SearchPlaces(Legs& legs, std::span<const Node> nodes, const Ends& ends,
                                   const Stages& stages, std::span<const Node> tour,
                                   const Options& options, Monitor& monitor) {
    const auto stop = [&] { return monitor.ShouldStop(); };
    RoadDistances distances(nodes, legs);
    if (tour.empty() && options.algorithm == Algorithm::kAuto &&
        TableIsQuick(legs.roads(), stages)) {
      if (std::optional<Graph> all = distances.AllLegs(ends.AllPlaces(), kMostQuickWork, stop)) {
        return SearchAllLegs(*std::move(all), ends, options, monitor);
      }
    }
    const std::vector<Node> route =
        tour.empty() ? FirstRoute(nodes, stages, ends, legs, stop) : ends.RouteOf(tour);
    if (route.empty()) return absl::OkStatus();
    return SearchStops(route, ends, distances, options, monitor);
  }

  static bool TableIsQuick(const Graph& roads, const Stages& stages) {
    return stages.size() >= kFewestQuickStops && stages.size() <= kMostQuickStops &&
           roads.node_count() <= kMostQuickNodes &&
           std::ranges::min(stages) == std::ranges::max(stages);
  }

  Legs::Leg LegOf(std::span<const Node> route, Node leg) {
    return legs_->Between(route[leg], After(route, leg));
  }

  Cost SumOfLegs(std::span<const Node> route) {
    Cost units = 0;
    for (Node leg = 0; leg < places_.ends.leg_count(); ++leg) units += LegOf(route, leg).units;
    return units;
  }

  absl::Status Offer(std::span<const Node> route, Monitor& monitor) {
    Cost cost = 0;
    for (Node leg = 0; leg < places_.ends.leg_count(); ++leg) {
      const Cost units = LegOf(route, leg).units;
      if (units == kInfiniteCost) {
        return absl::InvalidArgumentError(absl::StrCat(
            "initial_tour[", leg, "]: no way leads from ", NameOf(problem_, route[leg]), " to ",
            NameOf(problem_, After(route, leg))));
      }
      cost += units;
    }
    monitor.OfferTour(places_.TourOf(route), cost);
    return absl::OkStatus();
  }

  const Problem& problem_;
  const ScaledGraph& roads_;
  Places places_;
  std::optional<Legs> legs_;  // Once the search has begun.
  bool overpriced_ = false;   // Whether the search may offer a tour for more than it costs.
};

}  // namespace

std::unique_ptr<Formulation> FormulateStops(const Problem& problem, const ScaledGraph& scaled) {
  return std::make_unique<VisitStops>(problem, scaled);
}

}  // namespace arctour
