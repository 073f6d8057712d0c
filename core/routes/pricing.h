// Turns prices that were found on a shortlist into a bound for the true problem.
//
// With any prices on heads and subtours, a tour costs at least the sum over its tails of the least
// (distance + head's price − rewards), less the heads' prices, plus the subtours' prices. The least
// must be taken over all stops, and the legs that come near it are those that the shortlist needs.

#pragma once

#include <optional>
#include <span>

#include "core/bounds/relaxation.h"
#include "core/graph/stop_check.h"
#include "core/roads/distance_rows.h"
#include "core/routes/ends.h"
#include "core/routes/shortlist.h"

namespace arctour {

struct RouteBounds {
  Cost any_route = 0;     // No route costs less.
  Cost off_the_list = 0;  // Nor does a route that takes a leg which is not on the shortlist.
};

// Both add each stop's `count` best legs to the shortlist, and return nothing if stopped.

// Looks at every pair of stops. `route` lists the places, and the better it is, the quicker this
// is.
std::optional<RouteBounds> PriceAllPairs(const DistanceRows& rows, std::span<const Node> route,
                                         const Ends& ends, const Prices& prices, Node count,
                                         Shortlist& shortlist, StopCheck stop);

// Searches round each stop only, which allows for prices on heads but not on subtours.
std::optional<RouteBounds> PriceNearby(const Graph& roads, const Graph& reversed,
                                       std::span<const Node> stops, const Ends& ends,
                                       std::span<const double> head_prices, Node count,
                                       Shortlist& shortlist, StopCheck stop);

}  // namespace arctour
