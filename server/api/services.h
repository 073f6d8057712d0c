// The handlers of each service.

#pragma once

#include "server/api/call.h"
#include "server/jobs/jobs.h"

namespace arctour {

void AddSolverService(Router& router);
void AddJobService(Router& router, Jobs& jobs);
void AddNetworkService(Router& router);
// gRPC's server reflection, v1 and v1alpha, of the router's services and the health service. gRPC's
// own implementation has no place to check a token.
void AddReflectionService(Router& router);

// Any event but a failure, as Stream sends it. In either encoding, a WatchJobResponse is the same.
v1::StreamResponse ToProto(const std::string& job_id, const JobEvent& event);

}  // namespace arctour
