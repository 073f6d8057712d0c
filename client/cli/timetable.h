// Holds a route against its problem's rules. Like trace.h, it shares nothing with the search.

#pragma once

#include <vector>

#include "absl/status/statusor.h"
#include "core/model/problem.h"

namespace arctour::cli {

// Times hold within this share of their size.
inline constexpr double kTimeTolerance = 1e-9;

struct Timetable {
  std::vector<double> arrivals;  // When service begins, for each entry of the tour.
  double skip_costs = 0;
};

// `tour` begins at the route's start, and `leg_durations` has the way back if there is one.
// InvalidArgument names the first rule that is broken.
absl::StatusOr<Timetable> KeepRules(const Problem& problem, const std::vector<Node>& tour,
                                    const std::vector<double>& leg_durations);

}  // namespace arctour::cli
