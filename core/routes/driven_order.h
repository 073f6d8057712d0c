// A route that a driver believes. On roads, many orders of the stops cost the same, since a stop
// that is passed twice can be served either time. This one serves each stop when the route first
// passes it, and with it the stops that cost nothing to go to and come back from.

#pragma once

#include <span>
#include <vector>

#include "core/routes/legs.h"
#include "core/routes/places.h"
#include "core/rules/agenda.h"

namespace arctour {

// Both routes list nodes. The result has the same ends and costs no more, and `legs` keeps its
// ways.
std::vector<Node> InDrivenOrder(std::span<const Node> route, const Places& places,
                                const ScaledGraph& roads, Legs& legs);

// The same from a table of legs alone: a stop is on the way if going by it costs nothing more. The
// first and the last visit stay. It heeds no rules. O(n²).
std::vector<rules::Stop> ServedWhenPassed(std::vector<rules::Visit> visits,
                                          const rules::Agenda& agenda);

}  // namespace arctour
