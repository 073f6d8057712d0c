#include "server/server.h"

#include <grpcpp/health_check_service_interface.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <thread>
#include <utility>

#include "absl/strings/str_cat.h"
#include "server/api/services.h"
#include "server/config/machine.h"
#include "server/rpc/grpc_port.h"
#include "server/telemetry/job_log.h"

namespace arctour {
namespace {

// On the way down: how long callers have to read their last tours, and then how long the last
// bytes have to leave the sockets.
constexpr Seconds kLastWords{2}, kFlush{0.25};

// A request must fit the part of the budget that it arrives in.
Settings Consistent(Settings settings) {
  settings.max_request_bytes = std::min(settings.max_request_bytes, UploadShare(settings));
  return settings;
}

void WaitUntil(const std::function<bool()>& done, Instant limit) {
  while (!done() && Now() < limit) std::this_thread::sleep_for(std::chrono::milliseconds(5));
}

}  // namespace

Server::Server(const Settings& settings, SolveFunction solve)
    : settings_(Consistent(SizedToMachine(settings))),
      pool_(settings_, std::move(solve),
            {.on_submit = [this](const auto& job) { calls_.Add(job); },
             .on_start = [this](const Job& job) { LogJobStart(log_, job); },
             .on_end =
                 [this](const Job& job, const JobState& last) {
                   calls_.NoteEnd(job, last);
                   metrics_.CountJob(job, last);
                   LogJobEnd(log_, job, last);
                 }}),
      jobs_(std::make_unique<Jobs>(settings_, log_, metrics_, admission_, calls_)),
      grpc_(std::make_unique<GrpcPort>(router_)) {
  AddSolverService(router_);
  AddJobService(router_, *jobs_);
  AddNetworkService(router_);
  AddReflectionService(router_);
}

Server::~Server() {
  std::stop_source hurry;
  hurry.request_stop();
  Shutdown(hurry.get_token());
}

absl::Status Server::Start() {
  absl::Status status = credentials_.Load();
  if (status.ok()) status = jobs_->Open();
  if (status.ok()) status = LoadNetworks();
  if (status.ok()) status = grpc_->Start();
  if (!status.ok()) return status;
  auto ports = http::Ports::Open(router_, [this] { return gauges(); });
  if (!ports.ok()) return ports.status();
  http_ = *std::move(ports);
  reloaders_.Repeat(settings_.reload_interval, [this] { ReloadCredentials(); });
  reloaders_.Repeat(settings_.reload_interval, [this] { network_files_.Reload(); });
  ready_ = true;
  LogStart();
  jobs_->Start();
  return absl::OkStatus();
}

void Server::Shutdown(const std::stop_token& hurry) {
  if (!ready_.exchange(false)) return;
  grpc_->server().GetHealthCheckService()->Shutdown();
  log_.Info("draining");
  WaitUntil([&] { return hurry.stop_requested(); }, After(settings_.drain_delay));

  // gRPC's own shutdown comes last, and after the connections are gone: a call that meets it gets
  // CANCELLED, which no retry policy takes for a reason to go elsewhere.
  const Instant grace_ends = After(settings_.grace_period);
  pool_.Close();
  jobs_->Close();
  const auto idle = [this] { return router_.open_calls == 0 && pool_.load().busy_workers == 0; };
  WaitUntil([&] { return hurry.stop_requested() || idle(); }, grace_ends);
  pool_.StopAll();
  WaitUntil(idle, After(kLastWords));
  if (!settings_.listen.empty()) std::this_thread::sleep_for(kFlush);
  http_.reset();
  grpc_.reset();
  WaitUntil(idle, Instant::max());
  log_.Info("stopped");
}

const Address& Server::address() const { return grpc_->address(); }

std::shared_ptr<grpc::Channel> Server::InProcessChannel() const {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return grpc_->server().InProcessChannel(arguments);
}

Gauges Server::gauges() const {
  return {ready_, pool_.load(), router_.open_calls, budget_.reserved()};
}

void Server::ReloadCredentials() {
  const auto report = [this](const char* what, const absl::StatusOr<bool>& changed,
                             std::string& last_trouble) {
    const std::string trouble(changed.status().message());
    if (std::exchange(last_trouble, trouble) != trouble && !changed.ok()) {
      log_.Warning(absl::StrCat("keeping the old ", what), {{"error", trouble}});
    }
    if (changed.value_or(false)) log_.Info(absl::StrCat("reloaded the ", what));
  };
  report("certificates", credentials_.LoadTls(), tls_trouble_);
  report("tokens", credentials_.LoadTokens(), token_trouble_);
}

void Server::LogStart() const {
  const std::optional<Address>&http = http_address(), &admin = http_->admin_address;
  const Address& widest = http && address().IsLoopback() ? *http : address();
  if (const char* warning = ExposureOf(widest, settings_)) log_.Warning(warning);
  log_.Info("listening", {{"grpc", address().ToString()},
                          {"http", http ? http->ToString() : ""},
                          {"admin", admin ? admin->ToString() : ""},
                          {"version", ARCTOUR_VERSION},
                          {"workers", settings_.workers},
                          {"memory_budget", settings_.memory_budget},
                          {"max_request_bytes", settings_.max_request_bytes}});
}

}  // namespace arctour
