// The legs into one place, or else out of it, less those that are known to pass another place. It
// reads the roads off a table: every leg to a house in a street passes the house before it or the
// house after it, and so costs what the leg to that house does, and the last step.

#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "core/graph/graph.h"
#include "core/matrix/packed.h"

namespace arctour {

// Each step but Has() and Drop() takes O(n).
class Fan {
 public:
  // From the place's column, or its row. A missing leg is never left.
  Fan(Node place, std::vector<std::int32_t> legs) : left_(std::move(legs)) { Drop(place); }

  // The other end of the cheapest leg that is left, or kNoNode.
  Node Nearest() const;
  bool Has(Node other) const { return left_[other] < Packed::kFar; }

  void Drop(Node other) { left_[other] = Packed::kFar; }
  // Drops each leg that costs at least `step` more than that of another place, whose column or row
  // is given. False if there is none.
  bool DropPassing(Packed::Line other, std::int32_t step);

 private:
  std::vector<std::int32_t> left_;
};

}  // namespace arctour
