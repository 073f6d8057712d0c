// What a solve gives back.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/model/node.h"
#include "core/model/options.h"
#include "core/model/problem.h"

namespace arctour {

// Where costs cannot be scaled to whole numbers exactly, a bound that is within this share of the
// cost is taken to be the cost, and the tour is optimal.
inline constexpr double kRoundingTolerance = 1e-9;

enum class Status { kOptimal, kFeasible, kInfeasible, kNoTourFound };

// The solver itself gives neither kDeadline nor kShutdown: a server does, knowing why it set the
// time limit or cancelled.
enum class StopReason {
  kNone,  // Still running.
  kProven,
  kTimeLimit,
  kDeadline,
  kIterationLimit,
  kStalled,
  kTargetCost,
  kTargetGap,
  kNoMove,
  kCancelled,
  kShutdown,
  kSettled,
};

// Why no tour exists.
struct Obstacle {
  std::string message;
  std::vector<Node> nodes;  // The nodes at fault.
};

// How a route runs along the streets of a network. Seconds, metres and degrees.
struct Trip {
  // The point of a street that stands for a place.
  struct Waypoint {
    double longitude = 0, latitude = 0;
    double distance = 0;  // From the place.
    std::string street{};
  };
  struct Leg {
    double duration = 0, distance = 0;
    std::uint32_t last_point = 0;  // Of `line`; the next leg begins there.
  };

  std::vector<Waypoint> waypoints;    // One for each place, in the problem's order.
  std::vector<Leg> legs;              // From each entry of the tour to the next.
  Coordinates line;                   // The whole route, with the streets' bends.
  double duration = 0, distance = 0;  // The sums over the legs.
  std::string attribution;            // Whom a map of it must credit, if anyone.
};

struct Solution {
  Status status = Status::kNoTourFound;
  std::vector<Node> tour;  // Each node or stop once, unless skipped; the arc back is implied.
  std::vector<Node> path;  // With stops, every node driven. In a result only.
  std::vector<double> leg_costs;  // From each entry of `tour` to the next. In a result only.
  double cost = 0;                // The sum of the caller's own costs.
  double lower_bound = 0;         // No tour costs less.
  Seconds elapsed{0};
  std::uint64_t iterations = 0;
  StopReason stop_reason = StopReason::kNone;
  // Present with kInfeasible. With kNoTourFound, it may name the stops that did not fit.
  std::optional<Obstacle> obstacle;

  bool with_rules = false;         // Whether the problem had rules. If so:
  std::vector<double> arrivals{};  // When service begins, for each entry of `tour`...
  std::vector<double> waits{};     // ...and how long one waits before that.
  double finish = 0;               // When the route is back, or has served its last stop.
  std::vector<Node> skipped{};

  std::optional<Trip> trip{};  // On a network with coordinates. In a result only.
};

// News of a running solve that carries no tour.
struct Progress {
  std::optional<double> cost;  // Of the best tour so far.
  double lower_bound = 0;
  Seconds elapsed{0};
  std::uint64_t iterations = 0;
};

}  // namespace arctour
