// The routes under /v1. Each stands for one RPC, and goes to the same handler: see the table in
// api.cc.

#pragma once

#include "server/api/router.h"
#include "server/http/exchange.h"

namespace arctour::http {

class Api {
 public:
  explicit Api(Router& router) : router_(router) {}

  awaitable<void> Serve(Exchange& exchange);
  // Waits for the work that other threads do for the coroutines, which may then be destroyed.
  void Join();

  // A request, and the route that it matches.
  struct Request;

 private:
  class HttpCall;

  awaitable<void> ServeRoute(Request& request);
  absl::Status Deliver(Request& request, Body body, HttpCall& call) const;
  awaitable<absl::Status> Answer(const Request& request, HttpCall& call);

  Router& router_;
  int open_streams_ = 0;
  // For large messages. Apart, so that no answer waits for a file to be read.
  Executor readers_{2}, writers_{2};
};

}  // namespace arctour::http
