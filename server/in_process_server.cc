#include "server/in_process_server.h"

#include <algorithm>
#include <limits>

#include "server/server.h"

namespace arctour {
namespace {

// Validation refuses a job that asks for more.
constexpr std::uint32_t kMostWorkers = 1024;

Settings Unlimited(std::uint32_t workers) {
  Settings settings;
  settings.listen = settings.http_listen = settings.admin_listen = "";
  settings.log_level = LogLevel::kOff;
  settings.workers = std::clamp(workers, 1U, kMostWorkers);
  settings.memory_budget = Bytes{1} << 60;
  settings.max_request_bytes = std::numeric_limits<std::int32_t>::max();  // Protobuf's own limit.
  settings.max_nodes = std::numeric_limits<std::uint32_t>::max();
  settings.max_arcs = std::numeric_limits<std::uint64_t>::max();
  settings.max_time_limit = settings.transfer_timeout = Seconds(1e9);
  return settings;
}

}  // namespace

InProcessServer::InProcessServer(
    std::uint32_t workers, const std::map<std::string, std::shared_ptr<const Network>>& networks)
    : server_(std::make_unique<Server>(Unlimited(workers))) {
  for (const auto& [name, network] : networks) server_->networks().Put(name, network);
  server_->Start().IgnoreError();  // With no port and no file, nothing can fail.
}

InProcessServer::~InProcessServer() = default;

std::shared_ptr<grpc::Channel> InProcessServer::channel() const {
  return server_->InProcessChannel();
}

}  // namespace arctour
