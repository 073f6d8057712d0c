// One solve, from the queue to its result, and the way to follow it.
//
// A job keeps only its latest state. Each watcher has a Feed, which turns "what is new since I
// last looked" into events, so a slow watcher skips news and nothing piles up for it:
//
//   Feed feed(job, [] { /* ask for Next() soon */ });
//   while (std::optional<JobEvent> event = feed.Next()) Send(*event);

#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "core/model/options.h"
#include "core/model/problem.h"
#include "core/model/solution.h"
#include "server/memory_budget.h"
#include "server/ticker.h"

namespace arctour {

// Who asked for a job, and on what terms.
struct JobOrigin {
  std::string id;                   // Empty for a new one.
  std::string peer;                 // For the log.
  std::string traceparent;          // For the log.
  std::optional<Instant> deadline;  // When the caller stops listening.
  bool stored = false;              // Whether it comes from the store, and not from a call.
};

// 16 random hexadecimal digits.
std::string NewJobId();

enum class JobPhase { kQueued, kRunning, kDone };

// Cheap to copy: tours are shared.
struct JobState {
  JobPhase phase = JobPhase::kQueued;
  std::uint32_t jobs_ahead = 0;  // While queued.
  std::optional<Instant> started;
  Progress progress;
  std::optional<Seconds> first_tour_after;
  std::shared_ptr<const Solution> best;    // The last improvement.
  std::shared_ptr<const Solution> result;  // Once done, unless it failed...
  absl::Status failure;                    // ...for this reason.
  std::uint64_t version = 0;               // Grows with each change and each heartbeat.
};

// Safe on any thread. Only the pool changes a job, and only Mirrors the stand-in for a stored one.
class Job : public std::enable_shared_from_this<Job> {
 public:
  Job(Problem problem, const Options& options, JobOrigin origin, Reservation memory);

  const std::string& id() const { return origin_.id; }
  const JobOrigin& origin() const { return origin_; }
  const Options& options() const { return options_; }
  Instant created() const { return created_; }
  std::uint32_t node_count() const { return node_count_; }
  std::uint64_t arc_count() const { return arc_count_; }

  // Null once the job is done.
  std::shared_ptr<const Problem> problem() const;
  JobState state() const;
  std::vector<Progress> history() const;

 private:
  friend class Feed;
  friend class Mirrors;
  friend class Pool;

  // Waking is a step of its own, so that a search need not wait for its watchers.
  void Update(const std::function<void(JobState&)>& change);
  void WakeWatchers();
  // Frees the problem and its part of the budget. Returns the number of bytes given back.
  Bytes DropProblem(const Solution* result);

  const JobOrigin origin_;
  const Options options_;
  const Instant created_ = Now();
  const std::uint32_t node_count_;
  const std::uint64_t arc_count_;

  mutable std::mutex mutex_;
  Reservation memory_;
  std::shared_ptr<const Problem> problem_;
  JobState state_;
  std::vector<Progress> history_;
  std::vector<std::weak_ptr<const std::function<void()>>> watchers_;
};

struct JobEvent {
  enum class Kind { kQueued, kProgress, kImprovement, kResult, kFailure };

  Kind kind;
  JobState state;  // kImprovement is about its `best`, and the other kinds about their namesakes.
};

// One watcher's view of a job, which may start at any time. For one thread at a time.
class Feed {
 public:
  // `wake` says that Next() may have something. It must not block; it comes on any thread, and one
  // last call may overlap the feed's destruction.
  Feed(std::shared_ptr<Job> job, std::function<void()> wake);

  // Nothing if there is no news. Improvements fall strictly in cost, and one kResult or kFailure
  // comes last.
  std::optional<JobEvent> Next();

  const std::shared_ptr<Job>& job() const { return job_; }

 private:
  std::shared_ptr<Job> job_;
  std::shared_ptr<const std::function<void()>> wake_;
  std::optional<std::uint64_t> seen_version_;
  std::optional<double> seen_cost_;
  bool ended_ = false;
};

}  // namespace arctour
