#include "core/matrix/levels.h"

#include <algorithm>
#include <utility>

namespace arctour {
namespace {

// Each level has one in this many of the nodes of the next finer, but no fewer than this.
constexpr Node kStep = 3, kFewestNodes = 12;
// A level counts if its nodes hold this share of all distances in the ranking. For nodes spread
// evenly over a plane it is 0.58, and over a city 0.7 to 0.75.
constexpr double kClumped = 0.77;

// A drawn order moves a node by about its own rank, so that the levels blur, and by this much more.
constexpr Node kLeastStir = 8;

constexpr Cost kRanked = -1;

}  // namespace

std::optional<Levels> Levels::Of(const Matrix& matrix, StopCheck stop) {
  const Node n = matrix.size(), gate = matrix.FindGate().node;
  Levels levels(matrix);
  std::vector<Cost> distances(n, kInfiniteCost);
  // A gate is near nothing in particular.
  if (gate != kNoNode) {
    distances[gate] = kRanked;
    levels.ranking_.push_back(levels.nearest_[gate] = gate);
    levels.distances_.push_back(0);
    // Every level needs a node that the route may start at, and one that it may end at.
    for (const bool out : {true, false}) {
      for (Node node = 0; node < n; ++node) {
        if (distances[node] == kRanked || (out ? matrix(gate, node) : matrix(node, gate)) != 0)
          continue;
        levels.Rank(node, 0, distances);
        break;
      }
    }
  }
  levels.fixed_ranks_ = levels.ranking_.size();
  while (levels.ranking_.size() < n) {
    if (stop()) return std::nullopt;
    const auto farthest = std::ranges::max_element(distances);
    levels.Rank(farthest - distances.begin(), *farthest < Matrix::kMissing ? *farthest : 0,
                distances);
  }
  return levels;
}

void Levels::Rank(Node node, Cost distance, std::vector<Cost>& distances) {
  ranking_.push_back(node);
  distances_.push_back(distance);
  distances[node] = kRanked;
  const bool coarse = ranking_.size() <= matrix_.size() / kStep;
  if (coarse) nearest_[node] = node;
  for (Node other = 0; other < distances.size(); ++other) {
    const Cost there = matrix_(node, other);
    if (there >= distances[other]) continue;
    const Cost round_trip = there + matrix_(other, node);
    if (round_trip >= distances[other]) continue;
    distances[other] = round_trip;
    if (coarse) nearest_[other] = node;
  }
}

std::vector<Node> Levels::CoarseNodes() const {
  const Node count = matrix_.size() / kStep;
  double coarse = 0, all = 0;
  for (Node rank = 0; rank < matrix_.size(); ++rank) {
    all += static_cast<double>(distances_[rank]);
    if (rank < count) coarse = all;
  }
  if (count < kFewestNodes || coarse <= kClumped * all) return {};
  std::vector<Node> nodes(ranking_.begin(), ranking_.begin() + count);
  std::ranges::sort(nodes);
  return nodes;
}

std::vector<Node> Levels::Owners(std::span<const Node> coarse) const {
  std::vector<Node> owners = nearest_;
  for (Node& owner : owners) owner = std::ranges::lower_bound(coarse, owner) - coarse.begin();
  return owners;
}

std::vector<Node> Levels::Complete(std::vector<Node> tour, StopCheck stop) const {
  return Insert(ranking_, std::move(tour), stop);
}

std::vector<Node> Levels::Draw(Random& random, StopCheck stop) const {
  std::vector<Node> order = ranking_;
  for (Node rank = fixed_ranks_; rank < order.size(); ++rank) {
    const Node reach = std::min<Node>(order.size() - rank, kLeastStir + rank);
    std::swap(order[rank], order[rank + random.Below(reach)]);
  }
  return Insert(order, {}, stop);
}

std::vector<Node> Levels::Insert(std::span<const Node> order, std::vector<Node> tour,
                                 StopCheck stop) const {
  if (tour.empty()) tour.push_back(order.front());
  std::vector<bool> visited(matrix_.size());
  std::vector<Cost> legs;  // Out of each entry of the tour.
  for (std::size_t i = 0; i < tour.size(); ++i) {
    visited[tour[i]] = true;
    legs.push_back(matrix_(tour[i], tour[(i + 1) % tour.size()]));
  }
  for (const Node node : order) {
    if (visited[node]) continue;
    if (stop()) return {};
    std::size_t best = 0;
    Cost least = kInfiniteCost;
    for (std::size_t i = 0; i < tour.size(); ++i) {
      // The node's own row is in the cache, and mostly settles the matter.
      const Cost onward = matrix_(node, tour[i + 1 == tour.size() ? 0 : i + 1]) - legs[i];
      if (onward >= least) continue;
      const Cost added = onward + matrix_(tour[i], node);
      if (added < least) least = added, best = i;
    }
    const auto place = static_cast<std::ptrdiff_t>(best + 1);
    legs[best] = matrix_(tour[best], node);
    legs.insert(legs.begin() + place, matrix_(node, tour[(best + 1) % tour.size()]));
    tour.insert(tour.begin() + place, node);
  }
  return tour;
}

}  // namespace arctour
