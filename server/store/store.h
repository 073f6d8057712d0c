// The durable queue of jobs, in SQLite or PostgreSQL. Any number of servers may share one.
//
//   queued ──Claim──▶ running ──Save──▶ done, cancelled or failed
//      ▲─────────────────┘ Save on the way down, or Recover once the lease has run out
//
// A claim is a lease, named by the job's count of attempts. Save takes effect only under the latest
// lease of a job that has not ended, so a job ends exactly once however many workers believe that
// they have it.

#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <set>

#include "server/store/rows.h"

namespace arctour {

inline bool HasEnded(const v1::Job& job) { return job.state() > v1::JOB_STATE_RUNNING; }

// What the holder of a lease has to say.
struct JobReport {
  v1::JobState state = v1::JOB_STATE_RUNNING;  // Running renews the lease; queued gives it back.
  // Each is encoded as schema.h says, and is kept as it was if absent.
  std::optional<std::string> progress, history, solution;
  bool is_checkpoint = false;  // Whether a later attempt would start further on than this one did.
  std::int64_t status = 0, stop_reason = 0;
  std::string error;
  std::int64_t latest_version = INT64_MAX;  // The report is refused if a later solution is stored.
};

// A place in the order of creation.
struct JobCursor {
  std::int64_t create_time = INT64_MAX;  // In microseconds since 1970.
  std::string id;

  auto operator<=>(const JobCursor&) const = default;
};

JobCursor CursorOf(const v1::Job& job);

using StoredJobs = std::vector<StoredJob>;

struct JobCounts {
  std::int64_t queued = 0, running = 0;
  Seconds longest_wait{};  // Of the queued ones.
};

// Safe on any thread. Every method but Open is one transaction, which may block for 7 s, and for
// 1 s more with each 10 MB that it moves. It gives Unavailable while the database is down, hung or
// full, and FailedPrecondition if its schema is from a later version.
class Store {
 public:
  // `url` is sqlite:PATH or postgresql://…. The first use connects and migrates.
  static absl::StatusOr<std::unique_ptr<Store>> Open(const std::string& url);

  explicit Store(std::unique_ptr<sql::Database> database) : database_(std::move(database)) {}

  // No transaction that starts from now on lasts beyond `end`.
  void CloseBy(Instant end) { close_by_ = end; }
  // How many transactions have failed.
  std::uint64_t errors() const { return errors_; }

  // Gives the new job, or the one that has its key: AlreadyExists if that is another request.
  // Unavailable if `most_queued` jobs wait already, and ResourceExhausted if no row can hold it.
  absl::StatusOr<v1::Job> Add(const std::string& id, v1::SubmitJobRequest request,
                              std::int64_t most_queued);
  // These three give NotFound for an unknown id.
  absl::StatusOr<StoredJob> Find(const std::string& id, Detail detail);
  absl::Status Delete(const std::string& id);
  // Ends a queued job. Of a running one, it asks the lease's holder to.
  absl::StatusOr<v1::Job> Cancel(const std::string& id);

  // At most two, whose ids are longer than `start`, which is hexadecimal.
  absl::StatusOr<StoredJobs> StartingWith(const std::string& start);
  // The newest `limit` jobs that are older than `before`, and in `state` if that is specified.
  absl::StatusOr<StoredJobs> List(const JobCursor& before, v1::JobState state, std::int64_t limit);
  // Of the queued jobs, it counts those that are older than `before`.
  absl::StatusOr<JobCounts> Count(const JobCursor& before = {});

  // Leases the oldest queued job that needs no more than `most_threads`, and no network but one of
  // `networks`, if there is such a job.
  absl::StatusOr<StoredJobs> Claim(std::int64_t most_threads,
                                   const std::vector<std::string>& networks, Seconds lease,
                                   const std::set<std::string>& except);
  // False, with nothing changed, if the lease of `claim` is no longer the job's.
  absl::StatusOr<bool> Save(const v1::Job& claim, const JobReport& report, Seconds lease);
  // Takes back the jobs whose leases have run out, and returns them as they now are: queued,
  // cancelled, or after `most_fruitless` attempts in a row with no checkpoint, failed.
  absl::StatusOr<StoredJobs> Recover(std::int64_t most_fruitless,
                                     const std::set<std::string>& except);
  // Deletes up to `limit` jobs that ended longer ago than `retention`, and returns how many.
  absl::StatusOr<std::int64_t> Purge(Seconds retention, std::int64_t limit);

 private:
  class Transaction;

  // The jobs of one statement that selects or returns {brief}.
  absl::StatusOr<StoredJobs> Briefs(bool writes, const std::string& statement,
                                    const sql::Parameters& values);
  // Counts the rows that `statement` deletes. Works on a full disk.
  absl::StatusOr<std::int64_t> Erase(const std::string& statement, const sql::Parameters& values);

  const std::unique_ptr<sql::Database> database_;
  std::mutex mutex_;  // Guards `idle_`.
  std::vector<std::unique_ptr<sql::Connection>> idle_;
  std::atomic<bool> prepared_ = false;
  std::atomic<Instant> close_by_ = Instant::max();
  std::atomic<std::uint64_t> errors_ = 0;
};

absl::Status NoSuchJob(const std::string& id);

}  // namespace arctour
