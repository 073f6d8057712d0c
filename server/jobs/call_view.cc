#include "server/jobs/call_view.h"

#include <google/protobuf/util/time_util.h>

#include "core/model/outline.h"
#include "proto/convert.h"

namespace arctour {
namespace {

// The offset is taken once, so that a call keeps its place from page to page.
google::protobuf::Timestamp TimestampOf(Instant instant) {
  using std::chrono::microseconds;
  static const auto offset =
      std::chrono::system_clock::now().time_since_epoch() - Now().time_since_epoch();
  return google::protobuf::util::TimeUtil::MicrosecondsToTimestamp(
      std::chrono::duration_cast<microseconds>(instant.time_since_epoch() + offset).count());
}

v1::JobState StateOf(const JobState& state) {
  if (state.phase == JobPhase::kQueued) return v1::JOB_STATE_QUEUED;
  if (state.phase == JobPhase::kRunning) return v1::JOB_STATE_RUNNING;
  if (!state.result) return v1::JOB_STATE_FAILED;
  const bool cancelled = state.result->stop_reason == StopReason::kCancelled;
  return cancelled ? v1::JOB_STATE_CANCELLED : v1::JOB_STATE_DONE;
}

}  // namespace

v1::GetJobResponse ViewOf(const Job& call, Detail detail) {
  const JobState state = call.state();
  v1::GetJobResponse view;
  v1::Job& job = *view.mutable_job();
  job.set_id(call.id());
  job.set_state(StateOf(state));
  *job.mutable_create_time() = TimestampOf(call.created());
  if (state.started) *job.mutable_start_time() = TimestampOf(*state.started);
  if (state.ended) *job.mutable_end_time() = TimestampOf(*state.ended);
  job.set_node_count(call.node_count());
  job.set_arc_count(call.arc_count());
  *job.mutable_options() = ToProto(call.options());
  Progress progress = state.result ? ProgressOf(*state.result) : state.progress;
  if (state.phase == JobPhase::kRunning) progress.elapsed = Now() - *state.started;
  *job.mutable_progress() = ToProto(progress);
  job.mutable_progress()->set_queued(state.phase == JobPhase::kQueued);
  if (state.result) {
    Solution ending;
    ending.status = state.result->status;
    ending.stop_reason = state.result->stop_reason;
    const v1::Solution message = ToProto(ending);
    job.set_status(message.status());
    job.set_stop_reason(message.stop_reason());
  }
  job.set_error(std::string(state.failure.message()));
  job.set_attempts(state.started ? 1 : 0);
  if (detail < Detail::kSolution) return view;
  if (const auto& solution = state.result ? state.result : state.best) {
    *view.mutable_solution() = ToProto(*solution);
  }
  for (const Progress& point : call.history()) *view.add_history() = ToProto(point);
  if (const auto problem = call.problem(); problem && detail >= Detail::kOutline) {
    *view.mutable_outline() = ToProto(OutlineOf(*problem));
  }
  return view;
}

}  // namespace arctour
