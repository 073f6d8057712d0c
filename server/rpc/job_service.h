// arctour.v1.JobService.

#pragma once

namespace arctour {

class Jobs;
class Router;

void AddJobService(Router& router, Jobs& jobs);

}  // namespace arctour
