#include "core/routes/road_distances.h"

#include <cmath>
#include <memory>
#include <utility>

#include "core/roads/distance_rows.h"
#include "core/roads/nearest_stops.h"

namespace arctour {

Cost RoadDistances::Between(Node from, Node to, StopCheck stop) {
  return legs_.Between(stops_[from], stops_[to], stop).units;
}

Distances::Search RoadDistances::Among(std::span<const Node> places, std::vector<Cost> prices,
                                       Way way, StopCheck stop) {
  const bool out = way == Way::kOut;
  return std::bind_front(
      &NearestStops::From,
      std::make_shared<NearestStops>(out ? legs_.roads() : legs_.reversed(),
                                     out ? legs_.reversed() : legs_.roads(),
                                     NodesAt(places, stops_), std::move(prices), stop));
}

std::optional<Graph> RoadDistances::AllLegs(std::span<const Node> places, std::uint64_t most_work,
                                            StopCheck stop) {
  const Hierarchy* hierarchy = legs_.Contracted(stop);
  if (hierarchy == nullptr) return std::nullopt;
  const DistanceRows rows(*hierarchy, NodesAt(places, stops_));
  if (rows.work() > most_work) return std::nullopt;
  const std::size_t n = places.size();
  std::vector<Cost> costs(n * n);
  const auto keep_row = [&](Node from, std::span<const double> distances) {
    for (Node to = 0; to < n; ++to) {
      const bool leg = to != from && !std::isinf(distances[to]);
      costs[from * n + to] = leg ? static_cast<Cost>(distances[to]) : kInfiniteCost;
    }
  };
  if (!rows.ForEach(keep_row, stop)) return std::nullopt;
  return Graph::OfTable(n, std::move(costs));
}

}  // namespace arctour
