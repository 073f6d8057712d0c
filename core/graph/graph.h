// A directed graph in compressed sparse rows: arcs sorted by tail, then head, with each node's
// first arc. It takes 12 bytes an arc and 4 a node.

#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/graph/stop_check.h"
#include "core/model/node.h"

namespace arctour {

// The index of an arc in its graph.
using Arc = std::uint32_t;
// The search runs on whole numbers.
using Cost = std::int64_t;

inline constexpr Arc kNoArc = std::numeric_limits<Arc>::max();
// Dearer than any tour, yet two of them add up without overflow.
inline constexpr Cost kInfiniteCost = std::numeric_limits<Cost>::max() / 4;
// The searches need node count × dearest arc to stay within this.
inline constexpr Cost kMaxTourCost = Cost{1} << 53;

// The arcs first, first + 1, ... last - 1, for a range-based loop.
class ArcRange {
 public:
  struct Iterator {
    Arc arc;
    Arc operator*() const { return arc; }
    void operator++() { ++arc; }
    bool operator==(const Iterator&) const = default;
  };

  ArcRange(Arc first, Arc last) : first_(first), last_(last) {}
  Iterator begin() const { return {first_}; }
  Iterator end() const { return {last_}; }
  Arc size() const { return last_ - first_; }
  bool empty() const { return first_ == last_; }
  Arc front() const { return first_; }

 private:
  Arc first_, last_;
};

class Graph {
 public:
  Graph() = default;

  // Builds the graph of the arcs tails[i] → heads[i] at costs[i], in O(n + m). Loops are dropped,
  // and of parallel arcs the cheapest stays. If `sources` is given, it gets the i of each arc kept.
  Graph(Node node_count, std::span<const Node> tails, std::span<const Node> heads,
        std::span<const Cost> costs, std::vector<std::uint32_t>* sources = nullptr);

  // Takes over finished rows: `first` holds each node's first arc and last the arc count, and the
  // heads of a row rise.
  Graph(std::vector<Arc> first, std::vector<Node> heads, std::vector<Cost> costs)
      : first_(std::move(first)), heads_(std::move(heads)), costs_(std::move(costs)) {}

  // From a square table of costs, row by row, in which kInfiniteCost is no arc.
  static Graph OfTable(Node node_count, std::vector<Cost> costs);

  Node node_count() const { return static_cast<Node>(first_.size() - 1); }
  Arc arc_count() const { return static_cast<Arc>(heads_.size()); }

  ArcRange OutArcs(Node tail) const { return {first_[tail], first_[tail + 1]}; }
  Node head(Arc arc) const { return heads_[arc]; }
  Cost cost(Arc arc) const { return costs_[arc]; }
  std::span<const Node> heads() const { return heads_; }
  std::span<const Cost> costs() const { return costs_; }

  // For a search that will soon read them, on a graph too large for the caches.
  void PrefetchOutArcs(Node tail) const {
    __builtin_prefetch(heads_.data() + first_[tail]);
    __builtin_prefetch(costs_.data() + first_[tail]);
  }

  // The arc tail → head, or kNoArc. O(log degree).
  Arc Find(Node tail, Node head) const {
    Arc low = first_[tail], size = first_[tail + 1] - low;
    if (size == 0) return kNoArc;
    while (size > 1) {
      const Arc half = size / 2;
      low += heads_[low + half] <= head ? half : 0;
      size -= half;
    }
    return heads_[low] == head ? low : kNoArc;
  }

  // The same graph with every arc turned round; the second gives nothing if stopped.
  Graph Reversed() const { return *Reversed(kNeverStop); }
  std::optional<Graph> Reversed(StopCheck stop) const;

  // The graph of just these arcs, which must be in rising order: its arc i is arcs[i].
  Graph Subgraph(std::span<const Arc> arcs) const;

  // The cost of the closed tour that visits `order`, or kInfiniteCost if it takes a missing arc.
  Cost TourCost(std::span<const Node> order) const;

 private:
  std::vector<Arc> first_ = {0};  // Each node's first arc out, and last the arc count.
  std::vector<Node> heads_;
  std::vector<Cost> costs_;
};

}  // namespace arctour
