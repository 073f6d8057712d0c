// The solver's one entry point.
//
//   arctour::Problem problem;
//   problem.node_count = 3;
//   problem.tails = {0, 1, 2};
//   problem.heads = {1, 2, 0};
//   problem.costs = {1.5, 2, 4};
//   absl::StatusOr<arctour::Solution> solution = arctour::Solve(problem, {});
//
// A solve owns all of its state, so any number may run in one process.

#pragma once

#include <functional>
#include <stop_token>

#include "absl/status/statusor.h"
#include "core/model/options.h"
#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour {

// Hears of a solve as it runs, on the thread that called Solve. Either member may be empty.
struct Observer {
  // A whole tour, strictly cheaper than the last. The first comes at once; later ones are
  // coalesced.
  std::function<void(Solution)> on_improvement;
  // A better bound, or now and then just the iteration count.
  std::function<void(const Progress&)> on_progress;
};

// Searches until a stop rule holds or `cancel` is requested. A malformed problem is
// InvalidArgument, and one too large for the chosen algorithm ResourceExhausted. A graph with no
// tour is no error: see Solution::status.
absl::StatusOr<Solution> Solve(const Problem& problem, const Options& options,
                               std::stop_token cancel = {}, const Observer& observer = {});

}  // namespace arctour
