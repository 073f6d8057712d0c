// Edge assembly crossover for directed tours (Nagata and Soler, 2012).
//
// A child is the parent with one graft from the donor. That may split it into subtours; the
// smallest is then joined to another by the cheapest trade of two heads, driven either way round,
// until one tour is left. A child costs about the size of its subtours, not O(n).

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/search/candidates.h"
#include "core/search/elite_tour.h"
#include "core/search/head_trades.h"
#include "core/search/parts.h"
#include "core/tour/cover.h"

namespace arctour {

class EdgeAssembly {
 public:
  struct Child {
    std::vector<Link> exchange;  // What turns the parent into the child.
    Cost gain = 0;
  };

  EdgeAssembly(const Candidates& candidates, const HeadTrades& trades, const Parts& parts);

  // The parent must stay as it is while its children are made.
  void SetParent(const EliteTour& parent);
  // The child is good until the next call. Null if its subtours cannot be joined, or if it gets
  // dearer than the parent by more than `loss` on the way.
  const Child* MakeChild(std::span<const Link> graft, Cost loss);

 private:
  // A stretch of the parent between two cuts: the places from `begin`, `size` of them, wrapping.
  struct Stretch {
    Node begin, size;
    std::uint32_t subtour;
  };

  void Relink(Link link);
  void FindSubtours();
  std::size_t StretchOf(Node node) const;
  bool JoinSmallestSubtour();
  void ListMembers(std::uint32_t subtour);
  // What it adds to drive the members the other way round, or kInfiniteCost.
  Cost CostOfTurning() const;
  void Turn();
  std::optional<HeadTrades::Trade> CheapestTrade();

  const Candidates& candidates_;
  const Graph& graph_;
  const HeadTrades& trades_;
  const Parts& parts_;
  const EliteTour* parent_ = nullptr;
  Child child_;
  std::vector<Arc> arcs_;              // The child's, by tail.
  std::vector<Node> previous_;         // In the child.
  std::vector<float> entry_costs_;     // In the child.
  std::vector<std::uint8_t> moved_;    // Whether a tail is in the child's exchange.
  std::vector<Stretch> stretches_;     // By rising `begin`.
  std::vector<std::uint32_t> starts_;  // For each node that begins a stretch, its index.
  std::vector<Node> subtour_sizes_;    // kNoNode once joined to another.
  std::vector<Node> members_;          // Of the smallest subtour.
  std::vector<Link> turned_;           // Its arcs, reversed.
  std::vector<Node> border_;           // Those of its members that lead outside.
  std::vector<HeadTrades::Opening> openings_;
};

}  // namespace arctour
