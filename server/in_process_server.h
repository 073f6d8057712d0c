// The service inside the caller's own process: no port, no log, and no limit on size or time.
// Link arctour::server.
//
//   arctour::InProcessServer server(options.threads);
//   arctour::ClientOptions once;
//   once.retry_for = arctour::Seconds(0);  // Keeps no copy of the request.
//   arctour::Client client(server.channel(), once);

#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>

namespace grpc {
class Channel;
}  // namespace grpc

namespace arctour {

class Network;
class Server;

class InProcessServer {
 public:
  // `workers` is the most threads that its jobs use at once. A problem's `network_name` picks one
  // of `networks`.
  explicit InProcessServer(
      std::uint32_t workers = 1,
      const std::map<std::string, std::shared_ptr<const Network>>& networks = {});
  // Cancels what still runs.
  ~InProcessServer();

  std::shared_ptr<grpc::Channel> channel() const;

 private:
  std::unique_ptr<Server> server_;
};

}  // namespace arctour
