// The routes of the API. Each translates a request for a method's handler, and its answer back.

#pragma once

#include <span>

#include "server/api/response.h"
#include "server/api/router.h"
#include "server/http/body.h"
#include "server/http/form.h"

namespace arctour::http {

struct Request {
  const Admission& admission;
  const Settings& settings;
  std::string target;  // The path and the query, as they came.
  Fields fields;       // The path's {fields}, and the query's.
  std::string content_type;
  Body body{};
};

// Makes the answer's body. A route that has none sends each message as JSON.
using Writer = std::function<absl::StatusOr<std::string>(const Response&)>;

struct Refusal {
  int http_status;  // Or 0 for the one that goes with the error's code.
  std::string json;
};

struct Route {
  const char* verb;
  const char* path;  // A last segment * stands for any rest.
  const char* rpc;   // "Service/Method"; or a plain name, if `read` and its Writer do all the work.
  // Fills in the method's request. Null takes the JSON body and the fields as they are.
  absl::StatusOr<Writer> (*read)(Request&, google::protobuf::Message&) = nullptr;
  Refusal (*explain)(const absl::Status&) = nullptr;  // For errors in another form than ours.
  bool is_download = false;
};

std::span<const Route> Routes();

// The values of the route's {fields}, if `path` fits it.
std::optional<Fields> Match(const Route& route, const std::string& path);

// What a route with no `read` does.
absl::Status ReadPlainly(Request& request, google::protobuf::Message& message);

}  // namespace arctour::http
