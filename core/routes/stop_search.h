// Improves a route through stops: picks the legs that the algorithm sees, and sees to it that the
// bound holds for all legs.

#pragma once

#include <span>

#include "absl/status/status.h"
#include "core/model/options.h"
#include "core/monitor/monitor.h"
#include "core/routes/ends.h"
#include "core/routes/legs.h"

namespace arctour {

// `stops` has the node of each place, two or more. The monitor must hold a tour of the places.
absl::Status SearchStops(std::span<const Node> stops, const Ends& ends, Legs& legs,
                         const Options& options, Monitor& monitor);

}  // namespace arctour
