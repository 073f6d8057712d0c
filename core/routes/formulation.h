// A caller's problem, put as the search for a closed tour.
//
// A *route* is what the caller sees: their nodes or stops, from the start. A *tour* is what the
// monitor holds: a cycle in the formulation's own numbering, from anywhere.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "core/model/options.h"
#include "core/model/solution.h"
#include "core/monitor/monitor.h"

namespace arctour {

class Formulation {
 public:
  virtual ~Formulation() = default;

  // Searches until the monitor stops it or no move is left, and returns the obstacle if no route
  // exists. A warm start that is not empty is offered first, or refused as InvalidArgument.
  virtual absl::StatusOr<std::optional<Obstacle>> Search(std::span<const Node> warm_start,
                                                         const Options& options,
                                                         Monitor& monitor) = 0;

  virtual std::vector<Node> RouteOf(std::span<const Node> tour) const = 0;
  // What a route costs, which may be less than its tour was offered for.
  virtual Cost UnitsOf(std::span<const Node> /*route*/, Cost offered) { return offered; }
  struct CostedRoute {
    std::vector<Node> route;
    Cost units;
  };
  // A route that costs no more and makes more sense to a driver, if there can be one.
  virtual std::optional<CostedRoute> AsDriven(std::span<const Node> /*route*/) {
    return std::nullopt;
  }
  // In the caller's own costs.
  virtual std::vector<double> LegCosts(std::span<const Node> route) = 0;
  // What the route pays for the stops that it leaves out, likewise.
  virtual std::vector<double> SkipCosts(std::span<const Node> /*route*/) { return {}; }
  // Adds what the rules make of a solution's tour, or if it has none, what kept the search from
  // one.
  virtual void AddSchedule(Solution& /*solution*/) {}
  // Adds the `path` or the `trip` of a solution's tour, if there is more to it than the tour.
  virtual void AddWay(Solution& /*solution*/) {}
};

}  // namespace arctour
