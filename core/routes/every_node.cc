#include "core/routes/every_node.h"

#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/model/naming.h"
#include "core/routes/algorithm.h"
#include "core/routes/ends.h"
#include "core/routes/large_matrix.h"
#include "core/routes/obstacle.h"
#include "core/routes/reach.h"

namespace arctour {
namespace {

class EveryNode final : public Formulation {
 public:
  EveryNode(const Problem& problem, const ScaledGraph& scaled)
      : problem_(problem),
        scaled_(scaled),
        ends_{problem.node_count, IsOpen(problem), problem.start, problem.end} {}

  absl::StatusOr<std::optional<Obstacle>> Search(std::span<const Node> warm_start,
                                                 const Options& options,
                                                 Monitor& monitor) override {
    if (problem_.node_count == 1) {
      monitor.OfferTour(ends_.TourOf(std::vector<Node>{0}), 0);
      return std::nullopt;
    }
    if (!warm_start.empty()) {
      if (absl::Status status = Offer(warm_start, monitor); !status.ok()) return status;
    }
    if (options.algorithm == Algorithm::kAuto) {
      if (const std::optional<Matrix> matrix = AsLargeMatrix(scaled_.graph)) {
        if (absl::Status status = SearchLargeMatrix(*matrix, ends_, options, monitor); !status.ok())
          return status;
        return std::nullopt;
      }
    }
    if (ends_.open && warm_start.empty()) {
      // The gate joins up graphs that fall apart, so the engine would not see it.
      if (std::optional<Obstacle> obstacle = Unreachable(monitor)) return obstacle;
    }
    if (monitor.Interrupted()) return std::nullopt;
    absl::StatusOr<std::optional<NoTour>> proof =
        ends_.open ? RunAlgorithm(ends_.WithGate(scaled_.graph), Arcs::kAll, options, monitor)
                   : RunAlgorithm(scaled_.graph, Arcs::kAll, options, monitor);
    if (!proof.ok()) return proof.status();
    if (!proof->has_value()) return std::nullopt;
    return Explain(**std::move(proof), problem_);
  }

  std::vector<Node> RouteOf(std::span<const Node> tour) const override {
    return ends_.RouteOf(tour);
  }

  std::vector<double> LegCosts(std::span<const Node> route) override {
    std::vector<double> costs(ends_.leg_count());
    if (route.size() == 1) return costs;
    for (Node leg = 0; leg < costs.size(); ++leg) costs[leg] = scaled_.OwnCost(ArcOf(route, leg));
    return costs;
  }

 private:
  Arc ArcOf(std::span<const Node> route, Node leg) const {
    return scaled_.graph.Find(route[leg], After(route, leg));
  }

  absl::Status Offer(std::span<const Node> route, Monitor& monitor) const {
    Cost cost = 0;
    for (Node leg = 0; leg < ends_.leg_count(); ++leg) {
      const Arc arc = ArcOf(route, leg);
      if (arc == kNoArc) {
        return absl::InvalidArgumentError(absl::StrCat(
            "initial_tour[", leg, "]: there is no arc from ", NameOf(problem_, route[leg]), " to ",
            NameOf(problem_, After(route, leg))));
      }
      cost += scaled_.graph.cost(arc);
    }
    monitor.OfferTour(ends_.TourOf(route), cost);
    return absl::OkStatus();
  }

  std::optional<Obstacle> Unreachable(Monitor& monitor) const {
    std::vector<Node> nodes(problem_.node_count);
    std::iota(nodes.begin(), nodes.end(), 0);
    std::variant<Stages, Obstacle> stages =
        StagesOf(nodes, scaled_.graph, problem_, [&] { return monitor.ShouldStop(); });
    Obstacle* obstacle = std::get_if<Obstacle>(&stages);
    if (obstacle == nullptr) return std::nullopt;
    obstacle->message += " To visit only some nodes, give the stops.";
    return std::move(*obstacle);
  }

  const Problem& problem_;
  const ScaledGraph& scaled_;
  Ends ends_;
};

}  // namespace

std::unique_ptr<Formulation> FormulateEveryNode(const Problem& problem, const ScaledGraph& scaled) {
  return std::make_unique<EveryNode>(problem, scaled);
}

}  // namespace arctour
