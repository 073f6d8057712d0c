#include "server/solves/pool.h"

#include <algorithm>
#include <exception>
#include <new>
#include <utility>

#include "absl/strings/str_cat.h"
#include "server/config/machine.h"

namespace arctour {
namespace {

// How late a queued job may learn that its deadline is near or its wait is over.
constexpr Seconds kTickPeriod{0.025};
// Added to the deadline margin: stopping, pricing and sending a tour take time in proportion.
constexpr Seconds kMarginPerNode{1e-6};
// And this share of the time left. gRPC's C core overstates a timeout: it rounds it up by as much
// as 1%, and may send an earlier call's that is up to 3% longer.
constexpr double kMarginShare = 0.04;
// A job that gives back this much is worth the milliseconds of returning it to the system.
constexpr Bytes kWorthReturning = 32 * kMiB;

Seconds TimeLimit(const Options& options, const Settings& settings) {
  return std::min(EffectiveTimeLimit(options).value_or(Seconds::max()), settings.max_time_limit);
}

std::optional<Instant> AnswerBy(const Job& job, const Settings& settings) {
  if (!job.origin().deadline) return std::nullopt;
  const Seconds left = *job.origin().deadline - Now();
  const Seconds margin =
      settings.deadline_margin + kMarginPerNode * job.node_count() + kMarginShare * left;
  return After(left - std::min(margin, left / 2));
}

}  // namespace

Pool::Pool(Settings settings, SolveFunction solve, PoolObserver observer)
    : settings_(std::move(settings)),
      solve_(std::move(solve)),
      observer_(std::move(observer)),
      free_workers_(settings_.workers),
      next_heartbeat_(After(settings_.heartbeat_interval)) {
  spread_news_ = news_.Repeat(Seconds::max(), [this] { SpreadNews(); });
  news_.Repeat(kTickPeriod, [this] { Tick(); });
}

Pool::~Pool() {
  Close();
  StopAll();
}

absl::Status Pool::Submit(const std::shared_ptr<Job>& job) {
  Entry entry;
  entry.job = job;
  entry.is_long = TimeLimit(job->options(), settings_) > settings_.short_job_limit;
  entry.answer_by = AnswerBy(*job, settings_);
  const std::lock_guard lock(mutex_);
  if (absl::Status room = RoomFor(entry.is_long, job->options().threads); !room.ok()) return room;
  job->Update([this](JobState& state) { state.jobs_ahead = queued_.size(); });
  if (observer_.on_submit) observer_.on_submit(job);
  queued_.push_back(std::move(entry));
  Dispatch();
  if (!queued_.empty()) queued_.back().has_waited = true;
  return absl::OkStatus();
}

absl::Status Pool::CheckRoom() const {
  const std::lock_guard lock(mutex_);
  return RoomFor(/*is_long=*/false, /*threads=*/1);
}

void Pool::Cancel(const Job& job) {
  const auto is_it = [&job](const Entry& entry) { return entry.job.get() == &job; };
  std::unique_lock lock(mutex_);
  if (const auto entry = std::ranges::find_if(running_, is_it); entry != running_.end()) {
    entry->stop.request_stop();
  } else if (const auto waiting = std::ranges::find_if(queued_, is_it); waiting != queued_.end()) {
    const std::shared_ptr<Job> cancelled = waiting->job;
    queued_.erase(waiting);
    Dispatch();
    lock.unlock();
    Solution nothing;
    nothing.stop_reason = StopReason::kCancelled;
    nothing.with_rules = !cancelled->problem()->rules.empty();
    End(*cancelled, std::move(nothing));
  }
}

void Pool::Close() {
  std::unique_lock lock(mutex_);
  closed_ = true;
  const Entries refused = std::exchange(queued_, {});
  lock.unlock();
  for (const Entry& entry : refused) End(*entry.job, ShuttingDown());
}

void Pool::StopAll() {
  const std::lock_guard lock(mutex_);
  for (Entry& entry : running_) {
    if (entry.stop.request_stop()) entry.why_stopped = StopReason::kShutdown;
  }
}

PoolLoad Pool::load() const {
  const std::lock_guard lock(mutex_);
  return {static_cast<std::uint32_t>(queued_.size()),
          settings_.workers - free_workers_ + (spare_is_free_ ? 0 : 1)};
}

absl::Status Pool::RoomFor(bool is_long, std::uint32_t threads) const {
  if (closed_) return ShuttingDown();
  if (queued_.empty() && threads <= free_workers_) return absl::OkStatus();
  const std::uint32_t most = settings_.max_queue;
  if (queued_.size() >= most) {
    return absl::UnavailableError(
        absl::StrCat("the server is busy: its queue of ", most, " is full (--max-queue)"));
  }
  if (is_long && std::ranges::count_if(queued_, &Entry::is_long) >= most - most / 4) {
    return absl::UnavailableError(absl::StrCat(
        "the server is busy: the rest of its queue is kept for jobs with a time limit of ",
        settings_.short_job_limit.count(), " s or less (--max-queue)"));
  }
  return absl::OkStatus();
}

void Pool::Dispatch() {
  while (!queued_.empty() && queued_.front().job->options().threads <= free_workers_) {
    Start(queued_.begin(), /*on_spare=*/false);
  }
  if (spare_is_free_ && std::ranges::any_of(running_, &Entry::is_long)) {
    const auto overdue = std::ranges::find_if(queued_, [this](const Entry& entry) {
      return !entry.is_long && entry.job->options().threads == 1 &&
             Now() - entry.job->created() >= settings_.short_job_wait;
    });
    if (overdue != queued_.end()) Start(overdue, /*on_spare=*/true);
  }
}

void Pool::Start(Entries::iterator entry, bool on_spare) {
  entry->on_spare = on_spare;
  if (on_spare) {
    spare_is_free_ = false;
  } else {
    free_workers_ -= entry->job->options().threads;
  }
  entry->job->Update([](JobState& state) {
    state.phase = JobPhase::kRunning;
    state.started = Now();
  });
  // A job that starts as it arrives has no watchers yet.
  if (entry->has_waited) Announce(*entry);
  running_.splice(running_.end(), queued_, entry);
  workers_.Post([this, entry] { Work(entry); });
}

void Pool::Announce(Entry& entry) {
  entry.has_news = true;
  spread_news_();
}

void Pool::Work(Entries::iterator entry) {
  const std::shared_ptr<Job> job = entry->job;
  absl::StatusOr<Solution> outcome = Run(*entry);

  // The worker is free before the caller hears, so that its next call finds room.
  std::unique_lock lock(mutex_);
  if (outcome.ok() && outcome->stop_reason == StopReason::kCancelled) {
    outcome->stop_reason = entry->why_stopped;
  }
  if (entry->on_spare) {
    spare_is_free_ = true;
  } else {
    free_workers_ += job->options().threads;
  }
  running_.erase(entry);
  Dispatch();
  lock.unlock();
  End(*job, std::move(outcome));
}

absl::StatusOr<Solution> Pool::Run(Entry& entry) {
  const Job& job = *entry.job;
  if (observer_.on_start) observer_.on_start(job);
  Options options = job.options();
  options.time_limit = TimeLimit(options, settings_);
  const Seconds until_deadline = entry.answer_by ? *entry.answer_by - Now() : Seconds::max();
  const bool deadline_is_first = until_deadline < *options.time_limit;
  if (deadline_is_first) options.time_limit = std::max(until_deadline, Seconds(0));
  try {
    absl::StatusOr<Solution> outcome =
        solve_(*job.problem(), options, entry.stop.get_token(), ObserverOf(entry));
    if (outcome.ok() && deadline_is_first && outcome->stop_reason == StopReason::kTimeLimit) {
      outcome->stop_reason = StopReason::kDeadline;
    }
    return outcome;
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError("the solver ran out of memory");
  } catch (const std::exception& error) {
    return absl::InternalError(absl::StrCat("the solver failed: ", error.what()));
  }
}

// The search only leaves its news with the job: another thread tells the watchers.
Observer Pool::ObserverOf(Entry& entry) {
  const auto publish = [this, &entry](const std::function<void(JobState&)>& change) {
    entry.job->Update(change);
    const std::lock_guard lock(mutex_);
    Announce(entry);
  };
  Observer observer;
  observer.on_improvement = [publish](Solution solution) {
    auto best = std::make_shared<const Solution>(std::move(solution));
    publish([&best](JobState& state) {
      if (!state.first_tour_after) state.first_tour_after = best->elapsed;
      state.progress = ProgressOf(*best);
      state.best.swap(best);
    });
  };
  observer.on_progress = [publish](const Progress& progress) {
    publish([&progress](JobState& state) { state.progress = progress; });
  };
  return observer;
}

void Pool::End(Job& job, absl::StatusOr<Solution> outcome) const {
  JobState last = job.state();
  last.phase = JobPhase::kDone;
  last.ended = Now();
  last.failure = outcome.status();
  if (outcome.ok()) last.result = std::make_shared<const Solution>(*std::move(outcome));
  if (observer_.on_end) observer_.on_end(job, last);
  const Bytes freed = job.DropProblem(last.result.get());
  job.Update([&last](JobState& state) { state = std::move(last); });
  job.WakeWatchers();
  if (freed >= kWorthReturning) ReturnFreedMemory();
}

void Pool::SpreadNews() {
  std::vector<std::shared_ptr<Job>> jobs;
  std::unique_lock lock(mutex_);
  for (Entries* entries : {&running_, &queued_}) {
    for (Entry& entry : *entries) {
      if (std::exchange(entry.has_news, false)) jobs.push_back(entry.job);
    }
  }
  lock.unlock();
  for (const auto& job : jobs) job->WakeWatchers();
}

void Pool::Tick() {
  Entries expired;
  std::unique_lock lock(mutex_);
  const Instant now = Now();
  for (auto next = queued_.begin(); next != queued_.end();) {
    const auto entry = next++;
    if (entry->answer_by && *entry->answer_by <= now) expired.splice(expired.end(), queued_, entry);
  }
  Dispatch();

  const bool heartbeat = now >= next_heartbeat_;
  if (heartbeat) next_heartbeat_ = After(settings_.heartbeat_interval);
  std::uint32_t ahead = 0;
  for (Entry& entry : queued_) {
    if (heartbeat || entry.job->state().jobs_ahead != ahead) {
      entry.job->Update([ahead](JobState& state) { state.jobs_ahead = ahead; });
      Announce(entry);
    }
    ++ahead;
  }
  for (Entry& entry : running_) {
    if (!heartbeat) break;
    entry.job->Update([](JobState&) {});
    Announce(entry);
  }
  lock.unlock();

  for (const Entry& entry : expired) {
    End(*entry.job,
        absl::UnavailableError("the server is busy: the deadline ran out in the queue"));
  }
}

}  // namespace arctour
