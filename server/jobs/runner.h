// Feeds the pool from the store. One thread claims jobs while a worker is idle; another keeps their
// leases, saves their checkpoints and results, and passes on cancellations.
//
// While the store is down the searches go on, and what they find is saved once it is back.

#pragma once

#include "server/jobs/attempt.h"
#include "server/telemetry/log.h"
#include "server/telemetry/metrics.h"

namespace arctour {

class Runner {
 public:
  Runner(const Settings& settings, const Log& log, Metrics& metrics, const Admission& admission,
         Store& store);

  // `on_release` hears that a job has left this server.
  void Start(std::function<void()> on_release);
  // Stops the running jobs, and gives them back with their best tours. At `limit`, the leases that
  // remain are left to run out.
  void Close(Instant limit);

  // Say that the store has changed, sooner than polling would find out.
  void NoteSubmitted() const { claim_now_(); }
  void NoteCancelled();

  // Nothing unless the job runs here.
  std::optional<JobState> Live(const std::string& id) const;

 private:
  struct Lease;

  std::vector<std::shared_ptr<Lease>> leases() const;
  std::set<std::string> WithLeased(std::set<std::string> ids) const;

  void SweepAndClaim();
  absl::Status Sweep();
  absl::Status ClaimJobs();
  absl::Status Begin(const StoredJob& claim);
  // For a job that fails without a search to its name.
  void NoteFailed(const std::string& id, const std::string& error) const;

  void KeepLeases();
  // These tell whether this server still holds the lease.
  absl::StatusOr<bool> Keep(Lease& lease, bool check_now);
  absl::StatusOr<bool> Check(Lease& lease);
  absl::StatusOr<bool> Finish(const Lease& lease, JobReport report);

  const Settings& settings_;
  const Log& log_;
  Metrics& metrics_;
  const Admission& admission_;
  Pool& pool_ = admission_.pool();
  Store& store_;
  std::function<void()> on_release_;

  mutable std::mutex mutex_;  // Guards `leases_`, and what the claimer sets in one.
  std::vector<std::shared_ptr<Lease>> leases_;
  std::atomic<bool> started_ = false, closing_ = false, check_now_ = false;

  // The claimer's.
  Instant next_sweep_, next_recovery_, next_claim_;
  absl::Status upkeep_, trouble_;  // Of the last sweep, and of the last turn.
  std::set<std::string> too_new_;  // Jobs that are left to a newer server.

  Instant next_keep_;  // The keeper's.
  Executor::Task claim_now_, keep_now_;
  Executor claimer_{1}, keeper_{1};
};

}  // namespace arctour
