#include "client/cpp/client.h"

#include <google/protobuf/wrappers.pb.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/grpcpp.h>
#include <grpcpp/impl/codegen/proto_utils.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <condition_variable>
#include <fstream>
#include <limits>
#include <mutex>
#include <sstream>
#include <system_error>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "arctour/v1/networks.grpc.pb.h"
#include "client/cpp/old_server.h"
#include "client/cpp/retry.h"
#include "core/model/resumption.h"
#include "core/model/validate.h"
#include "proto/convert.h"

namespace arctour {
namespace {

using Instant = std::chrono::system_clock::time_point;  // gRPC's clock.

constexpr char kShuttingDown[] = "the server is shutting down";
constexpr Seconds kLongestPause{2};
// A job that breaks this often in a row with no better tour may be what breaks the servers.
constexpr int kMostFruitlessRuns = 10;

Instant After(Seconds wait) {
  return std::chrono::system_clock::now() +
         std::chrono::duration_cast<Instant::duration>(std::min(wait, Seconds(1e9)));
}

absl::Status ReadPem(const std::string& path, std::string& pem) {
  if (path.empty()) return absl::OkStatus();
  std::ifstream file(path);
  if (!file) {
    return absl::InvalidArgumentError(
        absl::StrCat(path, ": ", std::generic_category().message(errno)));
  }
  pem = (std::ostringstream() << file.rdbuf()).str();
  if (pem.find("-----BEGIN ") != std::string::npos) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(path, ": is no PEM file"));
}

// Whether a target names this machine, which to a proxy would be the proxy's own.
bool IsLocal(std::string_view target) {
  for (const std::string_view scheme : {"dns:///", "dns:", "ipv4:", "ipv6:"}) {
    if (target.starts_with(scheme)) target.remove_prefix(scheme.size());
  }
  const std::string host = absl::AsciiStrToLower(std::string(target.substr(0, target.find(':'))));
  const bool is_numeric = host.find_first_not_of("0123456789.") == std::string::npos;
  return host == "localhost" || host == "0.0.0.0" || (is_numeric && host.starts_with("127.")) ||
         target.starts_with("[::1]") || target.starts_with("[::]");
}

absl::StatusOr<std::shared_ptr<grpc::ChannelCredentials>> CredentialsOf(
    const ClientOptions& given) {
  if (!given.tls && given.tls_ca_file.empty() && given.tls_cert_file.empty() &&
      given.tls_key_file.empty() && given.tls_server_name.empty()) {
    return grpc::InsecureChannelCredentials();
  }
  if (given.tls_cert_file.empty() != given.tls_key_file.empty()) {
    return absl::InvalidArgumentError("a client certificate and its key must be given together");
  }
  grpc::SslCredentialsOptions tls;
  absl::Status status = ReadPem(given.tls_ca_file, tls.pem_root_certs);
  status.Update(ReadPem(given.tls_cert_file, tls.pem_cert_chain));
  status.Update(ReadPem(given.tls_key_file, tls.pem_private_key));
  if (!status.ok()) return status;
  return grpc::SslCredentials(tls);
}

// gRPC ends the process on a header that it cannot send.
absl::Status CheckHeaders(const ClientOptions& options) {
  for (const auto& [name, value] :
       {std::pair{"token", &options.token}, std::pair{"traceparent", &options.traceparent}}) {
    if (!std::ranges::all_of(*value, [](char c) { return absl::ascii_isprint(c); })) {
      return absl::InvalidArgumentError(absl::StrCat("the ", name, " must be printable ASCII"));
    }
  }
  return absl::OkStatus();
}

// A call with one request and any number of responses, driven by the calling thread.
template <typename Response>
class Exchange {
 public:
  explicit Exchange(grpc::ClientContext& context) : context_(context) {}
  ~Exchange() {
    queue_.Shutdown();
    while (Await()) continue;
  }

  // Takes the bytes out of `request`.
  void Send(const std::shared_ptr<grpc::Channel>& channel, const std::string& method,
            grpc::ByteBuffer& request) {
    call_ = grpc::TemplatedGenericStub<grpc::ByteBuffer, Response>(channel).PrepareCall(
        &context_, method, &queue_);
    call_->StartCall(this);
    if (!Await()) return;
    call_->WriteLast(request, grpc::WriteOptions(), this);
    request.Clear();
    Await();
  }

  bool Read(Response& response) {
    call_->Read(&response, this);
    return Await();
  }

  absl::Status Finish() {
    grpc::Status status;
    call_->Finish(&status, this);
    Await();
    return FromGrpc(status);
  }

 private:
  bool Await() {
    void* tag = nullptr;
    bool ok = false;
    return queue_.Next(&tag, &ok) && ok;
  }

  grpc::ClientContext& context_;
  grpc::CompletionQueue queue_;
  std::unique_ptr<grpc::ClientAsyncReaderWriter<grpc::ByteBuffer, Response>> call_;
};

absl::StatusOr<grpc::Slice> Encode(const v1::StreamRequest& request) {
  if (request.ByteSizeLong() > std::numeric_limits<std::int32_t>::max()) {
    return absl::ResourceExhaustedError("the problem is over Protobuf's limit of 2 GiB");
  }
  grpc::Slice slice(request.GetCachedSize());
  std::ignore = request.SerializeWithCachedSizesToArray(const_cast<std::uint8_t*>(slice.begin()));
  return slice;
}

absl::StatusOr<grpc::Slice> EncodeGraph(Problem problem) {
  v1::StreamRequest request;
  *request.mutable_problem() = ToProto(std::move(problem));
  return Encode(request);
}

// Protobuf merges messages that follow one another, so each run shares the graph's bytes and adds
// only its own warm start and options.
grpc::ByteBuffer RequestOf(grpc::Slice graph, const Resumption& resumption) {
  v1::StreamRequest rest;
  const std::vector<Node>& tour = resumption.initial_tour();
  rest.mutable_problem()->mutable_initial_tour()->Add(tour.begin(), tour.end());
  *rest.mutable_options() = ToProto(resumption.options());
  const grpc::Slice slices[] = {std::move(graph), grpc::Slice(rest.SerializeAsString())};
  return {slices, std::size(slices)};
}

// One call of Stream, and how it ended.
struct Attempt {
  absl::Status status;
  std::optional<Solution> result;
  bool ran = false, improved = false;  // Whether a worker took the job, and found a better tour.
  bool server_answered = false;        // As opposed to a proxy, or the connection breaking.
  std::optional<Seconds> pushback;
  bool awaits_rules = false;   // Whether the server has yet to show that it knows the problem's.
  bool ignores_rules = false;  // Whether it has shown that it does not.
};

bool WorthRetrying(const Attempt& attempt) {
  if (attempt.result) return attempt.result->stop_reason == StopReason::kShutdown;
  if (absl::IsUnavailable(attempt.status)) return true;
  return !attempt.server_answered && LooksCut(attempt.status);
}

void Hear(const v1::StreamResponse& response, Resumption& resumption, const SolveEvents& events,
          Attempt& attempt) {
  if (response.has_progress() && response.progress().queued()) {
    if (events.on_queued) events.on_queued(response.progress().jobs_ahead());
    return;
  }
  attempt.ran = true;
  if (attempt.awaits_rules && (response.has_improvement() || response.has_result())) {
    attempt.awaits_rules = false;
    attempt.ignores_rules =
        IgnoresRules(FromProto(response.has_result() ? response.result() : response.improvement()));
    if (attempt.ignores_rules) return;
  }
  if (response.has_progress()) {
    Progress progress = FromProto(response.progress());
    if (attempt.awaits_rules) progress = {{}, 0, progress.elapsed, progress.iterations};
    progress = resumption.Note(progress);
    if (events.on_progress) events.on_progress(progress);
  } else if (response.has_improvement() && resumption.Offer(FromProto(response.improvement()))) {
    attempt.improved = true;
    if (events.on_improvement) events.on_improvement(resumption.best());
  } else if (response.has_result()) {
    attempt.result = FromProto(response.result());
  }
}

Attempt CallStream(const Client& client, const std::shared_ptr<grpc::Channel>& channel,
                   grpc::ByteBuffer& request, Instant deadline, const std::stop_token& cancel,
                   Resumption& resumption, const SolveEvents& events, bool has_rules) {
  grpc::ClientContext context;
  client.AddMetadata(context);
  context.set_deadline(deadline);
  const std::stop_callback on_cancel(cancel, [&context] { context.TryCancel(); });
  Exchange<v1::StreamResponse> exchange(context);
  exchange.Send(channel, "/arctour.v1.SolverService/Stream", request);

  Attempt attempt;
  attempt.awaits_rules = has_rules;
  bool accepted = false;
  for (v1::StreamResponse response; exchange.Read(response);) {
    if (attempt.ignores_rules) continue;
    if (!std::exchange(accepted, true) && events.on_accepted) events.on_accepted(response.job_id());
    Hear(response, resumption, events, attempt);
    if (attempt.ignores_rules) context.TryCancel();
  }
  attempt.status = exchange.Finish();
  if (attempt.result) {
    attempt.status = absl::UnavailableError(kShuttingDown);
  } else if (attempt.status.ok()) {
    attempt.status = absl::UnknownError("the stream ended with no result");
  }
  const auto& trailers = context.GetServerTrailingMetadata();
  attempt.server_answered = trailers.contains("arctour-job-id");
  if (const auto found = trailers.find("grpc-retry-pushback-ms"); found != trailers.end()) {
    int milliseconds = 0;
    if (absl::SimpleAtoi({found->second.data(), found->second.size()}, &milliseconds)) {
      attempt.pushback = std::chrono::milliseconds(milliseconds);
    }
  }
  return attempt;
}

// Waits until `until`, and then for a connection, but no longer than `give_up`.
void Pause(grpc::Channel& channel, Instant until, Instant give_up, const std::stop_token& cancel) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait_until(lock, cancel, until, [] { return false; });
  // A channel reconnects only while somebody waits on it.
  while (!cancel.stop_requested() && After({}) < give_up) {
    const grpc_connectivity_state state = channel.GetState(/*try_to_connect=*/true);
    if (state == GRPC_CHANNEL_READY || state == GRPC_CHANNEL_SHUTDOWN) return;
    channel.WaitForStateChange(state, std::min(After(kFirstPause), give_up));
  }
}

}  // namespace

// Behind a balancer of connections, only a new one leads away from a server that is draining.
class Client::Connection {
 public:
  using Channel = std::shared_ptr<grpc::Channel>;

  explicit Connection(std::function<Channel()> open) : open_(std::move(open)), channel_(open_()) {}

  Channel channel() {
    const std::lock_guard lock(mutex_);
    return channel_;
  }

  // Does nothing if another call has already replaced `stale`.
  void Replace(const Channel& stale) {
    const std::lock_guard lock(mutex_);
    if (channel_ == stale) channel_ = open_();
  }

 private:
  const std::function<Channel()> open_;
  std::mutex mutex_;
  Channel channel_;
};

absl::StatusOr<Client> Client::Connect(const std::string& target, ClientOptions options) {
  if (absl::Status status = CheckHeaders(options); !status.ok()) return status;
  const auto credentials = CredentialsOf(options);
  if (!credentials.ok()) return credentials.status();
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  arguments.SetLoadBalancingPolicyName("round_robin");      // Over the pods of a headless service.
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);             // Ours can warm-start.
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);  // A new channel connects anew.
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 30'000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  if (IsLocal(target)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  if (!options.tls_server_name.empty()) arguments.SetSslTargetNameOverride(options.tls_server_name);
  Client client(nullptr, std::move(options));
  client.connection_ = std::make_shared<Connection>(
      [=] { return grpc::CreateCustomChannel(target, *credentials, arguments); });
  return client;
}

Client::Client(std::shared_ptr<grpc::Channel> channel, ClientOptions options)
    : connection_(std::make_shared<Connection>([channel = std::move(channel)] { return channel; })),
      options_(std::move(options)) {}

std::shared_ptr<grpc::Channel> Client::channel() const { return connection_->channel(); }

void Client::LeaveIfDraining(const std::shared_ptr<grpc::Channel>& used,
                             const absl::Status& status) const {
  if (status.message() == kShuttingDown) connection_->Replace(used);
}

absl::StatusOr<Solution> Client::Solve(Problem problem, const Options& options,
                                       // NOLINTNEXTLINE(*-value-param): tokens go by value.
                                       std::stop_token cancel, const SolveEvents& events) const {
  absl::Status status = CheckHeaders(options_);
  status.Update(Validate(options));  // A Duration cannot carry NaN for the server to refuse.
  if (!status.ok()) return status;
  const Instant deadline = options_.deadline ? After(*options_.deadline) : Instant::max();
  const char* const feature = NewerFeatureOf(problem);
  const bool has_rules = !problem.rules.empty();
  Resumption resumption(options, std::exchange(problem.initial_tour, {}));
  absl::StatusOr<grpc::Slice> graph = EncodeGraph(std::move(problem));
  if (!graph.ok()) return graph.status();

  const bool retries = options_.retry_for > Seconds(0);
  Instant give_up = After(options_.retry_for);
  Seconds pause = kFirstPause;
  for (int fruitless_runs = 0; !cancel.stop_requested();) {
    grpc::ByteBuffer request = RequestOf(*graph, resumption);
    if (!retries) *graph = grpc::Slice();
    const Connection::Channel used = channel();
    Attempt attempt =
        CallStream(*this, used, request, deadline, cancel, resumption, events, has_rules);
    if (attempt.ignores_rules) return TooOldFor("rules");
    // To an old server, places on a network or a warm start with skips are malformed.
    if (feature && absl::IsInvalidArgument(attempt.status) &&
        absl::IsUnimplemented(ListNetworks().status()))
      return TooOldFor(feature);
    const bool again = WorthRetrying(attempt);
    if (attempt.result && !again) return resumption.Complete(*std::move(attempt.result));
    if (attempt.result && resumption.Offer(*std::move(attempt.result)) && events.on_improvement) {
      events.on_improvement(resumption.best());
    }
    if (cancel.stop_requested()) break;
    if (absl::IsDeadlineExceeded(attempt.status) && resumption.has_tour()) {
      return resumption.GiveUp(StopReason::kDeadline);
    }
    if (!again) return attempt.status;
    LeaveIfDraining(used, attempt.status);

    if (attempt.ran) {
      give_up = After(options_.retry_for);
      pause = kFirstPause;
      fruitless_runs = attempt.improved ? 0 : fruitless_runs + 1;
    }
    const Instant next = After(attempt.pushback.value_or(Jittered(pause)));
    if (!retries || next >= std::min(give_up, deadline) || fruitless_runs >= kMostFruitlessRuns) {
      if (resumption.has_tour()) return resumption.GiveUp(StopReason::kShutdown);
      return absl::UnavailableError(attempt.status.message());
    }
    if (events.on_retry) events.on_retry(attempt.status);
    Pause(*channel(), next, std::min(give_up, deadline), cancel);
    pause = std::min(2 * pause, kLongestPause);
    resumption.NextRun();
  }
  return resumption.GiveUp(StopReason::kCancelled);
}

absl::Status Client::CheckHealth(Seconds timeout) const {
  // HealthCheckResponse is one number in field 1. Reading it as an Int32Value keeps health.proto
  // out of this library, and so from clashing with the caller's own copy.
  constexpr int kServing = 1;
  grpc::ClientContext context;
  context.set_deadline(After(timeout));
  Exchange<google::protobuf::Int32Value> exchange(context);
  const grpc::Slice nothing;
  grpc::ByteBuffer request(&nothing, 1);
  exchange.Send(channel(), "/grpc.health.v1.Health/Check", request);
  google::protobuf::Int32Value response;
  exchange.Read(response);
  if (const absl::Status status = exchange.Finish(); !status.ok()) {
    return absl::UnavailableError(status.message());
  }
  return response.value() == kServing ? absl::OkStatus() : absl::UnavailableError(kShuttingDown);
}

absl::StatusOr<std::vector<NetworkSummary>> Client::ListNetworks(Seconds timeout) const {
  if (absl::Status status = CheckHeaders(options_); !status.ok()) return status;
  grpc::ClientContext context;
  AddMetadata(context);
  context.set_deadline(After(timeout));
  v1::ListNetworksResponse response;
  const absl::Status status =
      FromGrpc(v1::NetworkService::Stub(channel()).ListNetworks(&context, {}, &response));
  if (!status.ok()) return absl::IsUnimplemented(status) ? TooOldFor("networks") : status;
  std::vector<NetworkSummary> networks;
  for (const v1::Network& network : response.networks()) {
    const v1::Network::Bounds& box = network.bounds();
    networks.push_back(
        {.name = network.name(),
         .profile = network.profile(),
         .cost_unit = network.profile().empty() ? ""
                      : network.shortest()      ? "metres"
                                                : "seconds",
         .node_count = network.node_count(),
         .arc_count = network.arc_count(),
         .bounds = network.has_bounds()
                       ? std::optional(std::array{box.west(), box.south(), box.east(), box.north()})
                       : std::nullopt,
         .attribution = network.attribution(),
         .bytes = network.size_bytes(),
         .loaded = Instant(std::chrono::seconds(network.load_time().seconds()))});
  }
  return networks;
}

void Client::AddMetadata(grpc::ClientContext& context) const {
  if (!CheckHeaders(options_).ok()) return;
  if (!options_.token.empty()) context.AddMetadata("authorization", "Bearer " + options_.token);
  if (!options_.traceparent.empty()) context.AddMetadata("traceparent", options_.traceparent);
}

}  // namespace arctour
