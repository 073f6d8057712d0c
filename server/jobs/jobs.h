// What JobService does, whichever way a request came in: see jobs.proto.
//
// No request's method blocks: a few threads wait on the store in their place. Each calls `reply`
// exactly once, on any thread, maybe before it returns.

#pragma once

#include "arctour/v1/jobs.pb.h"
#include "server/jobs/watches.h"
#include "server/solves/recent_calls.h"

namespace arctour {

class Jobs {
 public:
  template <typename Response>
  using Reply = std::function<void(absl::StatusOr<Response>)>;

  Jobs(const Settings& settings, const Log& log, Metrics& metrics, const Admission& admission,
       RecentCalls& calls)
      : settings_(settings), log_(log), metrics_(metrics), admission_(admission), calls_(calls) {}
  ~Jobs() { Close(); }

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
  void Watch(const v1::WatchJobRequest& request, Reply<std::shared_ptr<const Watchable>> reply);

 private:
  // Calls `work` on a thread that may wait on the store: with OK, or with why it must not.
  void Post(std::function<void(const absl::Status& turn)> work, Seconds delay = {});
  // Answers with `work(whole_id, call)`: at once for a recent call, and otherwise from such a
  // thread, with a null `call` for a job that may be in the store.
  template <typename Response, typename Work>
  void AskAbout(const std::string& id, Reply<Response> reply, Work work);
  // Checks the request and stores it. It waits on the store.
  absl::StatusOr<v1::Job> Add(v1::SubmitJobRequest request, const Options& options);
  // Of the one job whose id starts so. It may wait on the store.
  absl::StatusOr<std::string> WholeId(const std::string& start);
  absl::StatusOr<v1::GetJobResponse> Find(const std::string& id, const Job* call, Detail detail);
  // Answers with `job` once it has ended, or else as it was last seen.
  void AwaitEnd(const v1::Job& job, Instant limit, const Reply<v1::CancelJobResponse>& reply);
  // Passes on the news that a stored job was cancelled or deleted.
  void NoteStopped();

  const Settings& settings_;
  const Log& log_;
  Metrics& metrics_;
  const Admission& admission_;
  RecentCalls& calls_;
  std::unique_ptr<Store> store_;  // Null with --store off, and then the next two are absent.
  std::optional<Runner> runner_;
  std::optional<Watches> watches_;
  std::atomic<bool> closed_ = false;
  std::atomic<std::uint32_t> waiting_ = 0;
  Executor threads_{4};  // Each may hold a connection to the database.
};

}  // namespace arctour
