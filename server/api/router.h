// What both ports share: the methods that the server has, and the parts that a call passes on its
// way to one. A service is a function that adds its methods: see solver_service.cc.

#pragma once

#include <google/protobuf/message.h>

#include <atomic>
#include <map>
#include <set>

#include "server/config/credentials.h"
#include "server/solves/admission.h"
#include "server/telemetry/metrics.h"

namespace arctour {

class Call;

// Must not block, but may answer later and from any thread. `memory` covers `request`.
template <typename Request>
using Handler = std::function<void(Call& call, Request& request, Reservation memory)>;

struct Method {
  std::string name;
  const google::protobuf::Message* prototype;  // Of its request.
  Handler<google::protobuf::Message> handler;
  std::function<absl::Status()> check_room{};  // May refuse a call before its request is received.
  bool takes_stream = false, gives_stream = false;
};

struct Router {
  // Before the server starts: serves the method that takes a `Request`.
  template <typename Request>
  void Add(Handler<Request> handler, std::function<absl::Status()> check_room = nullptr) {
    const auto untyped = [handler = std::move(handler)](Call& call, auto& request, auto memory) {
      handler(call, static_cast<Request&>(request), std::move(memory));
    };
    const google::protobuf::ServiceDescriptor& service = *Request::descriptor()->file()->service(0);
    const google::protobuf::MethodDescriptor* method = service.method(0);
    while (method->input_type() != Request::descriptor())
      method = service.method(method->index() + 1);
    const std::string service_name(service.full_name()), name(method->name());
    methods["/" + service_name + "/" + name] = {name,
                                                &Request::default_instance(),
                                                untyped,
                                                std::move(check_room),
                                                method->client_streaming(),
                                                method->server_streaming()};
    services.insert(service_name);
    metrics.AddMethod(name);
  }

  const Settings& settings;
  const Credentials& credentials;
  const Admission& admission;
  Metrics& metrics;
  std::map<std::string, Method> methods{};  // By gRPC's path: "/arctour.v1.SolverService/Solve".
  std::set<std::string> services{};
  std::atomic<std::size_t> open_calls = 0;
};

}  // namespace arctour
