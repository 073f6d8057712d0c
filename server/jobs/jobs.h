// What JobService does, whichever way a request came in: see jobs.proto.
//
// No method blocks. Each calls `reply` exactly once, on any thread, maybe before it returns.

#pragma once

#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "arctour/v1/jobs.pb.h"
#include "server/job.h"
#include "server/memory_budget.h"
#include "server/settings.h"

namespace arctour {

class Admission;
class Log;
class Pool;
class RecentCalls;

class Jobs {
 public:
  template <typename Response>
  using Reply = std::function<void(absl::StatusOr<Response>)>;

  Jobs(const Settings& settings, const Log& log, const Admission& admission, Pool& pool,
       RecentCalls& calls);
  ~Jobs();

  // Before any request. InvalidArgument for a malformed --store; it does not touch the store.
  absl::Status Open();
  // Starts to run the store's jobs. A store that is out of reach is logged, and tried again.
  void Start();
  // Checkpoints the running jobs and gives them back to the queue. Their watchers, and later
  // requests that need the store, get Unavailable.
  void Close();

  // Fails if the server has no store, and so refuses every Submit.
  absl::Status CheckStore() const;

  // `memory` covers `request`, and is held until the job is stored.
  void Submit(v1::SubmitJobRequest request, Reservation memory, Reply<v1::SubmitJobResponse> reply);
  void Get(const v1::GetJobRequest& request, Reply<v1::GetJobResponse> reply);
  void List(const v1::ListJobsRequest& request, Reply<v1::ListJobsResponse> reply);
  void Cancel(const v1::CancelJobRequest& request, Reply<v1::CancelJobResponse> reply);
  void Delete(const v1::DeleteJobRequest& request, Reply<v1::DeleteJobResponse> reply);

  // Gives a job to follow with a Feed, as Stream does; a WatchJobResponse has the fields of a
  // StreamResponse. A kFailure event ends the stream with WatchFailure(event.state).
  void Watch(const v1::WatchJobRequest& request, Reply<std::shared_ptr<Job>> reply);

 private:
  class Parts;

  std::unique_ptr<Parts> parts_;
};

// Aborted for a job that failed, NotFound for one that was deleted, and Unavailable if the watcher
// should try again.
absl::Status WatchFailure(const JobState& state);

}  // namespace arctour
