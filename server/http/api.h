// The routes under /v1. Each stands for one RPC: see the table in api.cc.

#pragma once

#include <atomic>
#include <string>

#include "absl/status/statusor.h"
#include "server/gateway.h"
#include "server/http/exchange.h"

namespace arctour::http {

// Safe on any thread.
class Api {
 public:
  explicit Api(const Gateway::Backend& backend) : backend_(backend) {}

  void Serve(Exchange& exchange);

  // A request, and the route that it matches.
  struct Call;

 private:
  absl::StatusOr<std::string> EncodeRequest(Call& call) const;
  absl::Status Answer(const Call& call, std::string request);

  const Gateway::Backend& backend_;
  std::atomic<int> open_streams_ = 0;
};

}  // namespace arctour::http
