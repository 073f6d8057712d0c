// The one door to the pool, whichever way a request came in: limits, validation, then memory.

#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "core/model/options.h"
#include "core/model/problem.h"
#include "server/job.h"
#include "server/memory_budget.h"
#include "server/pool.h"
#include "server/settings.h"

namespace arctour {

// About the most memory that a job takes, its problem included. Errs on the high side.
Bytes EstimateJobBytes(const Problem& problem, const Options& options);

class Admission {
 public:
  Admission(const Settings& settings, MemoryBudget& budget, Pool& pool)
      : settings_(settings), budget_(budget), pool_(pool) {}

  // Before a request is parsed: holds it against the limit on bytes, and reserves that many.
  absl::StatusOr<Reservation> Reserve(Bytes request_bytes) const;

  // What is wrong with a request however idle the server is: InvalidArgument or ResourceExhausted.
  // O(size of the problem).
  absl::Status Check(const Problem& problem, const Options& options) const;

  // Checks the request, makes `memory` as large as the job needs, and queues the job. A busy server
  // gives Unavailable.
  absl::StatusOr<std::shared_ptr<Job>> Admit(Problem problem, Options options, JobOrigin origin,
                                             Reservation memory) const;

 private:
  const Settings& settings_;
  MemoryBudget& budget_;
  Pool& pool_;
};

}  // namespace arctour
