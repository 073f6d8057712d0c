#include <utility>

#include "proto/convert.h"
#include "server/api/services.h"

namespace arctour {
namespace {

Step NextOfSolve(const Job& job, Feed&) {
  const JobState state = job.state();
  if (state.phase != JobPhase::kDone) return {};
  if (!state.result) return {.end = state.failure};
  v1::SolveResponse response;
  response.set_job_id(job.id());
  *response.mutable_solution() = ToProto(*state.result);
  return {Response::Of(std::move(response)), absl::OkStatus()};
}

Step NextOfStream(const Job& job, Feed& feed) {
  const std::optional<JobEvent> event = feed.Next();
  if (!event) return {};
  if (event->kind == JobEvent::Kind::kFailure) return {.end = event->state.failure};
  Step step{Response::Of(ToProto(job.id(), *event))};
  if (event->kind == JobEvent::Kind::kResult) step.end = absl::OkStatus();
  return step;
}

// The job lives as long as its call does.
template <typename Request>
void AddSolverMethod(Router& router, Step (*next)(const Job&, Feed&)) {
  const Admission& admission = router.admission;
  Pool& pool = admission.pool();
  const auto handler = [next, &admission, &pool](Call& call, Request& request, Reservation memory) {
    const absl::StatusOr<Options> options = FromProto(request.options());
    if (!options.ok()) return call.Fail(options.status());
    const auto admitted = admission.Admit(FromProto(std::move(*request.mutable_problem())),
                                          *options, call.origin(), std::move(memory));
    if (!admitted.ok()) return call.Fail(admitted.status());
    const std::shared_ptr<const Job> job = *admitted;
    const auto feed = std::make_shared<Feed>(job, call.Waker());
    call.Follow(job->id(), [=] { return next(*job, *feed); }, [job, &pool] { pool.Cancel(*job); });
  };
  router.Add<Request>(handler, [&pool] { return pool.CheckRoom(); });
}

}  // namespace

void AddSolverService(Router& router) {
  AddSolverMethod<v1::SolveRequest>(router, NextOfSolve);
  AddSolverMethod<v1::StreamRequest>(router, NextOfStream);
}

v1::StreamResponse ToProto(const std::string& job_id, const JobEvent& event) {
  v1::StreamResponse response;
  response.set_job_id(job_id);
  switch (event.kind) {
    case JobEvent::Kind::kQueued:
      response.mutable_progress()->set_queued(true);
      response.mutable_progress()->set_jobs_ahead(event.state.jobs_ahead);
      break;
    case JobEvent::Kind::kProgress:
      *response.mutable_progress() = ToProto(event.state.progress);
      break;
    case JobEvent::Kind::kImprovement:
      *response.mutable_improvement() = ToProto(*event.state.best);
      break;
    case JobEvent::Kind::kResult:
      *response.mutable_result() = ToProto(*event.state.result);
      break;
    case JobEvent::Kind::kFailure:
      break;
  }
  return response;
}

}  // namespace arctour
