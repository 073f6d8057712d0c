// The labels and the queue of a Dijkstra search that is run many times, and mostly stays small.

#pragma once

#include <algorithm>
#include <vector>

#include "core/graph/graph.h"

namespace arctour {

class Frontier {
 public:
  struct Label {
    Cost distance = kInfiniteCost;
    Node parent = kNoNode;
    Arc arc = kNoArc;  // The arc that led here.
  };

  explicit Frontier(Node node_count) : labels_(node_count), settled_(node_count) {}

  // O(nodes reached).
  void Clear() {
    for (const Node node : reached_) {
      labels_[node].distance = kInfiniteCost;
      settled_[node] = 0;
    }
    reached_.clear();
    queue_.clear();
  }

  const Label& operator[](Node node) const { return labels_[node]; }
  const std::vector<Node>& reached() const { return reached_; }

  // Whether the label is the node's best so far. A settled node keeps its own.
  bool Offer(Node node, const Label& label) {
    if (label.distance >= labels_[node].distance || settled_[node] != 0) return false;
    if (labels_[node].distance == kInfiniteCost) reached_.push_back(node);
    labels_[node] = label;
    queue_.push_back({label.distance, node});
    std::push_heap(queue_.begin(), queue_.end());
    return true;
  }

  // The distance of the node that Settle would return, or kInfiniteCost if there is none.
  Cost nearest() const { return queue_.empty() ? kInfiniteCost : queue_.front().distance; }

  Node Settle() {
    const Node node = queue_.front().node;
    settled_[node] = 1;
    while (!queue_.empty() && settled_[queue_.front().node] != 0) {
      std::pop_heap(queue_.begin(), queue_.end());
      queue_.pop_back();
    }
    return node;
  }

 private:
  struct Entry {
    Cost distance;
    Node node;
    bool operator<(const Entry& other) const { return distance > other.distance; }
  };

  std::vector<Label> labels_;
  std::vector<std::uint8_t> settled_;
  std::vector<Node> reached_;
  std::vector<Entry> queue_;
};

}  // namespace arctour
