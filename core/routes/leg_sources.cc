#include "core/routes/leg_sources.h"

#include <cmath>
#include <numeric>
#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "core/model/places.h"
#include "core/network/network_legs.h"
#include "core/points/points.h"
#include "core/routes/places.h"
#include "core/routes/road_table.h"

namespace arctour {
namespace {

class ArcLegs final : public LegSource {
 public:
  explicit ArcLegs(const Problem& problem) : problem_(problem) {}

  // Of parallel arcs the cheapest counts, and of those the quickest.
  std::optional<LegTable> Table(bool with_durations, StopCheck /*stop*/) override {
    const std::size_t n = problem_.node_count;
    const bool timed = with_durations && !problem_.durations.empty();
    LegTable table = LegTable::OfStops(n, timed);
    for (std::size_t arc = 0; arc < problem_.tails.size(); ++arc) {
      const std::size_t at = problem_.tails[arc] * n + problem_.heads[arc];
      const double cost = problem_.costs[arc] + 0.0;  // Makes -0 into 0.
      if (problem_.tails[arc] == problem_.heads[arc] || cost > table.costs[at]) continue;
      if (timed && (cost < table.costs[at] || problem_.durations[arc] < table.durations[at])) {
        table.durations[at] = problem_.durations[arc];
      }
      table.costs[at] = cost;
    }
    return table;
  }

  void Describe(std::span<const Node> /*visits*/, Solution& /*solution*/) override {}

 private:
  const Problem& problem_;
};

class PointLegs final : public LegSource {
 public:
  explicit PointLegs(const Problem& problem)
      : problem_(problem), stops_(Places(problem, NodeCount(problem)).nodes) {}

  std::optional<LegTable> Table(bool /*with_durations*/, StopCheck stop) override {
    const Points points(problem_);
    LegTable table = LegTable::OfStops(stops_.size(), false);
    for (std::size_t at = 0; const Node from : stops_) {
      if (stop()) return std::nullopt;
      for (const Node to : stops_) table.costs[at++] = points.OwnCost(from, to);
    }
    return table;
  }

  void Describe(std::span<const Node> visits, Solution& solution) override {
    if (!problem_.stops) return;
    solution.path.clear();
    for (const Node visit : visits) solution.path.push_back(stops_[visit]);
  }

 private:
  const Problem& problem_;
  std::vector<Node> stops_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<LegSource>> LegSourceOf(const Problem& problem) {
  if (problem.network) return NetworkLegs(problem);
  if (IsOnNetwork(problem)) {
    return absl::InvalidArgumentError(
        absl::StrCat("the network \"", absl::CHexEscape(problem.network_name), "\" is not loaded"));
  }
  if (!problem.places.empty()) return std::make_unique<PointLegs>(problem);
  if (problem.stops) return RoadLegs(problem);
  return std::make_unique<ArcLegs>(problem);
}

}  // namespace arctour
