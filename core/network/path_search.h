// One shortest path: a search up the hierarchy from each end, until they meet.

#pragma once

#include <vector>

#include "core/network/contents.h"
#include "core/network/seed.h"

namespace arctour::network {

struct StatePath {
  Weight weight = kNoWay;     // With that of the seeds at both ends.
  std::vector<State> states;  // From a seed of the source to one of the target.
};

// Finds nothing unless the path weighs less than `limit`.
StatePath FindPath(const Contents& network, const Seeds& source, const Seeds& target, Weight limit);

}  // namespace arctour::network
