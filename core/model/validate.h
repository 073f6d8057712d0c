// The checks that every request passes, whichever way it came in.

#pragma once

#include "absl/status/status.h"
#include "core/model/options.h"
#include "core/model/problem.h"

namespace arctour {

// InvalidArgument names the field, the index and the value, and ResourceExhausted a limit. O(size
// of the problem), and allocates nothing in proportion to `node_count`. Whether `initial_tour`
// takes arcs that exist and obeys the rules is left to Solve.
absl::Status Validate(const Problem& problem);
absl::Status Validate(const Options& options);

}  // namespace arctour
