#include "server/jobs/watches.h"

#include <algorithm>
#include <utility>

#include "proto/convert.h"

namespace arctour {
namespace {

// Shorter periods show tours sooner, and cost the database and every watcher's connection more.
constexpr Seconds kCheckpointPeriod{0.25}, kLivePeriod{0.1};
// The best tour, and the result with its legs and its path, as a row, a message and a Solution.
constexpr Bytes kWatchBytesPerNode = 56;

JobState Failed(absl::Status why) {
  JobState state;
  state.phase = JobPhase::kDone;
  state.failure = std::move(why);
  return state;
}

}  // namespace

struct Watches::Watch : Watchable {
  Watch(const std::string& id, MemoryBudget& budget) : Watchable(id), memory(budget) {}

  Reservation memory;                 // Poll's.
  std::int64_t solution_version = 0;  // The last that Poll read.
  std::mutex publishing;
  Instant last_news = Now();
};

Watches::Watches(const Settings& settings, MemoryBudget& budget, Store& store, const Runner& runner)
    : settings_(settings), budget_(budget), store_(store), runner_(runner) {
  poll_now_ = threads_.Repeat(kCheckpointPeriod, [this] {
    for (const auto& watch : All()) {
      const absl::Status status = Poll(*watch);
      if (absl::IsUnavailable(status)) return;  // Watchers wait for the store to come back.
      if (!status.ok()) Publish(*watch, Failed(status));
    }
  });
  threads_.Repeat(kLivePeriod, [this] {
    for (const auto& watch : All()) {
      if (const std::optional<JobState> live = runner_.Live(watch->id())) Publish(*watch, *live);
      std::unique_lock lock(watch->publishing);
      if (Now() - watch->last_news < settings_.heartbeat_interval) continue;
      watch->last_news = Now();
      watch->Update([](JobState&) {});
      lock.unlock();
      watch->WakeWatchers();
    }
  });
}

absl::StatusOr<std::shared_ptr<const Watchable>> Watches::Open(const std::string& id) {
  std::unique_lock lock(mutex_);
  if (auto watched = watches_[id].lock()) return watched;
  lock.unlock();
  auto watch = std::make_shared<Watch>(id, budget_);
  if (absl::Status status = Poll(*watch); !status.ok()) return status;
  if (const std::optional<JobState> live = runner_.Live(id)) Publish(*watch, *live);

  lock.lock();
  if (closed_) return ShuttingDown();
  if (auto earlier = watches_[id].lock()) return earlier;
  watches_[id] = watch;
  return watch;
}

void Watches::Close() {
  std::unique_lock lock(mutex_);
  closed_ = true;
  lock.unlock();
  threads_.Join();
  for (const auto& watch : All()) Publish(*watch, Failed(ShuttingDown()));
}

std::vector<std::shared_ptr<Watches::Watch>> Watches::All() {
  std::vector<std::shared_ptr<Watch>> all;
  const std::lock_guard lock(mutex_);
  std::erase_if(watches_, [&all](const auto& entry) {
    std::shared_ptr<Watch> watch = entry.second.lock();
    if (!watch || watch->state().phase == JobPhase::kDone) return true;
    all.push_back(std::move(watch));
    return false;
  });
  return all;
}

absl::Status Watches::Poll(Watch& watch) {
  absl::StatusOr<StoredJob> stored = store_.Find(watch.id(), Detail::kBrief);
  if (!stored.ok()) return stored.status();
  absl::Status room = watch.memory.Resize(kWatchBytesPerNode * stored->brief().node_count());
  const bool running = stored->brief().state() == v1::JOB_STATE_RUNNING;
  if (!room.ok() || (running && runner_.Live(watch.id()))) return room;

  if (HasEnded(stored->brief()) || stored->solution_version != watch.solution_version) {
    stored = store_.Find(watch.id(), Detail::kSolution);
    if (!stored.ok()) return stored.status();
    watch.solution_version = stored->solution_version;
  }
  const v1::Job& job = stored->brief();
  JobState news;
  if (stored->answer.has_solution()) {
    news.result = std::make_shared<const Solution>(FromProto(stored->answer.solution()));
    // A trip's line does not go by the number of nodes.
    room = watch.memory.Resize(std::max(watch.memory.bytes(), BytesOf(*news.result)));
    if (!room.ok()) return room;
  }
  if (news.result && !news.result->tour.empty()) {
    auto improvement = std::make_shared<Solution>(*news.result);
    improvement->path = std::vector<Node>();
    improvement->leg_costs = std::vector<double>();
    improvement->trip.reset();
    improvement->stop_reason = StopReason::kNone;
    news.best = std::move(improvement);
  }
  if (job.state() == v1::JOB_STATE_FAILED) news.failure = absl::AbortedError(job.error());
  if (!HasEnded(job) || !news.failure.ok()) news.result = nullptr;
  if (job.state() == v1::JOB_STATE_QUEUED) {
    news.jobs_ahead = store_.Count(CursorOf(job)).value_or(JobCounts()).queued;
  } else {
    news.phase = HasEnded(job) ? JobPhase::kDone : JobPhase::kRunning;
  }
  news.progress = FromProto(job.progress());
  Publish(watch, news);
  return absl::OkStatus();
}

void Watches::Publish(Watch& watch, const JobState& news) {
  std::unique_lock lock(watch.publishing);
  const JobState old = watch.state();
  const bool cheaper = news.best && (!old.best || news.best->cost < old.best->cost);
  const bool changed = cheaper || news.phase != old.phase || news.jobs_ahead != old.jobs_ahead ||
                       news.progress.lower_bound > old.progress.lower_bound;
  if (old.phase == JobPhase::kDone || !changed) return;
  watch.last_news = Now();
  watch.Update([&](JobState& state) {
    state = news;
    state.version = old.version;
    state.started = After(-news.progress.elapsed);
    state.progress.lower_bound = std::max(news.progress.lower_bound, old.progress.lower_bound);
    if (!cheaper) state.best = old.best;
    if (state.best) state.progress.cost = state.best->cost;
  });
  lock.unlock();
  watch.WakeWatchers();
}

}  // namespace arctour
