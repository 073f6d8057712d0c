// Follows a tour through its problem, to verify and price it. It shares nothing with the search but
// the graph's container and the cost of a leg between places, and works in the caller's own costs.
// A network is the exception: there the solver follows the streets.

#pragma once

#include <vector>

#include "absl/status/statusor.h"
#include "core/model/problem.h"

namespace arctour::cli {

struct Trace {
  double cost = 0;
  std::vector<double> leg_costs;
  std::vector<Node> path;                       // With stops.
  std::vector<double> leg_durations, arrivals;  // With rules.
};

// InvalidArgument names the first fault. With stops, the legs follow `path` if one is given, and
// otherwise the quickest of the cheapest paths. The cost includes that of any skipped stops. The
// problem must be valid, and every node in range.
absl::StatusOr<Trace> TraceTour(const Problem& problem, std::vector<Node> tour,
                                const std::vector<Node>& path = {});

}  // namespace arctour::cli
