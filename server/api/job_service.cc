#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "server/api/services.h"

namespace arctour {
namespace {

using SharedResponse = absl::StatusOr<std::shared_ptr<const Response>>;

template <typename Answer>
Jobs::Reply<Answer> ReplyTo(Call& call, MemoryBudget* budget = nullptr) {
  return [call = call.shared_from_this(), budget](absl::StatusOr<Answer> answer) {
    if (!answer.ok()) return call->Fail(answer.status());
    const SharedResponse response =
        budget ? Response::Within(*budget, *std::move(answer)) : Response::Of(*std::move(answer));
    call->Send({response.value_or(nullptr), response.status()});
  };
}

template <typename Request, typename Answer>
void AddJobMethod(Router& router, Jobs& jobs,
                  void (Jobs::*method)(const Request&, Jobs::Reply<Answer>),
                  MemoryBudget* budget = nullptr) {
  router.Add<Request>([&jobs, method, budget](Call& call, Request& request, Reservation) {
    (jobs.*method)(request, ReplyTo<Answer>(call, budget));
  });
}

// Makes each tour into one Response, which all of its watchers send, for as long as one holds it.
class SharedTours {
 public:
  explicit SharedTours(MemoryBudget& budget) : budget_(budget) {}

  SharedResponse Of(const std::string& job_id, const JobEvent& event) {
    const bool is_result = event.kind == JobEvent::Kind::kResult;
    const std::lock_guard lock(mutex_);
    std::erase_if(by_tour_, [](const auto& entry) { return entry.second.expired(); });
    auto& shared = by_tour_[is_result ? event.state.result : event.state.best];
    if (auto response = shared.lock()) return response;
    SharedResponse response = Response::Within(budget_, ToProto(job_id, event));
    shared = response.value_or(nullptr);
    return response;
  }

 private:
  MemoryBudget& budget_;
  std::mutex mutex_;
  std::map<std::weak_ptr<const Solution>, std::weak_ptr<const Response>, std::owner_less<>>
      by_tour_;
};

// `latest` keeps the last tour for the watchers who are yet to send it.
Step NextOfWatch(const std::string& job_id, Feed& feed, SharedTours& tours,
                 SharedResponse& latest) {
  using enum JobEvent::Kind;
  std::optional<JobEvent> event = feed.Next();
  if (!event) return {};
  if (event->kind == kFailure) {
    const absl::Status& why = event->state.failure;
    if (absl::IsNotFound(why) || absl::IsUnavailable(why)) return {.end = why};
    return {.end = absl::AbortedError(absl::StrCat("the job failed: ", why.message()))};
  }
  if (event->kind == kResult || event->kind == kImprovement) {
    latest = tours.Of(job_id, *event);
    if (event->kind == kResult) return {latest.value_or(nullptr), latest.status()};
    if (latest.ok()) return {*latest};
    event->kind = kProgress;  // With no memory for the tour, its cost still goes out.
  }
  return {Response::Of(ToProto(job_id, *event))};
}

}  // namespace

void AddJobService(Router& router, Jobs& jobs) {
  MemoryBudget& budget = router.admission.budget();
  router.Add<v1::SubmitJobRequest>(
      [&jobs](Call& call, v1::SubmitJobRequest& request, Reservation memory) {
        jobs.Submit(std::move(request), std::move(memory), ReplyTo<v1::SubmitJobResponse>(call));
      },
      [&jobs] { return jobs.CheckStore(); });
  AddJobMethod(router, jobs, &Jobs::Get, &budget);
  AddJobMethod(router, jobs, &Jobs::List);
  AddJobMethod(router, jobs, &Jobs::Cancel);
  AddJobMethod(router, jobs, &Jobs::Delete);
  const auto tours = std::make_shared<SharedTours>(budget);
  router.Add<v1::WatchJobRequest>([&jobs, tours](Call& call, auto& request, Reservation) {
    jobs.Watch(request, [call = call.shared_from_this(), tours](const auto& job) {
      if (!job.ok()) return call->Fail(job.status());
      const auto feed = std::make_shared<Feed>(*job, call->Waker());
      call->Follow((*job)->id(),
                   [id = (*job)->id(), feed, tours, latest = SharedResponse()]() mutable {
                     return NextOfWatch(id, *feed, *tours, latest);
                   });
    });
  });
}

}  // namespace arctour
