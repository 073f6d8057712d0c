#include "core/routes/visit_points.h"

#include "core/routes/algorithm.h"
#include "core/routes/places.h"
#include "core/routes/point_distances.h"
#include "core/routes/stop_search.h"

namespace arctour {
namespace {

class VisitPoints final : public Formulation {
 public:
  VisitPoints(const Problem& problem, const Points& points)
      : problem_(problem), points_(points), places_(problem, points.size()) {}

  absl::StatusOr<std::optional<Obstacle>> Search(std::span<const Node> warm_start,
                                                 const Options& options,
                                                 Monitor& monitor) override {
    const Ends& ends = places_.ends;
    absl::Status status = CheckFits(options.algorithm, ends.tour_size());
    if (!status.ok()) return status;
    PointDistances distances(places_.nodes, points_);
    std::vector<Node> route(warm_start.begin(), warm_start.end());
    for (Node& node : route) node = places_.of[node];
    if (route.empty()) route = distances.FirstRoute(ends, [&] { return monitor.ShouldStop(); });
    if (route.empty()) return std::nullopt;
    status = SearchStops(route, ends, distances, options, monitor);
    if (!status.ok()) return status;
    return std::nullopt;
  }

  std::vector<Node> RouteOf(std::span<const Node> tour) const override {
    return places_.RouteOf(tour);
  }

  std::vector<double> LegCosts(std::span<const Node> route) override {
    std::vector<double> costs(places_.ends.leg_count());
    for (Node leg = 0; leg < costs.size(); ++leg) {
      costs[leg] = points_.OwnCost(route[leg], After(route, leg));
    }
    return costs;
  }

  void AddWay(Solution& solution) override {
    if (!problem_.stops) return;
    solution.path = solution.tour;
    if (!places_.ends.open && solution.tour.size() > 1) solution.path.push_back(solution.tour[0]);
  }

 private:
  const Problem& problem_;
  const Points& points_;
  Places places_;
};

}  // namespace

std::unique_ptr<Formulation> FormulatePoints(const Problem& problem, const Points& points) {
  return std::make_unique<VisitPoints>(problem, points);
}

}  // namespace arctour
