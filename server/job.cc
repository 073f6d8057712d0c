#include "server/job.h"

#include <utility>

#include "absl/random/random.h"
#include "absl/strings/str_cat.h"
#include "server/history.h"

namespace arctour {
namespace {

JobOrigin WithId(JobOrigin origin) {
  if (origin.id.empty()) origin.id = NewJobId();
  return origin;
}

// The result, the last improvement, and an encoded copy on its way to a reader.
Bytes AnswerBytes(const Solution& result) {
  return 3 * ((result.tour.size() + result.path.size()) * sizeof(Node) +
              result.leg_costs.size() * sizeof(double));
}

}  // namespace

std::string NewJobId() {
  thread_local absl::BitGen random;
  return absl::StrCat(absl::Hex(absl::Uniform<std::uint64_t>(random), absl::kZeroPad16));
}

Job::Job(Problem problem, const Options& options, JobOrigin origin, Reservation memory)
    : origin_(WithId(std::move(origin))),
      options_(options),
      node_count_(problem.node_count),
      arc_count_(problem.tails.size()),
      memory_(std::move(memory)),
      problem_(std::make_shared<const Problem>(std::move(problem))) {}

std::shared_ptr<const Problem> Job::problem() const {
  const std::lock_guard lock(mutex_);
  return problem_;
}

JobState Job::state() const {
  const std::lock_guard lock(mutex_);
  return state_;
}

std::vector<Progress> Job::history() const {
  const std::lock_guard lock(mutex_);
  return history_;
}

void Job::Update(const std::function<void(JobState&)>& change) {
  const std::lock_guard lock(mutex_);
  change(state_);
  Record(history_, state_.progress);
  ++state_.version;
}

void Job::WakeWatchers() {
  std::unique_lock lock(mutex_);
  std::erase_if(watchers_, [](const auto& watcher) { return watcher.expired(); });
  const auto watchers = watchers_;
  lock.unlock();
  for (const auto& watcher : watchers) {
    if (const auto wake = watcher.lock()) (*wake)();
  }
}

Bytes Job::DropProblem(const Solution* result) {
  const std::lock_guard lock(mutex_);
  problem_.reset();
  const Bytes before = memory_.bytes();
  memory_.ShrinkTo(result != nullptr ? AnswerBytes(*result) : 0);
  return before - memory_.bytes();
}

Feed::Feed(std::shared_ptr<Job> job, std::function<void()> wake)
    : job_(std::move(job)), wake_(std::make_shared<const std::function<void()>>(std::move(wake))) {
  const std::lock_guard lock(job_->mutex_);
  std::erase_if(job_->watchers_, [](const auto& watcher) { return watcher.expired(); });
  job_->watchers_.push_back(wake_);
}

std::optional<JobEvent> Feed::Next() {
  using enum JobEvent::Kind;
  if (ended_) return std::nullopt;
  JobState state = job_->state();
  const bool changed = std::exchange(seen_version_, state.version) != state.version;
  if (state.best && (!seen_cost_ || state.best->cost < *seen_cost_)) {
    seen_cost_ = state.best->cost;
    return JobEvent{kImprovement, std::move(state)};
  }
  if (state.phase == JobPhase::kDone) {
    ended_ = true;
    return JobEvent{state.result ? kResult : kFailure, std::move(state)};
  }
  if (!changed) return std::nullopt;
  if (state.phase == JobPhase::kQueued) return JobEvent{kQueued, std::move(state)};
  state.progress.elapsed = Now() - *state.started;
  return JobEvent{kProgress, std::move(state)};
}

}  // namespace arctour
