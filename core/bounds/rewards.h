// Prices on cuts. Every tour has a cut's exits or more, so paying a reward for each arc that
// crosses one of its borders, and charging the reward once for each exit, never overstates what a
// tour costs.

#pragma once

#include <cstdint>
#include <memory>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "core/cuts/cut.h"
#include "core/graph/graph.h"

namespace arctour {

struct PricedCut {
  std::shared_ptr<const Cut> cut;
  double price = 0;  // The reward for an exit, in the graph's costs.
};

// The rewards of all arcs out of one tail, at O(1) each. Moving to the next tail takes time only
// for the sets that hold just one of the two, and a good tour enters each set about once. The
// prices are added and taken away many times, so a proof needs their sums to be exact.
template <typename Price>
class Rewards {
 public:
  // `round` turns a cut's price into a Price. The cuts must outlive this.
  template <typename Round>
  Rewards(Node node_count, std::span<const PricedCut> cuts, Round round)
      : first_(node_count + 2), shared_(node_count) {
    for (const auto& [cut, price] : cuts) {
      for (const Border& border : cut->borders) {
        sets_.push_back({border.tails, border.inside(), round(price)});
      }
    }
    for (const Set& set : sets_) {
      for (const Node node : set.nodes) ++first_[node + 2];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    around_.resize(first_.back());
    for (std::uint32_t set = 0; set < sets_.size(); ++set) {
      for (const Node node : sets_[set].nodes) around_[first_[node + 1]++] = set;
    }
  }

  // Adds a price for each head to what `shared` gives, which saves a hot loop the second look-up.
  void Charge(std::span<const Price> heads) {
    for (std::size_t head = 0; head < heads.size(); ++head) shared_[head] += heads[head];
  }

  // Returns whether it has left or entered any set.
  bool MoveTo(Node tail) {
    bool moved = false;
    std::size_t old = tail_ == kNoNode ? 0 : first_[tail_], now = first_[tail];
    const std::size_t old_end = tail_ == kNoNode ? 0 : first_[tail_ + 1], end = first_[tail + 1];
    while (old < old_end || now < end) {
      if (now == end || (old < old_end && around_[old] < around_[now])) {
        Shift(sets_[around_[old++]], -1);
        moved = true;
      } else if (old == old_end || around_[now] < around_[old]) {
        Shift(sets_[around_[now++]], 1);
        moved = true;
      } else {
        ++old, ++now;
      }
    }
    tail_ = tail;
    return moved;
  }

  // The total price of the sets that hold the tail, and of those that hold `head` too.
  Price depth() const { return depth_; }
  Price shared(Node head) const { return shared_[head]; }
  Price To(Node head) const { return depth() - shared(head); }

 private:
  struct Set {
    // An arc from one of the nodes earns unless it leads inside.
    std::span<const Node> nodes, inside;
    Price price;
  };

  void Shift(const Set& set, Price sign) {
    const Price step = sign * set.price;
    depth_ += step;
    for (const Node node : set.inside) shared_[node] += step;
  }

  std::vector<Set> sets_;
  std::vector<std::size_t> first_;     // Where each node's sets start in `around_`.
  std::vector<std::uint32_t> around_;  // For each node, in rising order.
  std::vector<Price> shared_;
  Price depth_ = 0;
  Node tail_ = kNoNode;
};

}  // namespace arctour
