// What the prices of a branch leave open. A tour costs their bound plus its excess:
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
  Cost price = 0;  // For each exit beyond the cut's own. If those are the most, more than the room.
};

struct Margins {
  static constexpr int kRoomBits = 30;  // Sums of many prices must not overflow.

  Cost room = 0;
  std::vector<Cost> excess;  // Of each arc.
  std::vector<Toll> tolls;
};

}  // namespace arctour
