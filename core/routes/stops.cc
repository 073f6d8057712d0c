#include "core/routes/stops.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "core/model/naming.h"
#include "core/routes/algorithm.h"
#include "core/routes/ends.h"
#include "core/routes/first_route.h"
#include "core/routes/legs.h"
#include "core/routes/reach.h"
#include "core/routes/stop_search.h"

namespace arctour {
namespace {

// The distinct stops, the route's ends among them. A stop's place is its index here.
struct Places {
  explicit Places(const Problem& problem) : of(problem.node_count, kNoNode) {
    for (Node node = 0; problem.stops->all && node < problem.node_count; ++node) Add(node);
    for (const Node node : problem.stops->nodes) Add(node);
    ends.open = IsOpen(problem);
    if (problem.start) ends.start = Add(*problem.start);
    if (problem.end) ends.end = Add(*problem.end);
  }

  Node Add(Node node) {
    if (of[node] == kNoNode) {
      of[node] = ends.place_count++;
      nodes.push_back(node);
    }
    return of[node];
  }

  std::vector<Node> nodes;  // At each place.
  std::vector<Node> of;     // Each node's place, or kNoNode.
  Ends ends;
};

class VisitStops final : public Formulation {
 public:
  VisitStops(const Problem& problem, const ScaledGraph& scaled)
      : problem_(problem), roads_(scaled), places_(problem) {}

  absl::StatusOr<std::optional<Obstacle>> Search(std::span<const Node> warm_start,
                                                 const Options& options,
                                                 Monitor& monitor) override {
    const Ends& ends = places_.ends;
    absl::Status status = CheckFits(options.algorithm, ends.tour_size());
    if (!status.ok()) return status;
    const auto stop = [&] { return monitor.ShouldStop(); };
    // A warm start must come back as the answer, whatever the clock says.
    std::optional<Graph> reversed =
        roads_.graph.Reversed([&] { return warm_start.empty() && stop(); });
    if (!reversed) return std::nullopt;
    legs_.emplace(roads_, *std::move(reversed), ends.place_count);
    std::vector<Node> route(warm_start.begin(), warm_start.end());
    if (ends.place_count == 1) route = places_.nodes;
    if (route.empty()) {
      std::variant<Stages, Obstacle> stages = StagesOf(places_.nodes, roads_.graph, problem_, stop);
      if (auto* obstacle = std::get_if<Obstacle>(&stages)) return std::move(*obstacle);
      if (stop()) return std::nullopt;
      route = FirstRoute(places_.nodes, std::get<Stages>(stages), ends, *legs_, stop);
      if (route.empty()) return std::nullopt;
    }
    status = Offer(route, monitor);
    if (status.ok() && !stop()) {
      status = SearchStops(places_.nodes, ends, *legs_, options, monitor);
    }
    if (!status.ok()) return status;
    return std::nullopt;
  }

  std::vector<Node> RouteOf(std::span<const Node> tour) const override {
    std::vector<Node> route = places_.ends.RouteOf(tour);
    for (Node& place : route) place = places_.nodes[place];
    return route;
  }

  std::vector<double> LegCosts(std::span<const Node> route) override {
    std::vector<double> costs(places_.ends.leg_count());
    for (Node leg = 0; leg < costs.size(); ++leg) costs[leg] = LegOf(route, leg).own_cost;
    return costs;
  }

  std::vector<Node> Path(std::span<const Node> route) override {
    std::vector<Node> path = {route.front()};
    for (Node leg = 0; leg < places_.ends.leg_count(); ++leg) {
      const std::span<const Node> nodes = legs_->NodesOf(LegOf(route, leg));
      path.insert(path.end(), nodes.begin(), nodes.end());
    }
    return path;
  }

 private:
  Legs::Leg LegOf(std::span<const Node> route, Node leg) {
    return legs_->Between(route[leg], After(route, leg));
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
    std::vector<Node> order(route.begin(), route.end());
    for (Node& node : order) node = places_.of[node];
    monitor.OfferTour(places_.ends.TourOf(order), cost);
    return absl::OkStatus();
  }

  const Problem& problem_;
  const ScaledGraph& roads_;
  Places places_;
  std::optional<Legs> legs_;  // Once the search has begun.
};

}  // namespace

std::unique_ptr<Formulation> FormulateStops(const Problem& problem, const ScaledGraph& scaled) {
  return std::make_unique<VisitStops>(problem, scaled);
}

}  // namespace arctour
