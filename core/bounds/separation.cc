#include "core/bounds/separation.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace arctour {
namespace {

// Less flow than this joins no clusters, though it still counts as leaving them.
constexpr double kTrickle = 0.01;
// Two clusters pair up if their tie is this near the strongest of each. Less means fewer rounds.
constexpr double kNearlyStrongest = 0.85;

// The flow, both ways, between two clusters.
struct Tie {
  Node low, high;
  double flow;
};

// A cluster is named by its first node, and lists its nodes through `next`.
struct Cluster {
  Node last, size;
  double crossing;  // The flow out plus the flow in.
};

class Clustering {
 public:
  Clustering(const Graph& graph, std::span<const double> flows)
      : clusters_(graph.node_count()),
        next_(graph.node_count(), kNoNode),
        merged_into_(graph.node_count()),
        strongest_(graph.node_count()),
        paired_in_(graph.node_count()),
        first_tie_(graph.node_count(), kNoArc),
        tie_to_(graph.node_count(), kNoArc) {
    std::iota(merged_into_.begin(), merged_into_.end(), 0);
    for (Node node = 0; node < graph.node_count(); ++node) clusters_[node] = {node, 1, 0};
    for (Node tail = 0; tail < graph.node_count(); ++tail) {
      for (const Arc arc : graph.OutArcs(tail)) {
        if (flows[arc] >= kTrickle) ties_.push_back({tail, graph.head(arc), flows[arc]});
        clusters_[tail].crossing += flows[arc];
        clusters_[graph.head(arc)].crossing += flows[arc];
      }
    }
  }

  std::vector<std::vector<Node>> ClosedSets(double limit, StopCheck stop) {
    std::vector<std::vector<Node>> sets;
    for (std::uint32_t round = 1; AddUpTies(), !ties_.empty() && !stop(); ++round) {
      for (const Tie& tie : ties_) strongest_[tie.low] = strongest_[tie.high] = 0;
      for (const Tie& tie : ties_) {
        strongest_[tie.low] = std::max(strongest_[tie.low], tie.flow);
        strongest_[tie.high] = std::max(strongest_[tie.high], tie.flow);
      }
      for (const Tie& tie : ties_) {
        if (paired_in_[tie.low] == round || paired_in_[tie.high] == round ||
            tie.flow < kNearlyStrongest * std::max(strongest_[tie.low], strongest_[tie.high])) {
          continue;
        }
        paired_in_[tie.low] = paired_in_[tie.high] = round;
        const Cluster& cluster = Merge(tie);
        if (cluster.crossing >= 2 * limit || cluster.size == clusters_.size()) continue;
        sets.push_back(SmallerSide(tie.low));
      }
    }
    return sets;
  }

 private:
  // The flow leaves a set as often as it leaves the rest, and a small set is quicker to price.
  std::vector<Node> SmallerSide(Node cluster) const {
    std::vector<Node> nodes;
    for (Node node = cluster; node != kNoNode; node = next_[node]) nodes.push_back(node);
    if (2 * nodes.size() <= next_.size()) return nodes;
    std::vector<Node> rest(next_.size());
    std::iota(rest.begin(), rest.end(), 0);
    for (const Node node : nodes) rest[node] = kNoNode;
    std::erase(rest, kNoNode);
    return rest;
  }

  const Cluster& Merge(const Tie& tie) {
    Cluster& low = clusters_[tie.low];
    const Cluster& high = clusters_[tie.high];
    next_[std::exchange(low.last, high.last)] = tie.high;
    low.size += high.size;
    low.crossing += high.crossing - 2 * tie.flow;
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
      tie = {std::min(one, other), std::max(one, other), tie.flow};
      if (one != other) next_tie_[i] = std::exchange(first_tie_[tie.low], i);
    }
    for (const Tie& group : old_ties_) {
      const Arc start = ties_.size();
      for (Arc i = std::exchange(first_tie_[group.low], kNoArc); i != kNoArc; i = next_tie_[i]) {
        const Tie& tie = old_ties_[i];
        Arc& sum = tie_to_[tie.high];
        if (sum >= start && sum < ties_.size() && ties_[sum].high == tie.high) {
          ties_[sum].flow += tie.flow;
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

std::vector<std::vector<Node>> FindClosedSets(const Graph& graph, std::span<const double> flows,
                                              double limit, StopCheck stop) {
  return Clustering(graph, flows).ClosedSets(limit, stop);
}

}  // namespace arctour
