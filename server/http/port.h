// The HTTP port: the API as JSON and Server-Sent Events, and the dashboard.
//
//   Listener → Exchange → CheckSite → route → credentials → JSON → Relay → the gRPC service

#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "server/gateway.h"

namespace arctour::http {

// Listens on `http_listen`.
absl::StatusOr<std::unique_ptr<Gateway>> OpenPort(Gateway::Backend backend);

}  // namespace arctour::http
