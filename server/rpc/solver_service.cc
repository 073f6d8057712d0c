#include "server/rpc/solver_service.h"

#include <memory>
#include <optional>
#include <utility>

#include "proto/convert.h"
#include "server/rpc/call.h"
#include "server/rpc/router.h"

namespace arctour {
namespace {

constexpr char kService[] = "arctour.v1.SolverService";

Step NextOfSolve(Feed& feed) {
  const JobState state = feed.job()->state();
  if (state.phase != JobPhase::kDone) return {};
  if (!state.result) return {std::nullopt, state.failure};
  v1::SolveResponse response;
  response.set_job_id(feed.job()->id());
  *response.mutable_solution() = ToProto(*state.result);
  return {Encode(response), absl::OkStatus()};
}

Step NextOfStream(Feed& feed) {
  const std::optional<JobEvent> event = feed.Next();
  if (!event) return {};
  if (event->kind == JobEvent::Kind::kFailure) return {std::nullopt, event->state.failure};
  Step step{Encode(ToProto(feed.job()->id(), *event)), std::nullopt};
  if (event->kind == JobEvent::Kind::kResult) step.end = absl::OkStatus();
  return step;
}

// The job lives as long as its call does.
void Follow(Call& call, const std::shared_ptr<Job>& job, Pool& pool, Step (*next)(Feed&)) {
  call.SetJobId(job->id());
  auto feed = std::make_shared<Feed>(job, call.Waker());
  call.Follow([feed, next] { return next(*feed); }, [job, &pool] { pool.Cancel(*job); });
}

template <typename Request>
void AddMethod(Router& router, const char* name, Step (*next)(Feed&), const Admission& admission,
               Pool& pool) {
  const auto handler = [next, &admission, &pool](Call& call, Request& request, Reservation memory) {
    const absl::StatusOr<Options> options = FromProto(request.options());
    if (!options.ok()) return call.Fail(options.status());
    const auto job = admission.Admit(FromProto(std::move(*request.mutable_problem())), *options,
                                     call.origin(), std::move(memory));
    if (!job.ok()) return call.Fail(job.status());
    Follow(call, *job, pool, next);
  };
  router.Add<Request>(kService, name, handler, [&pool] { return pool.CheckRoom(); });
}

}  // namespace

void AddSolverService(Router& router, const Admission& admission, Pool& pool) {
  AddMethod<v1::SolveRequest>(router, "Solve", NextOfSolve, admission, pool);
  AddMethod<v1::StreamRequest>(router, "Stream", NextOfStream, admission, pool);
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
