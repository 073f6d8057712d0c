#include "server/jobs/mirrors.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "server/jobs/messages.h"

namespace arctour {
namespace {

// Shorter periods show tours sooner, and cost the database and every watcher's connection more.
constexpr Seconds kPollPeriod{0.25}, kRelayPeriod{0.1};

JobState Failed(absl::Status why) {
  JobState state;
  state.phase = JobPhase::kDone;
  state.failure = std::move(why);
  return state;
}

}  // namespace

struct Mirrors::Mirror {
  std::string id;
  std::weak_ptr<Job> job;  // Its watchers keep it alive.

  std::int64_t solution_version = 0;  // The last that the poller read.

  std::mutex mutex;  // Guards publishing, and what follows.
  Instant last_news = Now();
};

absl::Status JobFailed(const std::string& error) {
  return absl::AbortedError(absl::StrCat("the job failed: ", error));
}

Mirrors::Mirrors(const Settings& settings, Store& store, const Runner& runner)
    : settings_(settings), store_(store), runner_(runner) {
  poller_.Start(kPollPeriod, [this] {
    for (const auto& mirror : Watched()) {
      const absl::Status status = Poll(*mirror);
      if (absl::IsUnavailable(status)) return;  // Watchers wait for the store to come back.
      if (!status.ok()) Publish(*mirror, Failed(status));
    }
  });
  relay_.Start(kRelayPeriod, [this] {
    for (const auto& mirror : Watched()) Relay(*mirror);
  });
}

Mirrors::~Mirrors() { Close(); }

std::shared_ptr<Job> Mirrors::StandIn(const std::string& id, const JobState& state) {
  JobOrigin origin;
  origin.id = id;
  auto job = std::make_shared<Job>(Problem(), Options(), std::move(origin), Reservation());
  job->Update([&state](JobState& own) { own = state; });
  return job;
}

absl::StatusOr<std::shared_ptr<Job>> Mirrors::Open(const std::string& id) {
  const auto existing = [this, &id] {
    const auto found = mirrors_.find(id);
    return found != mirrors_.end() ? found->second->job.lock() : nullptr;
  };
  std::unique_lock lock(mutex_);
  if (std::shared_ptr<Job> job = existing()) return job;
  lock.unlock();

  std::shared_ptr<Job> job = StandIn(id, {});
  const auto mirror = std::make_shared<Mirror>();
  mirror->id = id;
  mirror->job = job;
  if (absl::Status status = Poll(*mirror); !status.ok()) return status;
  Relay(*mirror);

  lock.lock();
  if (std::shared_ptr<Job> earlier = existing()) return earlier;
  mirrors_[id] = mirror;
  return job;
}

void Mirrors::Close() {
  relay_.Stop();
  poller_.Stop();
  for (const auto& mirror : Watched()) {
    Publish(*mirror, Failed(absl::UnavailableError("the server is shutting down")));
  }
}

std::vector<std::shared_ptr<Mirrors::Mirror>> Mirrors::Watched() {
  const std::lock_guard lock(mutex_);
  std::erase_if(mirrors_, [](const auto& entry) {
    const std::shared_ptr<Job> job = entry.second->job.lock();
    return !job || job->state().phase == JobPhase::kDone;
  });
  std::vector<std::shared_ptr<Mirror>> watched;
  watched.reserve(mirrors_.size());
  for (const auto& [id, mirror] : mirrors_) watched.push_back(mirror);
  return watched;
}

absl::Status Mirrors::Poll(Mirror& mirror) {
  absl::StatusOr<StoredJob> stored = store_.Find(mirror.id, Detail::kRecord);
  if (!stored.ok()) return stored.status();
  const JobRecord& record = stored->record;
  if (record.stage == Stage::kRunning && runner_.Live(mirror.id)) return absl::OkStatus();

  JobState news;
  if (HasEnded(record.stage) || record.solution_version != mirror.solution_version) {
    stored = store_.Find(mirror.id, Detail::kSolution);
    if (!stored.ok()) return stored.status();
    absl::StatusOr<std::optional<Solution>> solution = TakeSolution(*stored);
    if (!solution.ok()) return solution.status();
    mirror.solution_version = stored->record.solution_version;
    if (*solution) news.result = std::make_shared<const Solution>(**std::move(solution));
  }
  const Stage stage = stored->record.stage;
  if (news.result && !news.result->tour.empty()) {
    auto improvement = std::make_shared<Solution>(*news.result);
    improvement->path = {};
    improvement->leg_costs = {};
    improvement->stop_reason = StopReason::kNone;
    news.best = std::move(improvement);
  }
  if (stage != Stage::kDone && stage != Stage::kCancelled) news.result = nullptr;
  if (stage == Stage::kFailed) news.failure = JobFailed(stored->record.error);
  if (stage == Stage::kQueued) {
    const absl::StatusOr<std::int64_t> ahead = store_.CountQueuedBefore(stored->record.create_time);
    news.jobs_ahead = ahead.value_or(0);
  } else {
    news.phase = HasEnded(stage) ? JobPhase::kDone : JobPhase::kRunning;
  }
  news.progress = ProgressOf(stored->record);
  Publish(mirror, news);
  return absl::OkStatus();
}

void Mirrors::Relay(Mirror& mirror) {
  if (const std::optional<JobState> live = runner_.Live(mirror.id)) Publish(mirror, *live);
  std::unique_lock lock(mirror.mutex);
  const std::shared_ptr<Job> job = mirror.job.lock();
  if (!job || Now() - mirror.last_news < settings_.heartbeat_interval) return;
  mirror.last_news = Now();
  job->Update([](JobState&) {});
  lock.unlock();
  job->WakeWatchers();
}

void Mirrors::Publish(Mirror& mirror, const JobState& news) {
  const std::shared_ptr<Job> job = mirror.job.lock();
  if (!job) return;
  std::unique_lock lock(mirror.mutex);
  const JobState old = job->state();
  const bool cheaper = news.best && (!old.best || news.best->cost < old.best->cost);
  const bool changed = cheaper || news.phase != old.phase || news.jobs_ahead != old.jobs_ahead ||
                       news.progress.lower_bound > old.progress.lower_bound;
  if (old.phase == JobPhase::kDone || !changed) return;
  mirror.last_news = Now();
  job->Update([&](JobState& state) {
    state = news;
    state.version = old.version;
    state.started = After(-news.progress.elapsed);
    state.progress.lower_bound = std::max(news.progress.lower_bound, old.progress.lower_bound);
    if (!cheaper) state.best = old.best;
    if (state.best) state.progress.cost = state.best->cost;
  });
  lock.unlock();
  job->WakeWatchers();
}

}  // namespace arctour
