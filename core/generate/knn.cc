// The graph that a routing backend makes of a road network: stops, joined to their nearest.

#include <algorithm>
#include <functional>
#include <queue>
#include <tuple>

#include "core/generate/generate.h"
#include "core/graph/graph.h"

namespace arctour {
namespace {

constexpr Node kJunctionsPerNode = 4;

// Dijkstra's search, in time proportional to what it explores.
class RoadSearch {
 public:
  explicit RoadSearch(Graph roads)
      : roads_(std::move(roads)), distance_(roads_.node_count(), kInfiniteCost) {}

  // Calls visit(junction, distance), nearest first, for as long as it returns true.
  template <typename Visit>
  void From(Node source, Visit visit) {
    using Entry = std::pair<Cost, Node>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::vector<Node> touched;
    const auto reach = [&](Node junction, Cost distance) {
      if (distance >= distance_[junction]) return;
      distance_[junction] = distance;
      touched.push_back(junction);
      queue.emplace(distance, junction);
    };
    for (reach(source, 0); !queue.empty();) {
      const auto [distance, junction] = queue.top();
      queue.pop();
      if (distance > distance_[junction]) continue;
      if (!visit(junction, distance)) break;
      for (const Arc arc : roads_.OutArcs(junction)) {
        reach(roads_.head(arc), distance + roads_.cost(arc));
      }
    }
    for (const Node junction : touched) distance_[junction] = kInfiniteCost;
  }

 private:
  Graph roads_;
  std::vector<Cost> distance_;  // Infinite between searches.
};

}  // namespace

PlantedProblem GenerateKnn(Node nodes, std::uint32_t nearest, std::uint64_t seed) {
  if (nodes == 0) return {};
  const Problem town = GenerateTown(kJunctionsPerNode * nodes, nodes, seed);
  const std::vector<Node>& junction_of = town.stops->nodes;
  std::vector<Node> node_at(town.node_count, kNoNode);
  for (Node node = 0; node < nodes; ++node) node_at[junction_of[node]] = node;
  const std::vector<Cost> metres(town.costs.begin(), town.costs.end());
  RoadSearch out(Graph(town.node_count, town.tails, town.heads, metres));
  RoadSearch in(Graph(town.node_count, town.heads, town.tails, metres));

  std::vector<std::tuple<Node, Node, Cost>> arcs;
  for (Node node = 0; node < nodes; ++node) {
    for (const bool outward : {true, false}) {
      std::uint32_t found = 0;
      (outward ? out : in).From(junction_of[node], [&](Node junction, Cost distance) {
        const Node other = node_at[junction];
        if (other != kNoNode && other != node) {
          arcs.emplace_back(outward ? node : other, outward ? other : node, distance);
          ++found;
        }
        return found < nearest;
      });
    }
  }

  PlantedProblem planted;
  std::vector<bool> visited(nodes);
  for (Node node = 0; !visited[node];) {
    visited[node] = true;
    planted.planted_tour.push_back(node);
    const bool last = planted.planted_tour.size() == nodes;
    out.From(junction_of[node], [&](Node junction, Cost distance) {
      const Node next = node_at[junction];
      if (next == kNoNode || (last ? next != 0 : visited[next])) return true;
      if (next != node) arcs.emplace_back(node, next, distance);
      node = next;
      return false;
    });
  }

  std::sort(arcs.begin(), arcs.end());
  arcs.erase(std::unique(arcs.begin(), arcs.end()), arcs.end());
  Problem& problem = planted.problem;
  problem.node_count = nodes;
  problem.label_offset = 1;
  for (const auto& [tail, head, cost] : arcs) {
    problem.tails.push_back(tail);
    problem.heads.push_back(head);
    problem.costs.push_back(static_cast<double>(cost));
  }
  for (const Node junction : junction_of) {
    problem.coordinates.x.push_back(town.coordinates.x[junction]);
    problem.coordinates.y.push_back(town.coordinates.y[junction]);
  }
  return planted;
}

}  // namespace arctour
