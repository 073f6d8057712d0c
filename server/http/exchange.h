// One HTTP/1.1 request and its answer. The head is read first, so that a request can be refused
// before its body is received.

#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "server/admission.h"
#include "server/http/socket.h"
#include "server/memory_budget.h"
#include "server/settings.h"

namespace arctour::http {

// A request's body, and its place in the memory budget.
struct Body {
  std::string bytes;
  Reservation memory;
};

class Exchange {
 public:
  virtual ~Exchange() = default;

  virtual std::string method() const = 0;
  virtual std::string target() const = 0;
  // The first value, or an empty string.
  virtual std::string header(const char* name) const = 0;
  virtual const Socket& socket() const = 0;

  // Keeps to the limits on a request's size and on its time to arrive.
  virtual absl::StatusOr<Body> ReadBody(const Admission& admission) = 0;

  // For the answer, before it begins.
  virtual void SetHeader(const char* name, const std::string& value) = 0;
  virtual void Reply(int status, const char* content_type, std::string_view body) = 0;
  // Sends one Server-Sent Event; the first begins the answer. False if the peer is gone or stalled.
  virtual bool SendEvent(const char* name, std::string_view line) = 0;
  // Answers with an error as JSON; once events have been sent, as a last one. `http_status` is by
  // default the one that goes with the error's code.
  virtual void Fail(const absl::Status& error, int http_status = 0) = 0;
};

// Hands each request on a connection to `handle`, until either side closes it.
void ServeRequests(Socket& socket, const Settings& settings,
                   const std::function<void(Exchange&)>& handle);

}  // namespace arctour::http
