// One worker's turn at a stored job. It starts from the job's checkpoint with the limits that are
// left, and tells its news in the whole job's terms: time adds up, costs only fall.

#pragma once

#include "core/model/resumption.h"
#include "server/solves/admission.h"
#include "server/store/store.h"

namespace arctour {

// Safe on any thread.
class Attempt {
 public:
  // Puts the job in the pool. `stored` must have all of its detail, and `memory` cover it.
  static absl::StatusOr<std::unique_ptr<Attempt>> Start(StoredJob stored, Reservation memory,
                                                        const Admission& admission,
                                                        Seconds max_time_limit);

  const std::shared_ptr<Job>& job() const { return job_; }

  // The best tour and the figures so far. The phase is never kDone: only the store says that.
  JobState Live();
  // The same for the store, with the tour only if it is cheaper than the last one saved.
  JobReport Checkpoint();
  void NoteSaved();
  // Once job() is done. A job that was stopped, but not at its owner's wish, is given back.
  JobReport Ending(bool cancel_requested);

 private:
  explicit Attempt(Resumption resumption) : resumption_(std::move(resumption)) {}

  // These need the mutex held.
  void CatchUp(const JobState& state);
  void Offer(const Solution& solution);
  JobReport Report(const Solution* solution) const;

  std::shared_ptr<Job> job_;
  std::string network_checksum_;
  Progress earlier_;  // Where the earlier attempts ended.
  std::vector<Progress> earlier_history_;

  std::mutex mutex_;
  Resumption resumption_;
  Progress progress_;
  std::shared_ptr<const Solution> seen_;                 // In the terms of job_.
  std::shared_ptr<const Solution> best_, sent_, saved_;  // In the whole job's.
};

// For an attempt that could not start, or that broke. Unavailable gives the job back, and so does
// Unimplemented.
JobReport ReportOf(const absl::Status& failure);

}  // namespace arctour
