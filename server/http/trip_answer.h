// OSRM's trip service as a Solve call: its answers and its errors, as OSRM writes them.

#pragma once

#include "server/http/routes.h"

namespace arctour::http {

// Fills in a SolveRequest that runs until settled.
absl::StatusOr<Writer> ReadTrip(Request& request, google::protobuf::Message& message);

Refusal ExplainAsOsrm(const absl::Status& error);

}  // namespace arctour::http
