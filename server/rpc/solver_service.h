// arctour.v1.SolverService: Solve and Stream.

#pragma once

#include <string>

#include "arctour/v1/solver.pb.h"
#include "server/admission.h"
#include "server/job.h"
#include "server/pool.h"

namespace arctour {

class Router;

void AddSolverService(Router& router, const Admission& admission, Pool& pool);

// Any event but a failure, as Stream sends it.
v1::StreamResponse ToProto(const std::string& job_id, const JobEvent& event);

}  // namespace arctour
