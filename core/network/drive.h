// The way from one stop to the next, between points part-way along lanes.

#pragma once

#include <vector>

#include "core/network/contents.h"
#include "core/network/headings.h"
#include "core/network/seed.h"

namespace arctour::network {

// The states that follow the marks' lanes, with the weight up to each.
Seeds SeedsAfter(const Contents& network, const Marks& exit);
// The states that lead into the marks' lanes, with the weight from each.
Seeds SeedsBefore(const Contents& network, const Marks& arrivals);

// If `to` lies ahead of `from` on one lane, the weight between them; no search finds that way.
inline Weight WeightAlongLane(const Mark& from, const Mark& to) {
  return from.lane == to.lane && from.share <= to.share ? to.before - from.before : kNoWay;
}

struct Drive {
  Weight weight = kNoWay;
  std::vector<Lane> lanes{};
  double first_share = 0, last_share = 0;  // Where it joins its first lane, and leaves its last.
};

Drive FindDrive(const Contents& network, const Marks& exit, const Marks& arrivals);

// The points strictly between the drive's two ends. The network must have coordinates.
std::vector<Position> BendsOf(const Contents& network, const Drive& drive);

}  // namespace arctour::network
