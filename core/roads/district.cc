#include "core/roads/district.h"

#include <algorithm>
#include <utility>

#include "core/roads/dijkstra.h"

namespace arctour {
namespace {

// A search gives up once it has reached one node in this many. More would save less than it takes.
constexpr Node kNodesPerDistrictNode = 2;

class DistrictSearch {
 public:
  DistrictSearch(Node node_count, std::span<const Node> stops, StopCheck stop)
      : stops_(stops), stopped_(stop), frontier_(node_count), inside_(node_count) {}

  // Adds the nodes that are no farther from some stop than the hub is. False if it gives up.
  bool AddNear(const Graph& ahead, const Graph& back) {
    StartFrom(stops_.front(), frontier_);
    std::vector<Cost> to_hub;
    for (const Node stop : stops_) {
      while (frontier_[stop].distance > frontier_.nearest()) {
        if (GivesUp()) return false;
        Advance(back, frontier_);
      }
      if (to_hub.emplace_back(frontier_[stop].distance) == kInfiniteCost) return false;
    }
    // Each stop's search starts so late that all get to the hub together.
    const Cost longest = std::ranges::max(to_hub);
    frontier_.Clear();
    for (std::size_t i = 0; i < stops_.size(); ++i) {
      frontier_.Offer(stops_[i], {.distance = longest - to_hub[i]});
    }
    while (frontier_.nearest() <= longest) {
      if (GivesUp()) return false;
      inside_[Advance(ahead, frontier_)] = true;
    }
    return true;
  }

  District Finish(const Graph& roads) const {
    std::vector<Node> numbers(inside_.size()), heads;
    for (Node node = 0, count = 0; node < inside_.size(); ++node) {
      numbers[node] = inside_[node] ? count++ : kNoNode;
    }
    std::vector<Arc> first = {0};
    std::vector<Cost> costs;
    for (Node tail = 0; tail < inside_.size(); ++tail) {
      if (!inside_[tail]) continue;
      for (const Arc arc : roads.OutArcs(tail)) {
        if (!inside_[roads.head(arc)]) continue;
        heads.push_back(numbers[roads.head(arc)]);
        costs.push_back(roads.cost(arc));
      }
      first.push_back(heads.size());
    }
    District district = {{std::move(first), std::move(heads), std::move(costs)}, {}};
    for (const Node stop : stops_) district.stops.push_back(numbers[stop]);
    return district;
  }

 private:
  bool GivesUp() {
    return frontier_.reached().size() > inside_.size() / kNodesPerDistrictNode || stopped_();
  }

  std::span<const Node> stops_;
  RareCheck stopped_;
  Frontier frontier_;
  std::vector<bool> inside_;
};

}  // namespace

std::optional<District> FindDistrict(const Graph& roads, const Graph& reversed,
                                     std::span<const Node> stops, StopCheck stop) {
  if (stops.size() > roads.node_count() / kNodesPerDistrictNode) return std::nullopt;
  DistrictSearch search(roads.node_count(), stops, stop);
  if (!search.AddNear(roads, reversed) || !search.AddNear(reversed, roads)) return std::nullopt;
  return search.Finish(roads);
}

}  // namespace arctour
