// What the prices of a branch leave open. A tour costs at least their bound plus its excess, here
// in units of their own:
//
//   Σ excess of its arcs + Σ price × (its exits beyond a cut's)
//
// No term is negative, so a part of a tour whose terms pass `room` belongs to no cheaper tour than
// the best.

#pragma once

#include <memory>
#include <vector>

#include "core/cuts/cut.h"
#include "core/graph/graph.h"

namespace arctour {

// A cut that all tours of the branch obey.
struct Toll {
  std::shared_ptr<const Cut> cut;
  // For each exit beyond the cut's own. An `at_most` cut forbids those, by a price over the room.
  Cost price = 0;
};

struct Margins {
  static constexpr int kRoomBits = 30;  // Sums of many prices must not overflow.

  Cost room = 0;
  std::vector<Cost> excess;  // Of each arc.
  std::vector<Toll> tolls;
};

}  // namespace arctour
