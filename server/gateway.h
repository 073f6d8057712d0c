// A port that serves the gRPC services in another protocol. Only arctour-server links one, HTTP, so
// the command line's in-process server carries no dashboard.

#pragma once

#include <functional>
#include <memory>

#include "absl/status/statusor.h"
#include "server/address.h"
#include "server/admission.h"
#include "server/credentials.h"
#include "server/metrics.h"
#include "server/settings.h"

namespace grpc {
class Channel;
}

namespace arctour {

class Gateway {
 public:
  // All of which outlives the gateway.
  struct Backend {
    const Settings& settings;
    const Credentials& credentials;
    const Admission& admission;
    Metrics& metrics;
    std::shared_ptr<grpc::Channel> channel;  // In-process.
  };

  // Ends its calls before it returns.
  virtual ~Gateway() = default;
  virtual const Address& address() const = 0;
};

using OpenGateway = std::function<absl::StatusOr<std::unique_ptr<Gateway>>(Gateway::Backend)>;

}  // namespace arctour
