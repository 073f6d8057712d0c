// A linear rule on how often a tour leaves some sets of nodes:
//
//   Σ (arcs of the tour that cross a border) ≥ exits
//
// One set with one exit forbids a subtour. A comb has several sets. A branch of the proof is a rule
// of the same form, which only some tours obey.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/graph/graph.h"

namespace arctour {

using NodeSet = std::vector<Node>;

// An arc crosses it from one of the tails to a node outside. Mostly the inside is the tails
// themselves, and then a tour crosses it as often when it is driven backwards.
struct Border {
  NodeSet tails;
  NodeSet other_inside = {};  // If not empty, the inside.

  const NodeSet& inside() const { return other_inside.empty() ? tails : other_inside; }
};

// Why a comb or a parity cut holds. An arc is *odd* if an odd number of these are true: its tail
// is among the `outs`, its head is among the `ins`, and for each set, it lies within. Count a
// tour's odd arcs, and its exits from each set beyond the first. That count is odd, and half of it,
// rounded down, is the tour's exits beyond the cut's.
struct Parity {
  NodeSet outs, ins;
  std::vector<NodeSet> sets;  // None is empty, or holds all nodes.
};

struct Cut {
  std::vector<Border> borders;
  int exits = 1;
  bool at_most = false;  // Turns ≥ into ≤.
  // A cut that is made from this one goes without it: a false one would hide the best tour.
  std::optional<Parity> parity = std::nullopt;

  static Cut Leaving(NodeSet set, int exits = 1) { return {{{std::move(set)}}, exits}; }

  // The same for equal cuts, in whatever order their borders and nodes stand.
  std::uint64_t Fingerprint() const;
  // The nodes that its borders list.
  std::size_t size() const;
  // Whether it tells a tour from the same tour driven backwards.
  bool directed() const;
};

// A tour leaves a set as often as it leaves the other nodes, so the shorter list stands for both.
NodeSet SmallerSide(NodeSet set, Node node_count);

}  // namespace arctour
