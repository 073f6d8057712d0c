// gRPC's server reflection, v1 and v1alpha. gRPC's own implementation has no place to check a
// token, so this one goes through the router like any other service.

#pragma once

namespace arctour {

class Router;

// Describes the router's services, whenever they were added, and the health service.
void AddReflectionService(Router& router);

}  // namespace arctour
