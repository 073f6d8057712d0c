// The gRPC port. It takes every call but health, and leads it through the same steps:
//
//   credentials → room → receive → reserve memory → parse → handler
//
// To gRPC every call is a two-way stream of bytes, which looks the same on the wire. That way a
// call is seen as soon as its headers arrive, and can be refused before its request is even
// received.

#pragma once

#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/server.h>

#include <set>

#include "server/api/router.h"
#include "server/config/address.h"

namespace arctour {

class GrpcPort : private grpc::CallbackGenericService {
 public:
  explicit GrpcPort(Router& router);
  // Cancels the calls that remain.
  ~GrpcPort() override;

  // Listens on --listen, unless that is empty.
  absl::Status Start();
  // With the port that was taken.
  const Address& address() const { return address_; }
  grpc::Server& server() const { return *server_; }

 private:
  class GrpcCall;

  grpc::ServerGenericBidiReactor* CreateReactor(
      grpc::GenericCallbackServerContext* context) override;
  void WatchTransfers();

  Router& router_;
  const Settings& settings_ = router_.settings;
  std::mutex mutex_;
  std::set<std::shared_ptr<GrpcCall>> calls_;
  Executor parser_{1}, watchdog_{1};
  Address address_;
  std::shared_ptr<grpc::ServerCredentials> port_credentials_;
  std::unique_ptr<grpc::Server> server_;
};

}  // namespace arctour
