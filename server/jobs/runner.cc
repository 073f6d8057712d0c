#include "server/jobs/runner.h"

#include <algorithm>
#include <chrono>
#include <thread>
#include <utility>

#include "server/jobs/attempt.h"

namespace arctour {
namespace {

// How late a job, or its cancellation, may be noticed when it came through another server.
constexpr Seconds kPollPeriod{0.25};
constexpr Seconds kSweepPeriod{1};
constexpr Seconds kBackOff{1};    // After a job that there was no room for.
constexpr Seconds kLastSaves{5};  // On the way down. After that, leases are left to run out.
constexpr int kRenewalsPerLease = 4;
// While a problem is read, it is there as a row, as bytes, and as a message of twice the size.
constexpr Bytes kLoadFactor = 4;

}  // namespace

struct Runner::Lease {
  JobRecord claim;
  // The claimer sets one of the two, once it has read the problem.
  std::shared_ptr<Attempt> attempt;
  std::optional<JobReport> refusal;

  // The keeper's.
  std::optional<Feed> feed;  // Only to be woken by.
  Instant next_check, next_renewal, next_checkpoint;
  bool has_checkpoint = false, has_trouble = false, cancel_requested = false;
};

Runner::Runner(const Settings& settings, const Log& log, const Admission& admission, Pool& pool,
               Store& store)
    : settings_(settings), log_(log), admission_(admission), pool_(pool), store_(store) {}

Runner::~Runner() { Close(); }

void Runner::Start(std::function<void()> on_release) {
  on_release_ = std::move(on_release);
  keeper_.Start(std::min(kPollPeriod / 2, settings_.checkpoint_interval), [this] { KeepLeases(); });
  claimer_.Start(kPollPeriod, [this] {
    absl::Status status = Sweep();
    if (status.ok()) status = ClaimJobs();
    LogHealth(status);
  });
}

void Runner::Close() {
  claimer_.Stop();
  for (const auto& lease : leases()) {
    if (lease->attempt) pool_.Cancel(*lease->attempt->job());
  }
  for (const Instant limit = After(kLastSaves); !leases().empty() && Now() < limit;) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  keeper_.Stop();
  const std::lock_guard lock(mutex_);
  leases_.clear();
}

void Runner::NoteCancelled() {
  check_now_ = true;
  keeper_.Poke();
}

std::optional<JobState> Runner::Live(const std::string& id) const {
  std::shared_ptr<Attempt> latest;
  std::unique_lock lock(mutex_);
  for (const auto& lease : leases_) {
    if (lease->claim.id == id) latest = lease->attempt;
  }
  lock.unlock();
  return latest ? std::optional(latest->Live()) : std::nullopt;
}

std::vector<std::shared_ptr<Runner::Lease>> Runner::leases() const {
  const std::lock_guard lock(mutex_);
  return leases_;
}

absl::Status Runner::Sweep() {
  if (trouble_.ok() && Now() < next_sweep_) return absl::OkStatus();
  next_sweep_ = After(kSweepPeriod);
  const auto recovered = store_.Recover(settings_.max_attempts);
  if (!recovered.ok()) return recovered.status();
  for (const JobRecord& job : *recovered) {
    log_.Warning(job.stage == Stage::kFailed ? "job failed" : "job lost its server",
                 {{"job_id", job.id}, {"error", job.error}});
  }
  return store_.Purge(settings_.retention);
}

// A job of several threads is claimed as soon as one worker is idle, and waits in the pool for the
// rest. Otherwise narrow jobs would overtake it for ever.
absl::Status Runner::ClaimJobs() {
  while (Now() >= next_claim_) {
    const PoolLoad load = pool_.load();
    if (load.queued > 0 || load.busy_workers >= settings_.workers || !pool_.CheckRoom().ok()) break;
    const auto claim = store_.Claim(settings_.workers, settings_.lease_duration);
    if (!claim.ok() || !*claim) return claim.status();
    if (absl::IsUnavailable(Begin(**claim))) next_claim_ = After(kBackOff);
    if (Now() >= next_sweep_) break;
  }
  return absl::OkStatus();
}

absl::Status Runner::Begin(const JobRecord& claim) {
  const auto lease = std::make_shared<Lease>();
  lease->claim = claim;
  lease->next_check = After(kPollPeriod);
  lease->next_renewal = After(settings_.lease_duration / kRenewalsPerLease);
  lease->next_checkpoint = After(settings_.checkpoint_interval);
  std::unique_lock lock(mutex_);
  leases_.push_back(lease);  // Reading a large problem may take longer than a lease lasts.
  lock.unlock();

  auto attempt = [&]() -> absl::StatusOr<std::unique_ptr<Attempt>> {
    absl::StatusOr<Reservation> memory = admission_.Reserve(0);
    if (!memory.ok()) return memory.status();
    // Whether the job can ever fit is for Admission to say.
    absl::Status room = memory->Resize(kLoadFactor * claim.problem_bytes);
    if (absl::IsUnavailable(room)) return room;
    absl::StatusOr<StoredJob> stored = store_.Find(claim.id, Detail::kArcs);
    if (!stored.ok()) return stored.status();
    return Attempt::Start(*std::move(stored), *std::move(memory), admission_,
                          settings_.max_time_limit);
  }();

  absl::Status status = attempt.status();
  lock.lock();
  if (status.ok()) {
    lease->attempt = *std::move(attempt);
    if (std::ranges::count(leases_, lease) == 0) leases_.push_back(lease);  // To be stopped.
  } else {
    lease->refusal = ReportOf(status);
  }
  keeper_.Poke();
  return status;
}

void Runner::LogHealth(const absl::Status& status) {
  if (std::exchange(trouble_, status).ok() == status.ok()) return;
  if (status.ok()) return log_.Info("the job store is back");
  log_.Warning("submitted jobs are on hold", {{"error", std::string(status.message())}});
}

void Runner::KeepLeases() {
  if (Now() < next_keep_) return;
  const bool check_now = check_now_.exchange(false);
  for (const auto& lease : leases()) {
    const absl::StatusOr<bool> held = Keep(*lease, check_now);
    if (!held.ok()) {
      if (!std::exchange(lease->has_trouble, true)) {
        log_.Warning("cannot save a job", {{"job_id", lease->claim.id},
                                           {"error", std::string(held.status().message())}});
      }
      next_keep_ = After(kPollPeriod);
    }
    if (held.value_or(true)) continue;
    std::unique_lock lock(mutex_);
    std::erase(leases_, lease);
    const std::shared_ptr<Attempt> attempt = lease->attempt;
    lock.unlock();
    if (attempt) pool_.Cancel(*attempt->job());
    claimer_.Poke();
    on_release_();
  }
}

absl::StatusOr<bool> Runner::Keep(Lease& lease, bool check_now) {
  std::unique_lock lock(mutex_);
  const std::shared_ptr<Attempt> attempt = lease.attempt;
  std::optional<JobReport> ending = lease.refusal;
  lock.unlock();
  if (attempt && !lease.feed) lease.feed.emplace(attempt->job(), keeper_.Poker());
  const JobState state = attempt ? attempt->job()->state() : JobState();
  if (state.phase == JobPhase::kDone) ending = attempt->Ending(lease.cancel_requested);
  if (ending) {
    const absl::Status saved = store_.Save(lease.claim, *ending, {}).status();
    return saved.ok() ? absl::StatusOr<bool>(false) : saved;
  }

  if (check_now || Now() >= lease.next_check) {
    if (absl::StatusOr<bool> held = Check(lease); !held.value_or(false)) return held;
    if (attempt && lease.cancel_requested) pool_.Cancel(*attempt->job());
  }

  const bool first_tour = state.best && !lease.has_checkpoint;
  const bool checkpoint = attempt && (first_tour || Now() >= lease.next_checkpoint);
  if (!checkpoint && Now() < lease.next_renewal) return true;
  const JobReport report = checkpoint ? attempt->Checkpoint() : JobReport();
  absl::StatusOr<bool> held = store_.Save(lease.claim, report, settings_.lease_duration);
  if (!held.ok()) return held;
  lease.has_trouble = false;
  lease.next_renewal = After(settings_.lease_duration / kRenewalsPerLease);
  if (checkpoint) {
    attempt->NoteSaved();
    lease.has_checkpoint = report.is_checkpoint;
    lease.next_checkpoint = After(settings_.checkpoint_interval);
  }
  return held;
}

absl::StatusOr<bool> Runner::Check(Lease& lease) {
  lease.next_check = After(kPollPeriod);
  const absl::StatusOr<StoredJob> job = store_.Find(lease.claim.id, Detail::kRecord);
  if (absl::IsNotFound(job.status())) return false;
  if (!job.ok()) return job.status();
  lease.cancel_requested = job->record.cancel_requested;
  return job->record.stage == Stage::kRunning && job->record.attempts == lease.claim.attempts;
}

}  // namespace arctour
