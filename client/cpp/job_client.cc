#include "client/cpp/job_client.h"

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>

#include <algorithm>
#include <condition_variable>
#include <functional>
#include <limits>
#include <mutex>

#include "absl/random/random.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "arctour/v1/jobs.grpc.pb.h"
#include "arctour/v1/networks.grpc.pb.h"
#include "client/cpp/old_server.h"
#include "client/cpp/retry.h"
#include "core/model/validate.h"
#include "proto/convert.h"

namespace arctour {
namespace {

using Stub = v1::JobService::Stub;
using Clock = std::chrono::steady_clock;

constexpr Seconds kLongestWatchPause{1};

// The pauses between tries.
class Patience {
 public:
  explicit Patience(Seconds total) : total_(total) {}

  // False at once if the time is up.
  bool Wait(grpc::Channel& channel, const std::stop_token& stop = {}) {
    const Seconds pause = Jittered(pause_);
    if (Clock::now() - since_ + pause >= total_) return false;
    pause_ = std::min(2 * pause_, kLongestWatchPause);
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_for(lock, stop, pause, [] { return false; });
    // A channel reconnects only while somebody waits on it.
    channel.WaitForConnected(std::chrono::system_clock::now() + std::chrono::milliseconds(100));
    return true;
  }

 private:
  Seconds total_, pause_ = kFirstPause;
  Clock::time_point since_ = Clock::now();
};

// JobService itself answers with none of the codes of a cut call.
bool MayPass(const absl::Status& status) { return absl::IsUnavailable(status) || LooksCut(status); }

template <typename Service, typename Request, typename Response>
absl::StatusOr<Response> Call(const Client& client, Seconds retry_for,
                              grpc::Status (Service::*method)(grpc::ClientContext*, const Request&,
                                                              Response*),
                              const Request& request) {
  for (Patience patience(retry_for);;) {
    const std::shared_ptr<grpc::Channel> channel = client.channel();
    Service stub(channel);
    grpc::ClientContext context;
    client.AddMetadata(context);
    Response response;
    absl::Status status = FromGrpc((stub.*method)(&context, request, &response));
    if (status.ok()) return response;
    client.LeaveIfDraining(channel, status);
    if (!MayPass(status) || !patience.Wait(*client.channel())) return status;
  }
}

// Protobuf would complain of an id that is not UTF-8, and no job has one.
template <typename Request>
Request About(std::string id) {
  std::ranges::replace_if(id, std::not_fn(absl::ascii_isprint), '?');
  Request request;
  request.set_job_id(std::move(id));
  return request;
}

std::string RandomKey() {
  absl::BitGen random;
  const auto half = [&] {
    return absl::Hex(absl::Uniform<std::uint64_t>(random), absl::kZeroPad16);
  };
  return absl::StrCat(half(), half());
}

JobSummary SummaryOf(const v1::Job& job) {
  const auto created = std::chrono::seconds(job.create_time().seconds()) +
                       std::chrono::microseconds(job.create_time().nanos() / 1000);
  return {.id = job.id(),
          .state = static_cast<JobSummary::State>(job.state()),
          .durable = job.durable(),
          .created = std::chrono::system_clock::time_point(created),
          .node_count = job.node_count(),
          .arc_count = job.arc_count(),
          .options = FromProto(job.options()).value_or(Options()),
          .progress = FromProto(job.progress()),
          .attempts = job.attempts(),
          .error = job.error()};
}

void Hear(const v1::WatchJobResponse& news, const SolveEvents& events, double& best_cost) {
  if (news.progress().queued()) {
    if (events.on_queued) events.on_queued(news.progress().jobs_ahead());
  } else if (news.has_progress()) {
    if (events.on_progress) events.on_progress(FromProto(news.progress()));
  } else if (news.has_improvement() && news.improvement().cost() < best_cost) {
    best_cost = news.improvement().cost();
    if (events.on_improvement) events.on_improvement(FromProto(news.improvement()));
  }
}

}  // namespace

std::string_view StateName(JobSummary::State state) {
  constexpr std::string_view kNames[] = {"queued", "running", "done", "cancelled", "failed"};
  const std::size_t index = static_cast<std::size_t>(state) - 1;
  return index < std::size(kNames) ? kNames[index] : "unknown";
}

absl::StatusOr<JobSummary> JobClient::Submit(Problem problem, const Options& options,
                                             const std::string& idempotency_key) const {
  if (absl::Status status = Validate(options); !status.ok()) return status;
  if (!std::ranges::all_of(idempotency_key, absl::ascii_isprint)) {
    return absl::InvalidArgumentError("the idempotency key must be printable ASCII");
  }
  // An old server would store the job and answer later, so it is asked first. Every one that knows
  // rules can list its networks.
  if (const char* const feature = NewerFeatureOf(problem)) {
    const absl::Status status = Call(client_, retry_for_, &v1::NetworkService::Stub::ListNetworks,
                                     v1::ListNetworksRequest())
                                    .status();
    if (!status.ok()) return absl::IsUnimplemented(status) ? TooOldFor(feature) : status;
  }
  v1::SubmitJobRequest request;
  *request.mutable_problem() = ToProto(std::move(problem));
  *request.mutable_options() = ToProto(options);
  request.set_idempotency_key(idempotency_key.empty() ? RandomKey() : idempotency_key);
  if (request.ByteSizeLong() > std::numeric_limits<std::int32_t>::max()) {
    return absl::ResourceExhaustedError("the problem is over Protobuf's limit of 2 GiB");
  }
  const auto response = Call(client_, retry_for_, &Stub::SubmitJob, request);
  if (!response.ok()) return response.status();
  return SummaryOf(response->job());
}

absl::StatusOr<JobDetails> JobClient::Get(const std::string& id, bool with_outline) const {
  auto request = About<v1::GetJobRequest>(id);
  request.set_include_outline(with_outline);
  auto response = Call(client_, retry_for_, &Stub::GetJob, request);
  if (!response.ok()) return response.status();
  JobDetails details;
  details.summary = SummaryOf(response->job());
  if (response->has_solution()) details.solution = FromProto(response->solution());
  for (const v1::Progress& point : response->history()) details.history.push_back(FromProto(point));
  details.outline = FromProto(std::move(*response->mutable_outline()));
  if (!details.outline.rules.empty() && details.solution && IgnoresRules(*details.solution))
    return TooOldFor("rules");
  return details;
}

absl::StatusOr<JobPage> JobClient::List(const std::string& page_token, std::uint32_t page_size,
                                        std::optional<JobSummary::State> state) const {
  v1::ListJobsRequest request;
  request.set_page_token(page_token);
  request.set_page_size(page_size);
  if (state) request.set_state(static_cast<v1::JobState>(*state));
  const auto response = Call(client_, retry_for_, &Stub::ListJobs, request);
  if (!response.ok()) return response.status();
  if (!response->store_error().empty()) return absl::UnavailableError(response->store_error());
  JobPage page{{}, response->next_page_token()};
  for (const v1::Job& job : response->jobs()) page.jobs.push_back(SummaryOf(job));
  return page;
}

absl::StatusOr<Solution> JobClient::Watch(const std::string& id, const SolveEvents& events,
                                          const std::stop_token& leave) const {
  double best_cost = std::numeric_limits<double>::infinity();
  for (Patience patience(retry_for_); !leave.stop_requested();) {
    const std::shared_ptr<grpc::Channel> channel = client_.channel();
    Stub stub(channel);
    grpc::ClientContext context;
    client_.AddMetadata(context);
    const std::stop_callback on_leave(leave, [&context] { context.TryCancel(); });
    const auto stream = stub.WatchJob(&context, About<v1::WatchJobRequest>(id));
    std::optional<Solution> result;
    bool heard = false;
    for (v1::WatchJobResponse news; stream->Read(&news);) {
      if (!std::exchange(heard, true) && events.on_accepted) events.on_accepted(id);
      Hear(news, events, best_cost);
      if (news.has_result()) result = FromProto(news.result());
    }
    absl::Status status = FromGrpc(stream->Finish());
    if (result) return *std::move(result);
    if (leave.stop_requested()) break;
    if (status.ok()) return absl::UnknownError("the stream ended with no result");
    if (heard) patience = Patience(retry_for_);
    client_.LeaveIfDraining(channel, status);
    if (!MayPass(status) || !patience.Wait(*client_.channel(), leave)) return status;
    if (events.on_retry) events.on_retry(status);
  }
  return absl::CancelledError("stopped watching; the job goes on");
}

absl::StatusOr<JobSummary> JobClient::Cancel(const std::string& id) const {
  const auto response =
      Call(client_, retry_for_, &Stub::CancelJob, About<v1::CancelJobRequest>(id));
  if (!response.ok()) return response.status();
  return SummaryOf(response->job());
}

absl::Status JobClient::Delete(const std::string& id) const {
  return Call(client_, retry_for_, &Stub::DeleteJob, About<v1::DeleteJobRequest>(id)).status();
}

}  // namespace arctour
