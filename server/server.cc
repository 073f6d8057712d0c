#include "server/server.h"

#include <grpcpp/grpcpp.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <thread>
#include <utility>

#include "absl/strings/str_cat.h"
#include "server/admin_port.h"
#include "server/job_log.h"
#include "server/jobs/jobs.h"
#include "server/machine.h"
#include "server/rpc/job_service.h"
#include "server/rpc/reflection_service.h"
#include "server/rpc/router.h"
#include "server/rpc/solver_service.h"
#include "server/rpc/transport.h"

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

void WaitUntil(const std::function<bool()>& done, Seconds at_most) {
  const Instant limit = After(at_most);
  while (!done() && Now() < limit) std::this_thread::sleep_for(std::chrono::milliseconds(5));
}

}  // namespace

Server::Server(const Settings& settings, SolveFunction solve)
    : settings_(Consistent(SizedToMachine(settings))),
      log_(settings_.log_format, settings_.log_level),
      metrics_(settings_),
      credentials_(settings_),
      budget_(JobShare(settings_)),
      calls_(settings_),
      pool_(settings_, std::move(solve),
            {.on_start =
                 [this](const Job& job) {
                   calls_.NoteStart(job);
                   LogJobStart(log_, job);
                 },
             .on_end =
                 [this](const Job& job, const JobState& last) {
                   calls_.NoteEnd(job, last);
                   metrics_.CountJob(job, last);
                   LogJobEnd(log_, job, last);
                 }}),
      admission_(settings_, budget_, pool_),
      jobs_(std::make_unique<Jobs>(settings_, log_, admission_, pool_, calls_)),
      router_(std::make_unique<Router>(settings_, credentials_, admission_, metrics_)) {
  AddSolverService(*router_, admission_, pool_);
  AddJobService(*router_, *jobs_);
  AddReflectionService(*router_);
}

Server::~Server() {
  std::stop_source hurry;
  hurry.request_stop();
  Shutdown(hurry.get_token());
}

absl::Status Server::Start(const OpenGateway& open_http) {
  absl::Status status = LoadCredentials();
  if (status.ok()) status = jobs_->Open();
  if (status.ok()) status = OpenPorts();
  if (status.ok()) status = OpenHttp(open_http);
  if (!status.ok()) return status;
  if (credentials_.tls() || credentials_.needs_token()) {
    reloader_.emplace(settings_.reload_interval, [this] { ReloadCredentials(); });
  }
  ready_ = true;
  LogStart();
  jobs_->Start();
  return absl::OkStatus();
}

void Server::Shutdown(const std::stop_token& hurry) {
  if (!grpc_) return;
  ready_ = false;
  grpc_->GetHealthCheckService()->Shutdown();
  log_.Info("draining");
  WaitUntil([&] { return hurry.stop_requested(); }, settings_.drain_delay);

  // gRPC's own shutdown comes last, and after the connections are gone: a call that meets it gets
  // CANCELLED, which no retry policy takes for a reason to go elsewhere.
  pool_.Close();
  jobs_->Close();
  const auto idle = [this] { return router_->open_calls() == 0 && pool_.jobs().empty(); };
  WaitUntil([&] { return hurry.stop_requested() || idle(); }, settings_.grace_period);
  pool_.StopAll();
  WaitUntil(idle, kLastWords);
  if (!settings_.listen.empty()) std::this_thread::sleep_for(kFlush);
  http_.reset();
  grpc_server_cancel_all_calls(grpc_->c_server());
  grpc_->Shutdown(std::chrono::system_clock::now());
  WaitUntil(idle, Seconds::max());
  grpc_.reset();
  log_.Info("stopped");
}

const Address& Server::admin_address() const { return admin_->address(); }

std::shared_ptr<grpc::Channel> Server::InProcessChannel() const {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return grpc_->InProcessChannel(arguments);
}

Gauges Server::gauges() const {
  return {ready_, pool_.load(), router_->open_calls(), budget_.reserved()};
}

absl::Status Server::LoadCredentials() {
  absl::Status status = credentials_.LoadTls().status();
  status.Update(credentials_.LoadTokens().status());
  if (status.ok() && credentials_.needs_token() && credentials_.token_count() == 0) {
    return absl::InvalidArgumentError(
        absl::StrCat("--token-file ", settings_.token_file, ": holds no token"));
  }
  return status;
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

absl::Status Server::OpenPorts() {
  if (!settings_.admin_listen.empty()) {
    const absl::StatusOr<Address> address = Address::Parse(settings_.admin_listen);
    if (!address.ok()) return address.status();
    auto admin = AdminPort::Open(
        *address, [this] { return ready(); }, [this] { return metrics_.Scrape(gauges()); });
    if (!admin.ok()) return admin.status();
    admin_ = *std::move(admin);
  }

  grpc::EnableDefaultHealthCheckService(true);
  grpc::ServerBuilder builder;
  ConfigureTransport(settings_, builder);
  builder.RegisterCallbackGenericService(router_.get());
  if (!settings_.listen.empty()) {
    const absl::StatusOr<Address> address = Address::Parse(settings_.listen);
    if (!address.ok()) return address.status();
    address_ = *address;
    port_credentials_ = PortCredentials(credentials_);
    builder.AddListeningPort(address_.ToString(), port_credentials_, &address_.port);
  }
  grpc_ = builder.BuildAndStart();
  if (!grpc_) {
    return absl::UnavailableError(
        absl::StrCat("cannot listen on ", settings_.listen,
                     " (--listen): the port is in use, or the address is not this machine's"));
  }
  for (const std::string& service : router_->services()) {
    grpc_->GetHealthCheckService()->SetServingStatus(service, true);
  }
  return absl::OkStatus();
}

absl::Status Server::OpenHttp(const OpenGateway& open) {
  if (!open || settings_.http_listen.empty()) return absl::OkStatus();
  auto http = open({settings_, credentials_, admission_, metrics_, InProcessChannel()});
  if (!http.ok()) return http.status();
  http_ = *std::move(http);
  return absl::OkStatus();
}

void Server::LogStart() const {
  const Address& widest = http_ && address_.IsLoopback() ? http_->address() : address_;
  if (const char* warning = ExposureOf(widest, settings_)) log_.Warning(warning);
  log_.Info("listening", {{"grpc", address_.ToString()},
                          {"http", http_ ? http_->address().ToString() : ""},
                          {"admin", admin_ ? admin_->address().ToString() : ""},
                          {"version", ARCTOUR_VERSION},
                          {"workers", settings_.workers},
                          {"memory_budget", settings_.memory_budget},
                          {"max_request_bytes", settings_.max_request_bytes}});
}

}  // namespace arctour
