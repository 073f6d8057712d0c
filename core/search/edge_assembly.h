// Edge assembly crossover for directed tours (Nagata and Soler, 2012).
//
// Where two tours differ, their arcs form alternating cycles: an arc of the donor, an arc of the
// parent backwards, and so on. A child is the parent with the donor's arcs of one such cycle. That
// may split it into subtours; the smallest is then joined to another by the cheapest trade of two
// heads, until one tour is left. A child costs about the size of its subtours, not O(n).

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/graph/random.h"
#include "core/search/candidates.h"
#include "core/tour/cover.h"

namespace arctour {

// A tour laid out for reading.
struct EliteTour {
  EliteTour() = default;
  EliteTour(const Graph& graph, std::vector<Arc> tour);

  Node previous(Node node) const {
    return order[(places[node] == 0 ? order.size() : places[node]) - 1];
  }
  // The exchange must leave one tour. O(n).
  void Apply(const Graph& graph, std::span<const Link> exchange);

  std::vector<Arc> arcs;  // For each tail.
  std::vector<Node> order, places;
  Cost cost = 0;
};

class EdgeAssembly {
 public:
  struct Child {
    std::vector<Link> exchange;  // What turns the parent into the child.
    Cost gain = 0;
  };

  explicit EdgeAssembly(const Candidates& candidates);

  // Finds the alternating cycles, in random order, and returns how many there are. Both tours must
  // stay as they are while their children are made.
  std::size_t Pair(const EliteTour& parent, const EliteTour& donor, Random& random);
  // The child of one alternating cycle, good until the next call. Null if it is no cheaper than the
  // parent, or its subtours cannot be joined.
  const Child* MakeChild(std::size_t cycle);

  std::size_t differing() const { return cycle_tails_.size(); }
  // Nodes and candidates looked at so far.
  std::uint64_t work() const { return work_; }

 private:
  // A stretch of the parent between two cuts: the places from `begin`, `size` of them, wrapping.
  struct Stretch {
    Node begin, size;
    std::uint32_t subtour;
  };
  struct Trade {
    Link out, back;
    Cost added = kInfiniteCost;
  };

  Arc ArcOut(Node tail) const {
    return new_arc_[tail] == kNoArc ? parent_->arcs[tail] : new_arc_[tail];
  }
  Node Previous(Node head) const {
    return new_previous_[head] == kNoNode ? parent_->previous(head) : new_previous_[head];
  }
  void Relink(Link link);
  void FindSubtours();
  std::size_t StretchOf(Node node) const;
  bool JoinSmallestSubtour();
  Trade CheapestTrade();

  const Candidates& candidates_;
  const Graph& graph_;
  const EliteTour* parent_ = nullptr;
  const EliteTour* donor_ = nullptr;
  std::vector<Node> differing_;                // The tails whose arcs differ.
  std::vector<Node> cycle_tails_;              // The same, cycle after cycle.
  std::vector<std::pair<Node, Node>> cycles_;  // Ranges of `cycle_tails_`.

  Child child_;
  std::vector<Arc> new_arc_;         // Where the child differs from the parent, else kNoArc.
  std::vector<Node> new_previous_;   // Likewise, else kNoNode.
  std::vector<Stretch> stretches_;   // By rising `begin`.
  std::vector<Node> subtour_sizes_;  // kNoNode once joined to another.
  std::vector<Node> members_;        // Of the smallest subtour.
  std::vector<std::uint8_t> marked_;
  std::uint64_t work_ = 0;
};

}  // namespace arctour
