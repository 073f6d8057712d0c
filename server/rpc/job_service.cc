#include "server/rpc/job_service.h"

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "server/jobs/jobs.h"
#include "server/rpc/call.h"
#include "server/rpc/router.h"
#include "server/rpc/solver_service.h"

namespace arctour {
namespace {

constexpr char kService[] = "arctour.v1.JobService";

template <typename Response>
Jobs::Reply<Response> ReplyTo(Call& call) {
  return [call = call.shared_from_this()](const absl::StatusOr<Response>& response) {
    response.ok() ? call->Reply(*response) : call->Fail(response.status());
  };
}

template <typename Request, typename Response>
void AddMethod(Router& router, const char* name, Jobs& jobs,
               void (Jobs::*method)(const Request&, Jobs::Reply<Response>)) {
  router.Add<Request>(kService, name, [&jobs, method](Call& call, Request& request, Reservation) {
    (jobs.*method)(request, ReplyTo<Response>(call));
  });
}

// Encodes each tour of a job once, and all of its watchers send the same bytes. On the wire, a
// WatchJobResponse is a StreamResponse.
class Broadcast {
 public:
  Step Next(Feed& feed) {
    using enum JobEvent::Kind;
    const std::optional<JobEvent> event = feed.Next();
    if (!event) return {};
    if (event->kind == kFailure) return {std::nullopt, WatchFailure(event->state)};
    const auto encode = [&] { return Encode(ToProto(feed.job()->id(), *event)); };
    if (event->kind == kQueued || event->kind == kProgress) return {encode(), std::nullopt};
    const bool last = event->kind == kResult;
    const auto& solution = last ? event->state.result : event->state.best;
    Encoded& encoded = last ? result_ : improvement_;
    const std::lock_guard lock(mutex_);
    if (encoded.of.lock() != solution) encoded = {solution, encode()};
    return {encoded.bytes, last ? std::optional(absl::OkStatus()) : std::nullopt};
  }

 private:
  struct Encoded {
    std::weak_ptr<const Solution> of;
    grpc::ByteBuffer bytes;
  };

  std::mutex mutex_;
  Encoded improvement_, result_;
};

// One Broadcast for each job, for as long as somebody watches it.
class Broadcasts {
 public:
  std::shared_ptr<Broadcast> Of(const std::string& id) {
    const std::lock_guard lock(mutex_);
    std::erase_if(by_id_, [](const auto& entry) { return entry.second.expired(); });
    std::shared_ptr<Broadcast> broadcast = by_id_[id].lock();
    if (!broadcast) by_id_[id] = broadcast = std::make_shared<Broadcast>();
    return broadcast;
  }

 private:
  std::mutex mutex_;
  std::map<std::string, std::weak_ptr<Broadcast>> by_id_;
};

void AddWatch(Router& router, Jobs& jobs) {
  const auto handler = [&jobs, broadcasts = std::make_shared<Broadcasts>()](
                           Call& call, v1::WatchJobRequest& request, Reservation) {
    jobs.Watch(request, [call = call.shared_from_this(),
                         broadcasts](const absl::StatusOr<std::shared_ptr<Job>>& job) {
      if (!job.ok()) return call->Fail(job.status());
      call->SetJobId((*job)->id());
      call->Follow([feed = std::make_shared<Feed>(*job, call->Waker()),
                    broadcast = broadcasts->Of((*job)->id())] { return broadcast->Next(*feed); });
    });
  };
  router.Add<v1::WatchJobRequest>(kService, "WatchJob", handler);
}

}  // namespace

void AddJobService(Router& router, Jobs& jobs) {
  router.Add<v1::SubmitJobRequest>(
      kService, "SubmitJob",
      [&jobs](Call& call, v1::SubmitJobRequest& request, Reservation memory) {
        jobs.Submit(std::move(request), std::move(memory), ReplyTo<v1::SubmitJobResponse>(call));
      },
      [&jobs] { return jobs.CheckStore(); });
  AddMethod(router, "GetJob", jobs, &Jobs::Get);
  AddMethod(router, "ListJobs", jobs, &Jobs::List);
  AddMethod(router, "CancelJob", jobs, &Jobs::Cancel);
  AddMethod(router, "DeleteJob", jobs, &Jobs::Delete);
  AddWatch(router, jobs);
}

}  // namespace arctour
