// Jobs that outlive a call. Link arctour::client.
//
//   const arctour::JobClient jobs(*client);
//   absl::StatusOr<arctour::JobSummary> job = jobs.Submit(std::move(problem), options);
//   absl::StatusOr<arctour::Solution> solution = jobs.Watch(job->id);
//
// Errors are Client's. Besides, an unknown id gives NotFound, a server with no store
// FailedPrecondition, and watching a job that failed Aborted.

#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cpp/client.h"

namespace arctour {

struct JobSummary {
  // In the order of the API's JobState.
  enum class State { kQueued = 1, kRunning, kDone, kCancelled, kFailed };

  std::string id;
  State state = State::kQueued;
  bool durable = false;  // False for a Solve or Stream call.
  std::chrono::system_clock::time_point created;
  std::uint32_t node_count = 0;
  std::uint64_t arc_count = 0;
  Options options;
  Progress progress;
  std::uint32_t attempts = 0;
  std::string error;  // Why it failed.
};

// "queued", "running", "done", "cancelled" or "failed".
std::string_view StateName(JobSummary::State state);

struct JobDetails {
  JobSummary summary;
  std::optional<Solution> solution;  // The result, or else the best tour so far.
  std::vector<Progress> history;
  Problem outline;  // The problem without its arcs, if that was asked for.
};

struct JobPage {
  std::vector<JobSummary> jobs;  // Newest first.
  std::string next_page_token;   // Empty on the last page.
};

// Cheap to copy, and safe to share among threads.
class JobClient {
 public:
  // Each call keeps trying for `retry_for` while the server is busy or out of reach.
  explicit JobClient(Client client, Seconds retry_for = ClientOptions().retry_for)
      : client_(std::move(client)), retry_for_(retry_for) {}

  // Returns once the job is durable. With no key, one is made up, so that no retry adds a second
  // job.
  absl::StatusOr<JobSummary> Submit(Problem problem, const Options& options,
                                    const std::string& idempotency_key = "") const;
  absl::StatusOr<JobDetails> Get(const std::string& id, bool with_outline = false) const;
  // Unavailable if the server cannot read its store. A `page_size` of 0 leaves it to the server.
  absl::StatusOr<JobPage> List(const std::string& page_token = "", std::uint32_t page_size = 0,
                               std::optional<JobSummary::State> state = std::nullopt) const;
  // Follows the job to its result, across restarts of the server. `leave` gives Cancelled, and the
  // job goes on.
  absl::StatusOr<Solution> Watch(const std::string& id, const SolveEvents& events = {},
                                 const std::stop_token& leave = {}) const;
  absl::StatusOr<JobSummary> Cancel(const std::string& id) const;
  absl::Status Delete(const std::string& id) const;

 private:
  Client client_;
  Seconds retry_for_;
};

}  // namespace arctour
