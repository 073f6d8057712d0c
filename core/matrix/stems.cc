#include "core/matrix/stems.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace arctour {
namespace {

// Stems are long if all together make up the first share of a tour, or one makes up the second. On
// a road map without a remote depot, all together are 0.1 to 0.45 of it.
constexpr double kShareOfAll = 0.5, kShareOfOne = 0.2;
// A larger matrix is not worth the memory of a copy.
constexpr Node kMostTrimmedNodes = 2000;

// What is taken off a node's arcs.
struct Trim {
  Cost out = 0, in = 0;
};

class Trimmer {
 public:
  explicit Trimmer(const Matrix& matrix)
      : matrix_(matrix), gate_(matrix.FindGate().node), start_(Sole(true)), end_(Sole(false)) {}

  // A stem is the least that it adds to pass a node between two others. Each is sought from the
  // node's place in the tour. Empty if stopped, or as soon as they cannot be long.
  std::vector<Cost> Stems(std::span<const Node> tour, double tour_cost, StopCheck stop) const {
    const Node n = tour.size();
    const auto beside = [&](Node place, Node step) {
      const Node node = tour[(place + step) % n];
      return node != gate_ ? node : tour[(place + 2 * step) % n];
    };
    std::vector<Cost> stems(n);
    Cost sum = 0;
    for (Node place = 0; place < n; ++place) {
      const Node node = tour[place];
      if (node == gate_) continue;
      stems[node] = Added(beside(place, n - 1), node, beside(place, 1));
      sum += stems[node];
    }
    const auto refine = [&](Node place) {
      const Node node = tour[place];
      if (stems[node] == 0) return Cost{0};
      const Cost stem = std::min(stems[node], LeastAdded(beside(place, n - 1), node));
      sum -= std::exchange(stems[node], stem) - stem;
      return stem;
    };
    const auto longest = std::ranges::max_element(tour, {}, [&](Node node) { return stems[node]; });
    const bool remote =
        static_cast<double>(refine(longest - tour.begin())) > kShareOfOne * tour_cost;
    const auto are_long = [&] {
      return remote || static_cast<double>(sum) > kShareOfAll * tour_cost;
    };
    for (Node place = 0; place < n && are_long(); ++place) {
      if (stop()) return {};
      refine(place);
    }
    if (!are_long()) stems.clear();
    return stems;
  }

  // Shares each stem between the arcs out and in, so that legs cost about the same both ways. A
  // gate's arcs stay free, so nothing comes off the side of a node that may be a free end.
  std::vector<Trim> Share(std::span<const Cost> stems) const {
    std::vector<double> skews(stems.size());
    ForEachLeg([&](Node tail, Node head, Cost cost) {
      skews[tail] += static_cast<double>(cost);
      skews[head] -= static_cast<double>(cost);
    });
    std::vector<Trim> trims(stems.size());
    for (Node node = 0; node < stems.size(); ++node) {
      if (node == gate_) continue;
      const bool ends = gate_ != kNoNode && IsChoice(node, gate_) && matrix_(node, gate_) == 0;
      const bool starts = gate_ != kNoNode && IsChoice(gate_, node) && matrix_(gate_, node) == 0;
      const double even = (static_cast<double>(stems[node]) + skews[node] / matrix_.size()) / 2;
      if (!ends) trims[node].out = starts ? stems[node] : static_cast<Cost>(std::floor(even));
      if (!starts) trims[node].in = stems[node] - trims[node].out;
    }
    // No leg may cost less than nothing.
    ForEachLeg([&](Node tail, Node head, Cost cost) {
      Cost &out = trims[tail].out, &in = trims[head].in;
      if (out + in > cost) (out > in ? out : in) -= out + in - cost;
    });
    if (start_ != kNoNode) trims[gate_].out = -trims[start_].in;
    if (end_ != kNoNode) trims[gate_].in = -trims[end_].out;
    return trims;
  }

 private:
  Cost Added(Node before, Node node, Node after) const {
    return std::max<Cost>(matrix_(before, node) + matrix_(node, after) - matrix_(before, after), 0);
  }

  // By the best node to go on to from `before`, and then the best to come from.
  Cost LeastAdded(Node before, Node node) const {
    const auto best = [&](auto added) {
      std::pair<Cost, Node> least = {kInfiniteCost, before};
      for (Node other = 0; other < matrix_.size() && least.first > 0; ++other) {
        if (other != node && other != gate_) least = std::min(least, {added(other), other});
      }
      return least;
    };
    const auto between = [&](Node one, Node other) {
      return one == other ? kInfiniteCost : Added(one, node, other);
    };
    const Node after = best([&](Node other) { return between(before, other); }).second;
    return best([&](Node other) { return between(other, after); }).first;
  }

  // The node at the far end of the gate's arc out, or in, if it has just one.
  Node Sole(bool out) const {
    Node sole = kNoNode, count = 0;
    for (Node node = 0; node < matrix_.size() && gate_ != kNoNode; ++node) {
      if ((out ? matrix_(gate_, node) : matrix_(node, gate_)) != Matrix::kMissing)
        sole = node, ++count;
    }
    return count == 1 ? sole : kNoNode;
  }

  // Whether an arc is there, and is not the gate's to or from a fixed start or end. Of those, every
  // tour takes the one and none the other.
  bool IsChoice(Node tail, Node head) const {
    const Node other = tail == gate_ ? head : tail;
    if ((tail == gate_ || head == gate_) && (other == start_ || other == end_)) return false;
    return matrix_(tail, head) != Matrix::kMissing;
  }

  template <typename Visit>
  void ForEachLeg(Visit visit) const {
    for (Node tail = 0; tail < matrix_.size(); ++tail) {
      for (Node head = 0; head < matrix_.size(); ++head) {
        if (IsChoice(tail, head)) visit(tail, head, matrix_(tail, head));
      }
    }
  }

  const Matrix& matrix_;
  Node gate_, start_, end_;
};

}  // namespace

std::optional<Merged> TrimStems(const Matrix& matrix, std::span<const Node> tour, StopCheck stop) {
  const Node n = matrix.size();
  if (n > kMostTrimmedNodes || matrix.LacksLegs()) return std::nullopt;
  const Trimmer trimmer(matrix);
  double tour_cost = 0;
  for (Node tail = tour.back(); const Node head : tour) {
    const Cost cost = matrix(std::exchange(tail, head), head);
    if (cost != Matrix::kMissing) tour_cost += static_cast<double>(cost);
  }
  const std::vector<Cost> stems = trimmer.Stems(tour, tour_cost, stop);
  if (stems.empty()) return std::nullopt;
  const std::vector<Trim> trims = trimmer.Share(stems);

  Groups groups;
  for (Node node = 0; node < n; ++node) {
    groups.members.push_back({node});
    groups.extra_cost += trims[node].out + trims[node].in;
  }
  // A gate, or a leg that would fall below 0, may have kept most of them on.
  if (static_cast<double>(groups.extra_cost) < kShareOfOne * tour_cost || stop())
    return std::nullopt;
  const Matrix trimmed(n, [&](Node tail, Node head) {
    const Cost cost = matrix(tail, head);
    if (cost == Matrix::kMissing) return cost;
    // Only an arc that no tour takes can fall below 0.
    return std::max<Cost>(cost - trims[tail].out - trims[head].in, 0);
  });
  Graph graph = trimmed.Among(groups.Firsts());
  if (std::ranges::max(graph.costs()) > kMaxTourCost / n) return std::nullopt;
  return Merged{std::move(groups), std::move(graph)};
}

}  // namespace arctour
