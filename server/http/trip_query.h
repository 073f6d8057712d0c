// The URL of OSRM's trip service: see docs/http.md.
//
//   /trip/v1/NAME/LON,LAT;LON,LAT;…?roundtrip=false&source=first

#pragma once

#include "absl/status/statusor.h"
#include "core/model/problem.h"
#include "server/solves/networks.h"

namespace arctour::http {

struct TripQuery {
  Problem problem;  // With its network.
  // A round trip whose last stop is fixed is an open route, and then a leg that is the same for
  // all.
  bool adds_way_back = false;
  std::string geometries, overview;  // As the options have them.
  bool has_waypoints = true, has_hints = true;
};

// `target` is the URL's path and query.
absl::StatusOr<TripQuery> ParseTripQuery(const std::string& target, const Networks& networks);

// InvalidArgument, which carries one of OSRM's codes, such as "InvalidQuery".
absl::Status OsrmError(const char* code, const std::string& message);
std::optional<std::string> OsrmCodeOf(const absl::Status& error);

}  // namespace arctour::http
