// The state of a solve, and the way to follow it.
//
// Only the latest state is kept. Each watcher has a Feed, which turns "what is new since I last
// looked" into events, so a slow watcher skips news and nothing piles up for it:
//
//   Feed feed(job, [] { /* ask for Next() soon */ });
//   while (std::optional<JobEvent> event = feed.Next()) Send(*event);

#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "core/model/solution.h"
#include "server/async/clock.h"

namespace arctour {

enum class JobPhase { kQueued, kRunning, kDone };

// Cheap to copy: tours are shared.
struct JobState {
  JobPhase phase = JobPhase::kQueued;
  std::uint32_t jobs_ahead = 0;  // While queued.
  std::optional<Instant> started, ended;
  Progress progress;
  std::optional<Seconds> first_tour_after;
  std::shared_ptr<const Solution> best;    // The last improvement.
  std::shared_ptr<const Solution> result;  // Once done, unless it failed...
  absl::Status failure;                    // ...for this reason.
  std::uint64_t version = 0;               // Grows with each change and each heartbeat.
};

inline Progress ProgressOf(const Solution& solution) {
  return {solution.tour.empty() ? std::nullopt : std::optional(solution.cost), solution.lower_bound,
          solution.elapsed, solution.iterations};
}

// Safe on any thread. Its owner updates it, and everybody else holds it as const.
class Watchable {
 public:
  explicit Watchable(std::string id, JobState state = {}, std::vector<Progress> history = {})
      : id_(std::move(id)), state_(std::move(state)), history_(std::move(history)) {}

  const std::string& id() const { return id_; }
  JobState state() const;
  std::vector<Progress> history() const;
  // Calls `wake` after changes, for as long as it lives.
  void AddWatcher(const std::shared_ptr<const std::function<void()>>& wake) const;

  // Waking is a step of its own, so that a search need not wait for its watchers.
  void Update(const std::function<void(JobState&)>& change);
  void WakeWatchers();

 private:
  const std::string id_;
  mutable std::mutex mutex_;
  JobState state_;
  std::vector<Progress> history_;
  mutable std::vector<std::weak_ptr<const std::function<void()>>> watchers_;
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
  Feed(std::shared_ptr<const Watchable> job, std::function<void()> wake);

  // Nothing if there is no news. Improvements fall strictly in cost, and one kResult or kFailure
  // comes last.
  std::optional<JobEvent> Next();

 private:
  std::shared_ptr<const Watchable> job_;
  std::shared_ptr<const std::function<void()>> wake_;
  std::optional<std::uint64_t> seen_version_;
  std::optional<double> seen_cost_;
  bool ended_ = false;
};

}  // namespace arctour
