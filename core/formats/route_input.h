// What a user gives beside a problem's file: the ends, the stops, rules, a warm start and
// coordinates.
// Nodes are named as that file names them.

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "core/formats/input.h"

namespace arctour {

struct RouteInput {
  struct End {
    std::string name;
    std::string origin;  // The flag or field that gave it, for messages.
  };

  std::optional<End> start, end;
  bool open = false;
  bool all_stops = false;  // Every node is a stop, and `stops` is not read.
  std::optional<Input> stops, initial_tour, coordinates;
  std::optional<Input> rules{};
  std::optional<double> u_turn_cost{};  // These two on a network.
  std::optional<Kerb> kerb{};
};

// Adds `route` to `file`, as far as the first fault. What `route` leaves out stays as it was. What
// was assumed is added to its notes.
absl::Status ReadRoute(const RouteInput& route, const ReadOptions& options, ProblemFile& file);

// The same for a problem alone, which cannot tell the rules what unit its costs are in.
absl::Status ReadRoute(const RouteInput& route, const ReadOptions& options, Problem& problem,
                       std::vector<std::string>* notes = nullptr);

}  // namespace arctour
