// Makes an HTTP request's gRPC call, over the in-process channel. That way both ports share every
// limit, queue, metric and error message, and a new RPC needs one line to be served as JSON.

#pragma once

#include <functional>
#include <memory>
#include <string>

#include "absl/status/status.h"
#include "server/http/exchange.h"

namespace grpc {
class Channel;
}

namespace arctour::http {

// Sends the encoded `request` to `path`, such as "/arctour.v1.SolverService/Solve", and gives each
// encoded response to `take`. The next is not asked for until `take` returns, so the service sees a
// slow peer as a slow reader. The call is cancelled if `take` returns false or the peer hangs up.
absl::Status Relay(const std::shared_ptr<grpc::Channel>& channel, const std::string& path,
                   std::string request, const Exchange& exchange,
                   const std::function<bool(const std::string&)>& take);

}  // namespace arctour::http
