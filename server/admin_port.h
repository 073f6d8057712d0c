// /healthz, /readyz and /metrics, always in plaintext: a kubelet has no client certificate.

#pragma once

#include <functional>
#include <memory>
#include <string>
#include <thread>

#include "absl/status/statusor.h"
#include "server/address.h"

namespace httplib {
class Server;
}  // namespace httplib

namespace arctour {

class AdminPort {
 public:
  static absl::StatusOr<std::unique_ptr<AdminPort>> Open(Address address,
                                                         std::function<bool()> is_ready,
                                                         std::function<std::string()> scrape);
  ~AdminPort();

  // With the port that was taken.
  const Address& address() const { return address_; }

 private:
  AdminPort(std::unique_ptr<httplib::Server> http, Address address);

  std::unique_ptr<httplib::Server> http_;
  Address address_;
  std::jthread thread_;
};

}  // namespace arctour
