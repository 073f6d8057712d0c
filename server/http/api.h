// Takes a request by its route to the same handler as the gRPC port would, and sends the answer.

#pragma once

#include "server/http/exchange.h"
#include "server/http/routes.h"

namespace arctour::http {

class Api {
 public:
  explicit Api(Router& router);

  awaitable<void> Serve(Exchange& exchange);
  // Waits for the work that other threads do for the coroutines, which may then be destroyed.
  void Join();

 private:
  class HttpCall;

  awaitable<void> ServeRoute(Exchange& exchange, const Route& route, Fields fields);
  awaitable<absl::Status> Answer(Exchange& exchange, HttpCall& call);

  Router& router_;
  std::map<std::string, Method> methods_;  // By a route's `rpc`.
  int open_streams_ = 0;
  // For large messages. Apart, so that no answer waits for a file to be read.
  Executor readers_{2}, writers_{2};
};

}  // namespace arctour::http
