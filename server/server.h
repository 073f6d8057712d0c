// The whole service: its parts, their wiring, and the way up and down.
//
//   call → Router (credentials, upload, parsing) → handler → Admission → Pool → Job → Feed → call

#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "absl/status/status.h"
#include "core/solve.h"
#include "server/address.h"
#include "server/admission.h"
#include "server/credentials.h"
#include "server/gateway.h"
#include "server/jobs/recent_calls.h"
#include "server/log.h"
#include "server/memory_budget.h"
#include "server/metrics.h"
#include "server/pool.h"
#include "server/settings.h"
#include "server/ticker.h"

namespace grpc {
class Channel;
class Server;
class ServerCredentials;
}  // namespace grpc

namespace arctour {

class AdminPort;
class Jobs;
class Router;

class Server {
 public:
  explicit Server(const Settings& settings, SolveFunction solve = Solve);
  // Shuts down in a hurry, unless that is done.
  ~Server();

  // InvalidArgument for a bad setting or file, and Unavailable for a port that cannot be had.
  // Only with `open_http` is there an HTTP port.
  absl::Status Start(const OpenGateway& open_http = nullptr);

  // Drops readiness, waits out the drain delay, refuses new calls, gives running jobs the grace
  // period, then stops them and sends their best tours. `hurry` cuts both waits short.
  void Shutdown(const std::stop_token& hurry);

  // These three are for a server that has started.
  const Address& address() const { return address_; }
  const Address& admin_address() const;
  std::shared_ptr<grpc::Channel> InProcessChannel() const;

  bool ready() const { return ready_; }
  const Log& log() const { return log_; }
  const Pool& pool() const { return pool_; }
  Gauges gauges() const;

 private:
  absl::Status LoadCredentials();
  void ReloadCredentials();
  absl::Status OpenPorts();
  absl::Status OpenHttp(const OpenGateway& open);
  void LogStart() const;

  const Settings settings_;
  Log log_;
  Metrics metrics_;
  Credentials credentials_;
  std::string tls_trouble_, token_trouble_;  // Of the last reload, so that each is logged once.
  MemoryBudget budget_;
  RecentCalls calls_;
  Pool pool_;
  Admission admission_;
  std::unique_ptr<Jobs> jobs_;
  std::unique_ptr<Router> router_;
  std::shared_ptr<grpc::ServerCredentials> port_credentials_;
  std::unique_ptr<grpc::Server> grpc_;
  Address address_;
  std::atomic<bool> ready_ = false;
  std::unique_ptr<Gateway> http_;
  std::unique_ptr<AdminPort> admin_;
  std::optional<Ticker> reloader_;
};

}  // namespace arctour
