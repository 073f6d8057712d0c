// Takes every gRPC call but health, and leads it through the same steps to its handler:
//
//   credentials → room → receive → reserve memory → parse → handler
//
// A service is a function that adds its methods: see solver_service.cc.

#pragma once

#include <google/protobuf/message.h>
#include <grpcpp/generic/async_generic_service.h>

#include <condition_variable>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <thread>
#include <unordered_map>
#include <utility>

#include "absl/status/status.h"
#include "server/admission.h"
#include "server/credentials.h"
#include "server/memory_budget.h"
#include "server/metrics.h"
#include "server/rpc/call.h"
#include "server/settings.h"
#include "server/ticker.h"

namespace arctour {

class Router : public grpc::CallbackGenericService {
 public:
  // May refuse a call before its request is received.
  using RoomCheck = std::function<absl::Status()>;
  // Must not block, but may answer later and from any thread. `memory` covers `request`.
  template <typename Request>
  using Handler = std::function<void(Call& call, Request& request, Reservation memory)>;

  Router(const Settings& settings, const Credentials& credentials, const Admission& admission,
         Metrics& metrics);

  // Before the server starts. `service` is a full name, such as "arctour.v1.SolverService".
  template <typename Request>
  void Add(const std::string& service, const std::string& method, Handler<Request> handler,
           RoomCheck check_room = nullptr) {
    Add(service, Method{method, &Request::default_instance(), std::move(check_room),
                        [handler = std::move(handler)](
                            Call& call, google::protobuf::Message& request, Reservation memory) {
                          handler(call, static_cast<Request&>(request), std::move(memory));
                        }});
  }

  const std::set<std::string>& services() const { return services_; }
  std::size_t open_calls() const;

 private:
  struct Method {
    std::string name;
    const google::protobuf::Message* prototype;
    RoomCheck check_room;
    Handler<google::protobuf::Message> handler;
  };

  // A request that has arrived whole.
  struct Upload {
    std::shared_ptr<Call> call;
    const Method* method;
    grpc::ByteBuffer bytes;
    Reservation memory;
  };

  void Add(const std::string& service, Method method);
  grpc::ServerGenericBidiReactor* CreateReactor(
      grpc::GenericCallbackServerContext* context) override;
  absl::Status CheckCaller(const grpc::GenericCallbackServerContext& context) const;
  void Receive(Call& call, const Method& method, grpc::ByteBuffer& bytes);
  static void Deliver(Upload& upload);
  void DeliverLargeUploads(const std::stop_token& stop);
  void WatchTransfers();

  const Settings& settings_;
  const Credentials& credentials_;
  const Admission& admission_;
  Metrics& metrics_;
  std::map<std::string, Method> methods_;  // By path.
  std::set<std::string> services_;

  mutable std::mutex mutex_;
  std::unordered_map<const Call*, std::shared_ptr<Call>> calls_;
  std::deque<std::unique_ptr<Upload>> large_uploads_;
  std::condition_variable_any has_large_upload_;

  std::jthread parser_;
  Ticker watchdog_;
};

}  // namespace arctour
