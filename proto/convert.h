// Translates between the API's messages and the core's types. Nothing here validates a problem.

#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "arctour/v1/solver.pb.h"
#include "core/model/options.h"
#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour {

// A problem is consumed: each array is freed as soon as it is copied.
v1::Problem ToProto(Problem problem);
Problem FromProto(v1::Problem&& problem);

v1::Options ToProto(const Options& options);
// InvalidArgument for an algorithm that this version does not know, or a malformed Duration.
absl::StatusOr<Options> FromProto(const v1::Options& options);

v1::Solution ToProto(const Solution& solution);
Solution FromProto(const v1::Solution& solution);

v1::Progress ToProto(const Progress& progress);
Progress FromProto(const v1::Progress& progress);

// The enum value's own name in lower case, such as "no_tour_found" or "time_limit".
std::string ShortName(Status status);
std::string ShortName(StopReason reason);

}  // namespace arctour
