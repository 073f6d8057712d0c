#include "core/cuts/combs.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/cuts/clusters.h"
#include "core/cuts/tightening.h"

namespace arctour {
namespace {

// A blossom is broken if it weighs less than this.
constexpr double kBroken = 1;
// A larger handle waits until shrinking has made it smaller, which keeps the search near O(n).
constexpr std::size_t kLargestHandle = 60;
// Each step joins up to this share of the vertices to another. Less finds more, and takes longer.
constexpr double kShrinkShare = 0.45;
// How much chance adds to the weight around two vertices, when the lightest pairs are joined.
constexpr double kShrinkNoise = 0.3;
// A tooth with more weight around it than this adds nothing to a comb.
constexpr double kHeaviestVertex = 2.9;

// What an edge across the handle adds to a blossom's weight if it is a tooth. Else it adds its own.
double AsTooth(const Support& support, const Edge& edge) {
  return std::max(0.0, edge.weight + support.DegreeOfBoth(edge) - 3);
}

class Blossoms {
 public:
  explicit Blossoms(const Support& support)
      : support_(support),
        tightening_(support),
        in_handle_(support.vertex_count()),
        tooth_at_(support.vertex_count(), kNoNode) {}

  void Find(std::vector<Cut>& cuts, StopCheck stop) {
    std::vector<Edge> lighter;
    for (const Edge& edge : support_.edges()) {
      const double weight = std::min(edge.weight, AsTooth(support_, edge));
      if (weight > kHair) lighter.push_back({edge.one, edge.other, weight});
    }
    const auto try_handle = [&](std::span<const Node> handle) {
      if (handle.size() < 3 || handle.size() > kLargestHandle) return;
      std::vector<Edge> teeth = BestTeeth(handle);
      if (teeth.size() < 3) return;
      if (std::optional<Cut> cut = tightening_.Tighten(Untangled(handle, teeth))) {
        cuts.push_back(*std::move(cut));
      }
    };
    ForEachLightCluster(support_.vertex_count(), lighter, kBroken, try_handle, stop);
  }

 private:
  // An odd number of them, or none if the blossom is not broken.
  std::vector<Edge> BestTeeth(std::span<const Node> handle) {
    for (const Node vertex : handle) in_handle_[vertex] = 1;
    std::vector<Edge> teeth;
    double total = 0, least_regret = HUGE_VAL;
    Edge doubtful = {};
    for (const Node vertex : handle) {
      for (const auto [other, weight] : support_.Around(vertex)) {
        if (in_handle_[other] != 0) continue;
        const Edge edge = {vertex, other, weight};
        const double as_tooth = AsTooth(support_, edge);
        total += std::min(weight, as_tooth);
        if (as_tooth < weight) teeth.push_back(edge);
        if (std::abs(as_tooth - weight) < least_regret) {
          least_regret = std::abs(as_tooth - weight);
          doubtful = edge;
        }
      }
    }
    for (const Node vertex : handle) in_handle_[vertex] = 0;
    if (teeth.size() % 2 == 0) {
      total += least_regret;
      const auto same = [&](const Edge& edge) {
        return edge.one == doubtful.one && edge.other == doubtful.other;
      };
      if (std::erase_if(teeth, same) == 0) teeth.push_back(doubtful);
    }
    if (total >= kBroken) teeth.clear();
    return teeth;
  }

  // Where two teeth meet, their common vertex changes sides and both are dropped.
  std::vector<NodeSet> Untangled(std::span<const Node> handle, const std::vector<Edge>& teeth) {
    std::vector<NodeSet> sets = {NodeSet(handle.begin(), handle.end())};
    for (const Edge& tooth : teeth) {
      const Node shared = tooth_at_[tooth.one] != kNoNode ? tooth.one : tooth.other;
      if (const Node rival = tooth_at_[shared]; rival != kNoNode) {
        for (const Node vertex : std::exchange(sets[rival], {})) tooth_at_[vertex] = kNoNode;
        if (std::erase(sets.front(), shared) == 0) sets.front().push_back(shared);
      } else {
        tooth_at_[tooth.one] = tooth_at_[tooth.other] = sets.size();
        sets.push_back({tooth.one, tooth.other});
      }
    }
    for (const Edge& tooth : teeth) tooth_at_[tooth.one] = tooth_at_[tooth.other] = kNoNode;
    sets.erase(std::remove(sets.begin() + 1, sets.end(), NodeSet()), sets.end());
    return sets;
  }

  const Support& support_;
  Tightening tightening_;
  std::vector<std::uint8_t> in_handle_;
  std::vector<Node> tooth_at_;  // The index of the set that holds each vertex.
};

// The edges that make each path of whole edges a single edge. Its inner vertices are of no use.
std::vector<Edge> InnerEdges(const Support& support) {
  std::vector<Edge> joined;
  std::vector<bool> taken(support.vertex_count());
  for (Node end = 0; end < support.vertex_count(); ++end) {
    if (support.Around(end).size() == 2) continue;
    for (auto [at, weight] : support.Around(end)) {
      for (Node before = end; weight > 1 - kHair && support.Around(at).size() == 2 && !taken[at];) {
        taken[at] = true;
        joined.push_back({before, at, weight});
        const auto both = support.Around(at);
        before = std::exchange(at, both[both[0].vertex == before ? 1 : 0].vertex);
      }
    }
  }
  return joined;
}

// Some edges with no end in common, whose ends have little weight around them.
std::vector<Edge> TightPairs(const Support& support, Random& random) {
  std::vector<Edge> pairs;
  for (const Edge& edge : support.edges()) {
    const double both = support.DegreeOfBoth(edge);
    if (both > kHeaviestVertex) continue;
    pairs.push_back({edge.one, edge.other, both + kShrinkNoise * random.Fraction()});
  }
  std::ranges::sort(pairs, {}, &Edge::weight);
  std::vector<Edge> joined;
  std::vector<bool> taken(support.vertex_count());
  for (const Edge& pair : pairs) {
    if (static_cast<double>(joined.size()) > kShrinkShare * support.vertex_count()) break;
    if (taken[pair.one] || taken[pair.other]) continue;
    taken[pair.one] = taken[pair.other] = true;
    joined.push_back(pair);
  }
  return joined;
}

}  // namespace

std::vector<Cut> FindCombs(const Support& support, Random& random, StopCheck stop) {
  std::vector<Cut> cuts;
  for (Support shrunk = support; shrunk.vertex_count() >= 6 && !stop();) {
    if (const std::vector<Edge> inner = InnerEdges(shrunk); !inner.empty()) {
      shrunk = shrunk.Shrunk(inner);
    }
    Blossoms(shrunk).Find(cuts, stop);
    const std::vector<Edge> pairs = TightPairs(shrunk, random);
    if (pairs.empty()) break;
    shrunk = shrunk.Shrunk(pairs);
  }
  return cuts;
}

}  // namespace arctour
