// Turns prices that were found on a shortlist into a bound for the true problem.
//
// With any prices on heads and cuts, a tour costs at least the sum over its tails of the least
// (distance + head's price − rewards), less the heads' prices, plus those of the cuts' exits. The
// least must be taken over all stops, and the legs that come near it are those that the shortlist
// needs. No reward is above the prices of the sets around the tail, so a search of its surroundings
// finds them all. It is set up anew in each town, so that the town's own price does not widen it.

#pragma once

#include <optional>
#include <span>

#include "core/bounds/relaxation.h"
#include "core/graph/stop_check.h"
#include "core/routes/distances.h"
#include "core/routes/ends.h"
#include "core/routes/shortlist.h"

namespace arctour {

struct RouteBounds {
  Cost any_route = 0;     // No route costs less.
  Cost off_the_list = 0;  // Nor does a route that takes a leg which is not on the shortlist.
};

// Adds each stop's `count` best legs to the shortlist. `route` lists the places, and the better it
// is, the quicker this is. Nothing if stopped.
std::optional<RouteBounds> PriceLegs(Distances& distances, std::span<const Node> route,
                                     const Ends& ends, const Prices& prices, Node count,
                                     Shortlist& shortlist, StopCheck stop);

}  // namespace arctour
