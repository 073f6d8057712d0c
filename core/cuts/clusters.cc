#include "core/cuts/clusters.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace arctour {
namespace {

// A lighter edge joins no clusters, though it still counts as leaving them.
constexpr double kTrickle = 0.01;
// Two clusters pair up if their tie is this near the strongest of each. Less means fewer rounds.
constexpr double kNearlyStrongest = 0.85;
// All rounds together go through the ties this many times, at most. The light clusters are found by
// then. In a random graph, one heavy cluster would go on to take in the others one by one.
constexpr std::size_t kMostPasses = 5;

// The edges between two clusters.
struct Tie {
  Node low, high;
  double weight;
};

// A cluster is named by its first vertex, and lists its vertices through `next`.
struct Cluster {
  Node last, size;
  double crossing;  // The weight of its edges out.
};

class Clustering {
 public:
  Clustering(Node vertex_count, std::span<const Edge> edges)
      : clusters_(vertex_count),
        next_(vertex_count, kNoNode),
        merged_into_(vertex_count),
        strongest_(vertex_count),
        paired_in_(vertex_count),
        first_tie_(vertex_count, kNoArc),
        tie_to_(vertex_count, kNoArc) {
    std::iota(merged_into_.begin(), merged_into_.end(), 0);
    for (Node vertex = 0; vertex < vertex_count; ++vertex) clusters_[vertex] = {vertex, 1, 0};
    for (const auto [one, other, weight] : edges) {
      if (weight >= kTrickle) ties_.push_back({one, other, weight});
      clusters_[one].crossing += weight;
      clusters_[other].crossing += weight;
    }
  }

  void Grow(double limit, absl::FunctionRef<void(std::span<const Node>)> visit, StopCheck stop) {
    std::vector<Node> members;
    std::size_t left = kMostPasses * ties_.size();
    for (std::uint32_t round = 1; AddUpTies(), !ties_.empty() && !stop(); ++round) {
      if (ties_.size() > left) return;
      left -= ties_.size();
      for (const Tie& tie : ties_) strongest_[tie.low] = strongest_[tie.high] = 0;
      for (const Tie& tie : ties_) {
        strongest_[tie.low] = std::max(strongest_[tie.low], tie.weight);
        strongest_[tie.high] = std::max(strongest_[tie.high], tie.weight);
      }
      for (const Tie& tie : ties_) {
        if (paired_in_[tie.low] == round || paired_in_[tie.high] == round ||
            tie.weight < kNearlyStrongest * std::max(strongest_[tie.low], strongest_[tie.high])) {
          continue;
        }
        paired_in_[tie.low] = paired_in_[tie.high] = round;
        const Cluster& cluster = Merge(tie);
        if (cluster.crossing >= limit || cluster.size == clusters_.size()) continue;
        members.clear();
        for (Node at = tie.low; at != kNoNode; at = next_[at]) members.push_back(at);
        visit(members);
      }
    }
  }

 private:
  const Cluster& Merge(const Tie& tie) {
    Cluster& low = clusters_[tie.low];
    const Cluster& high = clusters_[tie.high];
    next_[std::exchange(low.last, high.last)] = tie.high;
    low.size += high.size;
    low.crossing += high.crossing - 2 * tie.weight;
    merged_into_[tie.high] = tie.low;
    return low;
  }

  // Renames the ties' ends after a round, and leaves one tie for each two clusters.
  void AddUpTies() {
    std::swap(ties_, old_ties_);
    ties_.clear();
    next_tie_.resize(old_ties_.size());
    for (Arc i = 0; i < old_ties_.size(); ++i) {
      Tie& tie = old_ties_[i];
      const Node one = merged_into_[tie.low], other = merged_into_[tie.high];
      tie = {std::min(one, other), std::max(one, other), tie.weight};
      if (one != other) next_tie_[i] = std::exchange(first_tie_[tie.low], i);
    }
    for (const Tie& group : old_ties_) {
      const Arc start = ties_.size();
      for (Arc i = std::exchange(first_tie_[group.low], kNoArc); i != kNoArc; i = next_tie_[i]) {
        const Tie& tie = old_ties_[i];
        Arc& sum = tie_to_[tie.high];
        if (sum >= start && sum < ties_.size() && ties_[sum].high == tie.high) {
          ties_[sum].weight += tie.weight;
        } else {
          sum = ties_.size();
          ties_.push_back(tie);
        }
      }
    }
  }

  std::vector<Cluster> clusters_;
  std::vector<Node> next_, merged_into_;
  std::vector<double> strongest_;
  std::vector<std::uint32_t> paired_in_;  // The last round in which a cluster was paired.
  std::vector<Tie> ties_, old_ties_;
  std::vector<Arc> first_tie_, next_tie_;  // Lists of the old ties, by their low end.
  std::vector<Arc> tie_to_;                // The new tie from the low end at hand, by high end.
};

}  // namespace

void ForEachLightCluster(Node vertex_count, std::span<const Edge> edges, double limit,
                         absl::FunctionRef<void(std::span<const Node>)> visit, StopCheck stop) {
  Clustering(vertex_count, edges).Grow(limit, visit, stop);
}

}  // namespace arctour
