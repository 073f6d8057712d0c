// The search for a route through places whose legs are worked out on demand. Few places get a graph
// of all legs. Many get a shortlist, which prices extend and prove a bound for.

#pragma once

#include <span>

#include "absl/status/status.h"
#include "core/model/options.h"
#include "core/monitor/monitor.h"
#include "core/routes/distances.h"
#include "core/routes/ends.h"

namespace arctour {

// Searches the graph of all legs between the places. It needs no first route.
absl::Status SearchAllLegs(Graph legs, const Ends& ends, const Options& options, Monitor& monitor);

// Offers `route`, which lists the places, and searches on from there.
absl::Status SearchStops(std::span<const Node> route, const Ends& ends, Distances& distances,
                         const Options& options, Monitor& monitor);

}  // namespace arctour
