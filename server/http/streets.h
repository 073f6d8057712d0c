// The streets of a network within a box, as GeoJSON: see docs/http.md.

#pragma once

#include "server/http/routes.h"

namespace arctour::http {

// Takes the fields `network`, `bbox` and `limit`.
absl::StatusOr<Writer> ReadStreetsQuery(Request& request, google::protobuf::Message&);

}  // namespace arctour::http
