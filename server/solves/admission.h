// The one door to the pool, whichever way a request came in: limits, validation, then memory.

#pragma once

#include "server/solves/networks.h"
#include "server/solves/pool.h"

namespace arctour {

// Up to this size a request is parsed on its port's thread, in less time than a hand-over takes.
inline constexpr Bytes kSmallRequest = 64 * kKiB;
// From this size on, the freed copies of a request are worth returning to the system.
inline constexpr Bytes kHugeRequest = 8 * kMiB;

// About the most memory that a job takes, its problem included. Errs on the high side.
Bytes EstimateJobBytes(const Problem& problem, const Options& options);

class Admission {
 public:
  Admission(const Settings& settings, MemoryBudget& budget, const Networks& networks, Pool& pool)
      : settings_(settings), budget_(budget), networks_(networks), pool_(pool) {}

  MemoryBudget& budget() const { return budget_; }
  const Networks& networks() const { return networks_; }
  Pool& pool() const { return pool_; }

  // The limits on a request that is arriving: on its size, and the error for its time.
  absl::Status CheckSize(Bytes request_bytes) const;
  absl::Status TooSlow() const;
  // Before a request is parsed: checks its size, and reserves that many bytes.
  absl::StatusOr<Reservation> Reserve(Bytes request_bytes) const;

  // What is wrong with a request however idle the server is: InvalidArgument or ResourceExhausted.
  // Gives the problem the network that it names. O(size of the problem).
  absl::Status Check(Problem& problem, const Options& options) const;

  // Checks the request, makes `memory` as large as the job needs, and queues the job. A busy server
  // gives Unavailable.
  absl::StatusOr<std::shared_ptr<Job>> Admit(Problem problem, Options options, JobOrigin origin,
                                             Reservation memory) const;

 private:
  const Settings& settings_;
  MemoryBudget& budget_;
  const Networks& networks_;
  Pool& pool_;
};

}  // namespace arctour
