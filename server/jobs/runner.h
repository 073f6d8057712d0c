// Feeds the pool from the store. One thread claims jobs while a worker is idle; another keeps their
// leases, saves their checkpoints and results, and passes on cancellations.
//
// While the store is down the searches go on, and what they find is saved once it is back.

#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "server/admission.h"
#include "server/job.h"
#include "server/jobs/chore.h"
#include "server/log.h"
#include "server/pool.h"
#include "server/settings.h"
#include "server/store/store.h"

namespace arctour {

class Runner {
 public:
  Runner(const Settings& settings, const Log& log, const Admission& admission, Pool& pool,
         Store& store);
  ~Runner();

  // `on_release` hears that a job has left this server.
  void Start(std::function<void()> on_release);
  // Stops the running jobs, and gives them back with their best tours.
  void Close();

  // Say that the store has changed, sooner than polling would find out.
  void NoteSubmitted() const { claimer_.Poke(); }
  void NoteCancelled();

  // Nothing unless the job runs here.
  std::optional<JobState> Live(const std::string& id) const;

 private:
  struct Lease;

  std::vector<std::shared_ptr<Lease>> leases() const;

  absl::Status Sweep();
  absl::Status ClaimJobs();
  absl::Status Begin(const JobRecord& claim);
  void LogHealth(const absl::Status& status);

  void KeepLeases();
  // Whether this server still holds the lease.
  absl::StatusOr<bool> Keep(Lease& lease, bool check_now);
  absl::StatusOr<bool> Check(Lease& lease);

  const Settings& settings_;
  const Log& log_;
  const Admission& admission_;
  Pool& pool_;
  Store& store_;
  std::function<void()> on_release_;

  mutable std::mutex mutex_;  // Guards `leases_`, and what the claimer sets in one.
  std::vector<std::shared_ptr<Lease>> leases_;
  std::atomic<bool> check_now_ = false;

  Instant next_sweep_, next_claim_;  // The claimer's.
  absl::Status trouble_;             // Likewise.
  Instant next_keep_;                // The keeper's.
  Chore claimer_, keeper_;
};

}  // namespace arctour
