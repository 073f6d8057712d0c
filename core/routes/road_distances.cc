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
  if (!std::exchange(searched_, true)) backbone_ = BackboneOf(legs_.roads(), stops_, stop);
  const Graph* ahead = backbone_ ? &backbone_->roads : &legs_.roads();
  const Graph* back = backbone_ ? &backbone_->reversed : &legs_.reversed();
  if (way == Way::kIn) std::swap(ahead, back);
  std::vector<Node> nodes = NodesAt(places, backbone_ ? backbone_->stops : stops_);
  return std::bind_front(
      &NearestStops::From,
      std::make_shared<NearestStops>(*ahead, *back, std::move(nodes), std::move(prices), stop));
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
