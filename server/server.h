// The whole service: its parts, their wiring, and the way up and down.
//
//   port (credentials, upload, parsing) → Call → handler → Admission → Pool → Job → Feed → Call

#pragma once

#include <stop_token>

#include "server/api/router.h"
#include "server/http/ports.h"
#include "server/networks/network_files.h"
#include "server/solves/recent_calls.h"
#include "server/telemetry/log.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace arctour {

class GrpcPort;
class Jobs;

class Server {
 public:
  explicit Server(const Settings& settings, SolveFunction solve = Solve);
  // Shuts down in a hurry, unless that is done.
  ~Server();

  // The part of Start that may take minutes, for a caller who wants it done first. It opens nothing
  // else, so the process may simply end meanwhile.
  absl::Status LoadNetworks() { return network_files_.Load(); }
  // InvalidArgument for a bad setting or file, and Unavailable for a port that is in use.
  absl::Status Start();

  // Drops readiness, waits out the drain delay, refuses new calls, gives running jobs the grace
  // period, then stops them and sends their best tours. `hurry` cuts both waits short.
  void Shutdown(const std::stop_token& hurry);

  // These three are for a server that has started.
  const Address& address() const;
  const std::optional<Address>& http_address() const { return http_->api_address; }
  std::shared_ptr<grpc::Channel> InProcessChannel() const;

  const Log& log() const { return log_; }
  Networks& networks() { return networks_; }
  const Pool& pool() const { return pool_; }
  Gauges gauges() const;

 private:
  void ReloadCredentials();
  void LogStart() const;

  const Settings settings_;
  Log log_{settings_.log_format, settings_.log_level};
  Metrics metrics_{settings_};
  Credentials credentials_{settings_};
  std::string tls_trouble_, token_trouble_;  // Of the last reload, so that each is logged once.
  std::atomic<bool> ready_ = false;
  MemoryBudget budget_{JobShare(settings_)};
  Networks networks_;
  NetworkFiles network_files_{settings_, log_, metrics_, budget_, networks_};
  RecentCalls calls_{settings_};
  Pool pool_;
  Admission admission_{settings_, budget_, networks_, pool_};
  Router router_{settings_, credentials_, admission_, metrics_};
  std::unique_ptr<Jobs> jobs_;
  std::unique_ptr<GrpcPort> grpc_;
  std::unique_ptr<http::Ports> http_;
  Executor reloaders_{2};  // So that preparing a map does not hold up new tokens.
};

}  // namespace arctour
