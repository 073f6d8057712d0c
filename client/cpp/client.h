// The C++ client of arctour-server. Link arctour::client.
//
//   absl::StatusOr<arctour::Client> client = arctour::Client::Connect("localhost:50051");
//   absl::StatusOr<arctour::Solution> solution = client->Solve(std::move(problem), options);
//
// Errors keep their gRPC codes: InvalidArgument for a malformed request, ResourceExhausted for one
// past a limit, Unauthenticated for a missing or wrong token, and Unavailable for a server that
// stayed busy or out of reach. A server that is too old to know a problem's rules or network gives
// Unimplemented, and none of its tours is passed on.

#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "core/model/options.h"
#include "core/model/problem.h"
#include "core/model/solution.h"

namespace grpc {
class Channel;
class ClientContext;
}  // namespace grpc

namespace arctour {

struct ClientOptions {
  std::string token;  // A bearer token, or empty.

  bool tls = false;             // Implied by any of the next four.
  std::string tls_ca_file;      // Whom to trust; empty for the system's roots.
  std::string tls_cert_file;    // For mutual TLS, together with...
  std::string tls_key_file;     // ...its key.
  std::string tls_server_name;  // The name on the server's certificate, if not the target's host.

  // How long to keep trying while the server is busy or out of reach. The count starts again
  // whenever a worker takes the job. Zero sends each request once, and keeps no copy of it.
  Seconds retry_for{10};
  // The gRPC deadline of a Solve, retries included. The server sends its best tour ahead of it.
  std::optional<Seconds> deadline;
  std::string traceparent;  // A W3C trace context for the server's logs, or empty.
};

// Hears of a solve as it runs, on the thread that called Solve. Any member may be empty.
struct SolveEvents {
  std::function<void(const std::string& job_id)> on_accepted;  // Again after each retry.
  std::function<void(std::uint32_t jobs_ahead)> on_queued;
  std::function<void(const Progress&)> on_progress;
  std::function<void(const Solution&)> on_improvement;  // Strictly cheaper than the last.
  std::function<void(const absl::Status& cause)> on_retry;
};

// A network that a server has loaded.
struct NetworkSummary {
  std::string name;       // For Problem::network_name.
  std::string profile;    // "car", "bicycle" or "foot". Empty for an arc list.
  std::string cost_unit;  // "seconds" or "metres". Empty for an arc list.
  std::uint64_t node_count = 0, arc_count = 0;
  std::optional<std::array<double, 4>> bounds;  // West, south, east and north, in degrees.
  std::string attribution;                      // Whom a map of it must credit, if anyone.
  std::uint64_t bytes = 0;
  std::chrono::system_clock::time_point loaded;
};

// Cheap to copy, and safe to share among threads.
class Client {
 public:
  // `target` is HOST:PORT or any other gRPC target. This reads the TLS files; the connection
  // itself is made by the first call.
  static absl::StatusOr<Client> Connect(const std::string& target, ClientOptions options = {});

  // Over a channel of the caller's, such as InProcessServer's. The TLS options are not used.
  explicit Client(std::shared_ptr<grpc::Channel> channel, ClientOptions options = {});

  // Solves `problem`; move it in, and its memory is freed once it is encoded.
  //
  // A call that breaks, or that the server ends because it is going away, is sent again with the
  // best tour so far as its warm start and the time that is left. If the retries run out with a
  // tour in hand, that tour is the answer, with StopReason::kShutdown.
  //
  // On `cancel`, the answer is the last improvement (kNoTourFound without one) with
  // StopReason::kCancelled. An improvement has no `path` and no `leg_costs`.
  absl::StatusOr<Solution> Solve(Problem problem, const Options& options,
                                 std::stop_token cancel = {}, const SolveEvents& events = {}) const;

  // OK if the server answers within `timeout` and takes new work; else Unavailable.
  absl::Status CheckHealth(Seconds timeout = Seconds(5)) const;

  // In the order of their names. It asks once, and waits no longer than `timeout`.
  absl::StatusOr<std::vector<NetworkSummary>> ListNetworks(Seconds timeout = Seconds(5)) const;

  // For calling other services of the same server.
  std::shared_ptr<grpc::Channel> channel() const;
  // Puts the token and the trace context on a call.
  void AddMetadata(grpc::ClientContext& context) const;
  // A call on `used` has failed. If its server is shutting down, channel() becomes a new one.
  void LeaveIfDraining(const std::shared_ptr<grpc::Channel>& used,
                       const absl::Status& status) const;

 private:
  class Connection;

  std::shared_ptr<Connection> connection_;  // Shared by copies.
  ClientOptions options_;
};

}  // namespace arctour
