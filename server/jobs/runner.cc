#include "server/jobs/runner.h"

#include <google/protobuf/util/time_util.h>

#include <algorithm>
#include <chrono>
#include <thread>
#include <utility>

namespace arctour {
namespace {

// How late a job, or its cancellation, may be noticed when it came through another server.
constexpr Seconds kPollPeriod{0.25};
constexpr Seconds kSweepPeriod{1};
constexpr Seconds kBackOff{1};            // After a job that there was no room for.
constexpr std::int64_t kPurgeBatch = 25;  // The reserve of a full disk has room for deleting these.
constexpr int kRenewalsPerLease = 4;
// While a problem is read, it is there as a row, as bytes, and as a message of twice the size.
constexpr Bytes kLoadFactor = 4;

}  // namespace

struct Runner::Lease {
  v1::Job claim;
  // The claimer sets one of the two, once it has read the problem.
  std::shared_ptr<Attempt> attempt;
  std::optional<JobReport> refusal;

  // The keeper's.
  std::optional<Feed> feed;  // Only to be woken by.
  Instant next_check, next_renewal, next_checkpoint;
  bool has_checkpoint = false, has_trouble = false, cancel_requested = false;
};

Runner::Runner(const Settings& settings, const Log& log, Metrics& metrics,
               const Admission& admission, Store& store)
    : settings_(settings), log_(log), metrics_(metrics), admission_(admission), store_(store) {
  keep_now_ = keeper_.Repeat(std::min(kPollPeriod / 2, settings_.checkpoint_interval),
                             [this] { KeepLeases(); });
  claim_now_ = claimer_.Repeat(kPollPeriod, [this] { SweepAndClaim(); });
}

void Runner::Start(std::function<void()> on_release) {
  on_release_ = std::move(on_release);
  started_ = true;
  claim_now_();
}

void Runner::Close(Instant limit) {
  closing_ = true;
  claimer_.Join();
  for (const auto& lease : leases()) {
    if (lease->attempt) pool_.Cancel(*lease->attempt->job());
  }
  while (!leases().empty() && Now() < limit) std::this_thread::sleep_for(Seconds(0.005));
  keeper_.Join();
  const std::lock_guard lock(mutex_);
  leases_.clear();
}

void Runner::NoteCancelled() {
  check_now_ = true;
  keep_now_();
}

std::optional<JobState> Runner::Live(const std::string& id) const {
  std::shared_ptr<Attempt> latest;
  std::unique_lock lock(mutex_);
  for (const auto& lease : leases_) {
    if (lease->claim.id() == id) latest = lease->attempt;
  }
  lock.unlock();
  return latest ? std::optional(latest->Live()) : std::nullopt;
}

std::vector<std::shared_ptr<Runner::Lease>> Runner::leases() const {
  const std::lock_guard lock(mutex_);
  return leases_;
}

std::set<std::string> Runner::WithLeased(std::set<std::string> ids) const {
  for (const auto& lease : leases()) ids.insert(lease->claim.id());
  return ids;
}

void Runner::SweepAndClaim() {
  if (!started_) return;
  absl::Status status;
  if (!trouble_.ok() || Now() >= next_sweep_) status = Sweep();
  if (status.ok()) status = ClaimJobs();
  if (closing_) return;
  // The other replicas may have lost the store too. They get the time to renew their leases.
  if (!status.ok()) next_recovery_ = After(settings_.lease_duration);
  if (std::exchange(trouble_, status).ok() == status.ok()) return;
  if (status.ok()) return log_.Info("the job store is back");
  log_.Warning("submitted jobs are on hold", {{"error", std::string(status.message())}});
}

// Fails only if the store cannot be read: jobs are claimed even while old ones cannot be deleted.
absl::Status Runner::Sweep() {
  const absl::StatusOr<JobCounts> counts = store_.Count();
  next_sweep_ = After(kSweepPeriod);
  metrics_.store_up.Set(counts.ok() ? 1 : 0);
  metrics_.store_errors.Increment(static_cast<double>(store_.errors()) -
                                  metrics_.store_errors.Value());
  if (counts.ok()) {
    metrics_.store_queued.Set(static_cast<double>(counts->queued));
    metrics_.store_running.Set(static_cast<double>(counts->running));
    metrics_.store_oldest.Set(counts->longest_wait.count());
    if (counts->queued + counts->running == 0) too_new_.clear();
  }

  // After a failure, one job at a time: a batch of large ones may be too slow.
  const std::int64_t batch = upkeep_.ok() ? kPurgeBatch : 1;
  // Even a store that cannot be read may be one on a full disk, which deleting mends.
  absl::StatusOr<std::int64_t> purged = batch;
  while (purged.value_or(0) == batch && Now() < next_sweep_ && !closing_) {
    purged = store_.Purge(settings_.retention, batch);
  }
  if (!counts.ok()) return counts.status();
  if (std::exchange(upkeep_, purged.status()).ok() && !upkeep_.ok()) {
    log_.Warning("cannot delete old jobs", {{"error", std::string(upkeep_.message())}});
  }

  if (Now() < next_recovery_ || counts->running == 0) return absl::OkStatus();
  const auto recovered = store_.Recover(settings_.max_attempts, WithLeased({}));
  for (const StoredJob& job : recovered.value_or(StoredJobs())) {
    if (job.brief().state() == v1::JOB_STATE_FAILED) {
      NoteFailed(job.brief().id(), job.brief().error());
    } else {
      log_.Warning("job lost its server", {{"job_id", job.brief().id()}});
    }
  }
  return absl::OkStatus();
}

// A job of several threads is claimed as soon as one worker is idle, and waits in the pool for the
// rest. Otherwise narrow jobs would overtake it for ever.
absl::Status Runner::ClaimJobs() {
  while (Now() >= next_claim_ && !closing_) {
    const PoolLoad load = pool_.load();
    if (load.queued > 0 || load.busy_workers >= settings_.workers || !pool_.CheckRoom().ok()) break;
    const auto claim = store_.Claim(settings_.workers, admission_.networks().names(),
                                    settings_.lease_duration, WithLeased(too_new_));
    if (!claim.ok() || claim->empty()) return claim.status();
    const v1::Job& job = claim->front().brief();
    const auto waited = google::protobuf::util::TimeUtil::DurationToMicroseconds(job.start_time() -
                                                                                 job.create_time());
    if (job.attempts() == 1) metrics_.store_wait.Observe(1e-6 * static_cast<double>(waited));
    const absl::Status begun = Begin(claim->front());
    if (absl::IsUnavailable(begun)) next_claim_ = After(kBackOff);
    if (absl::IsUnimplemented(begun)) {
      too_new_.insert(job.id());
      log_.Warning("job is left to a newer server",
                   {{"job_id", job.id()}, {"unknown", std::string(begun.message())}});
    }
    if (Now() >= next_sweep_) break;
  }
  return absl::OkStatus();
}

absl::Status Runner::Begin(const StoredJob& claim) {
  const auto lease = std::make_shared<Lease>();
  lease->claim = claim.brief();
  lease->next_check = After(kPollPeriod);
  lease->next_renewal = After(settings_.lease_duration / kRenewalsPerLease);
  lease->next_checkpoint = After(settings_.checkpoint_interval);
  std::unique_lock lock(mutex_);
  leases_.push_back(lease);  // Reading a large problem may take longer than a lease lasts.
  lock.unlock();

  auto attempt = [&]() -> absl::StatusOr<std::unique_ptr<Attempt>> {
    Reservation memory(admission_.budget());
    // Whether the job can ever fit is for Admission to say.
    absl::Status room = memory.Resize(kLoadFactor * claim.problem_bytes);
    if (absl::IsUnavailable(room)) return room;
    absl::StatusOr<StoredJob> stored = store_.Find(claim.brief().id(), Detail::kArcs);
    if (!stored.ok()) return stored.status();
    return Attempt::Start(*std::move(stored), std::move(memory), admission_,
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
  keep_now_();
  return status;
}

void Runner::NoteFailed(const std::string& id, const std::string& error) const {
  metrics_.failed_jobs.Increment();
  log_.Warning("job failed", {{"job_id", id}, {"error", error}});
}

void Runner::KeepLeases() {
  if (Now() < next_keep_) return;
  const bool check_now = check_now_.exchange(false);
  for (const auto& lease : leases()) {
    const absl::StatusOr<bool> held = Keep(*lease, check_now);
    if (!held.ok()) {
      if (!std::exchange(lease->has_trouble, true)) {
        log_.Warning("cannot save a job", {{"job_id", lease->claim.id()},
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
    claim_now_();
    on_release_();
  }
}

absl::StatusOr<bool> Runner::Keep(Lease& lease, bool check_now) {
  std::unique_lock lock(mutex_);
  const std::shared_ptr<Attempt> attempt = lease.attempt;
  std::optional<JobReport> ending = lease.refusal;
  lock.unlock();
  if (attempt && !lease.feed) lease.feed.emplace(attempt->job(), keep_now_);
  const JobState state = attempt ? attempt->job()->state() : JobState();
  if (state.phase == JobPhase::kDone) ending = attempt->Ending(lease.cancel_requested);
  if (ending) return Finish(lease, *std::move(ending));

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
  const absl::StatusOr<StoredJob> job = store_.Find(lease.claim.id(), Detail::kBrief);
  if (absl::IsNotFound(job.status())) return false;
  if (!job.ok()) return job.status();
  lease.cancel_requested = job->cancel_requested;
  // The lease ran out, but nobody has claimed the job since: renewing takes it back.
  if (job->brief().state() == v1::JOB_STATE_QUEUED) lease.next_renewal = Now();
  return !HasEnded(job->brief()) && job->brief().attempts() == lease.claim.attempts();
}

absl::StatusOr<bool> Runner::Finish(const Lease& lease, JobReport report) {
  absl::StatusOr<bool> saved = store_.Save(lease.claim, report, {});
  if (!saved.ok()) return saved;
  if (*saved && lease.refusal && report.state == v1::JOB_STATE_FAILED) {
    NoteFailed(lease.claim.id(), report.error);
  }
  // A result outlasts its lease, unless the job has ended or has found a cheaper tour elsewhere.
  while (!*saved && report.state == v1::JOB_STATE_DONE) {
    const absl::StatusOr<StoredJob> job = store_.Find(lease.claim.id(), Detail::kBrief);
    if (absl::IsNotFound(job.status())) break;
    if (!job.ok()) return job.status();
    const v1::Progress& theirs = job->brief().progress();
    const std::optional<double> ours = lease.attempt->Live().progress.cost;
    if (HasEnded(job->brief()) || (theirs.has_cost() && (!ours || theirs.cost() < *ours))) break;
    report.latest_version = job->solution_version;
    if (saved = store_.Save(job->brief(), report, {}); !saved.ok()) return saved;
  }
  return false;
}

}  // namespace arctour
