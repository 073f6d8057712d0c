// The ways in which a vehicle can come to a stop, and leave it.
//
// Streets lead away from a stop as *arms*: two from a point along a street, and any number from a
// junction. If turning round costs something, the two-way arms are split into two sides. To arrive
// on one side is a visit, which leaves on the other side for free, or on its own at that cost.

#pragma once

#include <vector>

#include "core/model/problem.h"
#include "core/network/contents.h"
#include "core/network/snap.h"

namespace arctour::network {

// A stop, as a point of one lane.
struct Mark {
  Lane lane;
  double share;   // Of the lane's length that lies before it...
  Weight before;  // ...and the weight of that.
};
using Marks = std::vector<Mark>;

struct Headings {
  struct Visit {
    Marks arrivals;
    std::vector<double> exit_costs;  // What it costs to take each of `exits`; may be infinite.
    int side = 0;
  };

  std::vector<Marks> exits;   // One or two.
  std::vector<Visit> visits;  // One or two.
};

// The kerb is ignored where the street offers no choice, and for a place on the street itself.
Headings HeadingsAt(const Contents& network, const Spot& spot, double u_turn_cost, Kerb kerb);

}  // namespace arctour::network
