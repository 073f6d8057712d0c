// The distances between all stops, a row at a time, with no matrix kept.
//
// A row is a search up the hierarchy, and then one sweep down the part of it that leads to stops
// (RPHAST: Delling, Goldberg and Werneck, 2011). Both serve several rows at once.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/graph/stop_check.h"
#include "core/roads/contraction.h"

namespace arctour {

class DistanceRows {
 public:
  // Gets a stop's index, and its distance to each stop: a whole number, or infinity.
  using Visit = absl::FunctionRef<void(Node, std::span<const double>)>;

  // Of the sweep.
  struct Step {
    Node from;  // A slot before the one that the step leads to.
    double cost;
  };

  // The hierarchy must outlive this.
  DistanceRows(const Hierarchy& hierarchy, std::span<const Node> stops);

  // An estimate of ForEach's work, in arcs scanned by a search.
  std::uint64_t work() const;

  // Visits every row, in no set order. False if stopped first.
  bool ForEach(Visit visit, StopCheck stop) const;

 private:
  const Hierarchy& hierarchy_;
  std::vector<Node> stops_;  // As ranks.
  // Nodes that lead down to a stop have a slot, from the top of the hierarchy down.
  std::vector<Node> slots_;
  std::vector<Arc> first_step_ = {0};  // Into each slot, and last the count of steps.
  std::vector<Step> steps_;
};

}  // namespace arctour
