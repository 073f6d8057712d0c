// The two HTTP ports. One thread serves all of their connections, each as a coroutine.
//
//   --http-listen   the API as JSON and Server-Sent Events, and the dashboard
//   --admin-listen  /healthz, /readyz and /metrics, in plaintext: a kubelet has no certificate

#pragma once

#include "server/api/router.h"
#include "server/config/address.h"

namespace arctour::http {

struct Ports {
  // Listens on those that are not off. Unavailable for a port that is in use.
  static absl::StatusOr<std::unique_ptr<Ports>> Open(Router& router,
                                                     std::function<Gauges()> gauges);
  // Closes every connection, and cancels its call.
  virtual ~Ports() = default;

  // With the port that was taken. Absent for one that is off.
  std::optional<Address> api_address, admin_address;
};

}  // namespace arctour::http
