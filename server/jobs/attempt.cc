#include "server/jobs/attempt.h"

#include <algorithm>
#include <utility>

#include "core/network/network.h"
#include "proto/convert.h"
#include "proto/unknown_fields.h"
#include "server/solves/history.h"

namespace arctour {
namespace {

// However little time is left, a resumed job needs some to price its tour and trace its path. The
// first tour took no less.
Seconds TimeToFinish(const std::vector<Progress>& history) {
  const auto first = std::ranges::find_if(history, [](const Progress& p) { return !!p.cost; });
  return first != history.end() ? first->elapsed : Seconds(0);
}

}  // namespace

absl::StatusOr<std::unique_ptr<Attempt>> Attempt::Start(StoredJob stored, Reservation memory,
                                                        const Admission& admission,
                                                        Seconds max_time_limit) {
  auto unknown = FindUnknownField(stored.brief().options());
  if (!unknown) unknown = FindUnknownField(stored.answer.outline());
  if (unknown) return absl::UnimplementedError(*unknown);
  absl::StatusOr<Options> options = FromProto(stored.brief().options());
  // They were valid to the server that stored them.
  if (!options.ok()) return absl::UnimplementedError(options.status().message());
  Problem problem = FromProto(std::move(*stored.answer.mutable_outline()));
  if (!problem.network_name.empty()) {
    auto network = admission.networks().Find(problem.network_name);
    if (!network.ok()) return absl::UnimplementedError(network.status().message());
    problem.network = *std::move(network);
  }

  options->time_limit =
      std::min(EffectiveTimeLimit(*options).value_or(max_time_limit), max_time_limit);
  std::unique_ptr<Attempt> attempt(
      new Attempt(Resumption(*options, std::move(problem.initial_tour))));
  if (problem.network) attempt->network_checksum_ = problem.network->facts().checksum;
  // On another version of the map, a checkpoint's cost and bound are no longer true.
  if (stored.answer.has_solution() && stored.network_checksum == attempt->network_checksum_) {
    attempt->Offer(FromProto(stored.answer.solution()));
    attempt->resumption_.NextRun();
    attempt->saved_ = attempt->best_;
    attempt->earlier_ = attempt->progress_ = FromProto(stored.brief().progress());
    for (const auto& point : stored.answer.history())
      attempt->earlier_history_.push_back(FromProto(point));
  }
  problem.initial_tour = attempt->resumption_.initial_tour();
  Options left = attempt->resumption_.options();
  left.time_limit = std::max(*left.time_limit, TimeToFinish(attempt->earlier_history_));

  JobOrigin origin{.id = stored.brief().id(), .stored = true};
  auto job = admission.Admit(std::move(problem), left, std::move(origin), std::move(memory));
  if (!job.ok()) return job.status();
  attempt->job_ = *std::move(job);
  return attempt;
}

JobState Attempt::Live() {
  const std::lock_guard lock(mutex_);
  CatchUp(job_->state());
  JobState state;
  state.phase = JobPhase::kRunning;
  state.progress = progress_;
  state.best = best_;
  return state;
}

JobReport Attempt::Checkpoint() {
  const std::lock_guard lock(mutex_);
  CatchUp(job_->state());
  sent_ = best_;
  return Report(best_ != saved_ ? best_.get() : nullptr);
}

void Attempt::NoteSaved() {
  const std::lock_guard lock(mutex_);
  saved_ = sent_;
}

JobReport Attempt::Ending(bool cancel_requested) {
  const JobState state = job_->state();
  if (!state.result) return ReportOf(state.failure);
  const std::lock_guard lock(mutex_);
  CatchUp(state);
  const StopReason reason = state.result->stop_reason;
  const bool stopped = reason == StopReason::kCancelled || reason == StopReason::kShutdown;
  Solution result = resumption_.Complete(*state.result);
  if (best_ && result.cost > best_->cost) result = resumption_.GiveUp(reason);
  progress_ = ProgressOf(result);
  if (stopped && !cancel_requested) {
    result.stop_reason = StopReason::kNone;
    JobReport report = Report(result.tour.empty() ? nullptr : &result);
    report.state = v1::JOB_STATE_QUEUED;
    return report;
  }
  JobReport report = Report(nullptr);
  if (stopped) result.stop_reason = StopReason::kCancelled;
  const v1::Solution message = ToProto(result);
  report.state = stopped ? v1::JOB_STATE_CANCELLED : v1::JOB_STATE_DONE;
  report.solution = message.SerializeAsString();
  report.status = message.status();
  report.stop_reason = message.stop_reason();
  return report;
}

void Attempt::CatchUp(const JobState& state) {
  if (state.best != seen_) Offer(*(seen_ = state.best));
  Progress progress = state.progress;
  if (state.phase == JobPhase::kRunning) progress.elapsed = Now() - *state.started;
  if (state.result) progress.elapsed = state.result->elapsed;
  progress_ = resumption_.Note(progress);
  // News of a cost may come ahead of its tour.
  progress_.cost = best_ ? std::optional(best_->cost) : std::nullopt;
}

void Attempt::Offer(const Solution& solution) {
  if (resumption_.Offer(solution)) best_ = std::make_shared<const Solution>(resumption_.best());
}

JobReport Attempt::Report(const Solution* solution) const {
  std::vector<Progress> history = earlier_history_;
  for (Progress point : job_->history()) {
    point.elapsed += earlier_.elapsed;
    point.iterations += earlier_.iterations;
    point.lower_bound = std::max(point.lower_bound, earlier_.lower_bound);
    if (!point.cost) point.cost = earlier_.cost;
    const bool is_saved = !point.cost || (progress_.cost && *point.cost >= *progress_.cost);
    if (is_saved && point.elapsed <= progress_.elapsed) Record(history, point);
  }
  Record(history, progress_);
  v1::GetJobResponse holder;
  for (const Progress& point : history) *holder.add_history() = ToProto(point);
  if (best_ && !network_checksum_.empty()) holder.mutable_outline()->set_network(network_checksum_);
  JobReport report;
  report.progress = ToProto(progress_).SerializeAsString();
  report.history = holder.SerializeAsString();
  if (solution != nullptr) report.solution = ToProto(*solution).SerializeAsString();
  report.is_checkpoint = seen_ != nullptr;
  return report;
}

JobReport ReportOf(const absl::Status& failure) {
  JobReport report;
  const bool another_may = absl::IsUnavailable(failure) || absl::IsUnimplemented(failure);
  report.state = another_may ? v1::JOB_STATE_QUEUED : v1::JOB_STATE_FAILED;
  if (!another_may) report.error = std::string(failure.message());
  std::ranges::replace(report.error, '\0', ' ');  // PostgreSQL's text cannot hold it.
  return report;
}

}  // namespace arctour
