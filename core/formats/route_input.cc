#include "core/formats/route_input.h"

#include <utility>
#include <vector>

#include "core/formats/problem/node_names.h"
#include "core/formats/read.h"
#include "core/formats/table/rule_cells.h"

namespace arctour {
namespace {

absl::Status SetEnds(const RouteInput& route, Problem& problem) {
  problem.open = problem.open || route.open;
  if (!route.start && !route.end) return absl::OkStatus();
  const formats::NodeNames names(problem);
  const auto set = [&](const std::optional<RouteInput::End>& end, std::optional<Node>& node) {
    if (!end) return absl::OkStatus();
    node = names.Find(end->name);
    if (node) return absl::OkStatus();
    return absl::InvalidArgumentError(end->origin + ": " + names.Explain(end->name));
  };
  absl::Status status = set(route.start, problem.start);
  status.Update(set(route.end, problem.end));
  return status;
}

}  // namespace

absl::Status ReadRoute(const RouteInput& route, const ReadOptions& options, ProblemFile& file) {
  Problem& problem = file.problem;
  problem.u_turn_cost = route.u_turn_cost.value_or(problem.u_turn_cost);
  problem.kerb = route.kerb.value_or(problem.kerb);
  absl::Status status = SetEnds(route, problem);
  if (route.all_stops) {
    problem.stops.emplace().all = true;
  } else if (status.ok() && route.stops) {
    status = ReadStops(*route.stops, file, options);
  }
  if (status.ok() && route.rules) status = ReadRules(*route.rules, file, options);
  if (status.ok()) formats::NoteTimeAssumptions(file);
  if (status.ok() && route.initial_tour) {
    absl::StatusOr<NodeFile> tour = ReadNodes(*route.initial_tour, problem, options);
    if (!tour.ok()) return tour.status();
    problem.initial_tour = std::move(tour->nodes);
    file.notes.insert(file.notes.end(), tour->notes.begin(), tour->notes.end());
  }
  if (!status.ok() || !route.coordinates) return status;
  absl::StatusOr<Coordinates> places = ReadCoordinates(*route.coordinates, problem, options);
  if (!places.ok()) return places.status();
  problem.coordinates = *std::move(places);
  return absl::OkStatus();
}

absl::Status ReadRoute(const RouteInput& route, const ReadOptions& options, Problem& problem,
                       std::vector<std::string>* notes) {
  ProblemFile file = {std::move(problem), {}, {}};
  absl::Status status = ReadRoute(route, options, file);
  problem = std::move(file.problem);
  if (notes) notes->insert(notes->end(), file.notes.begin(), file.notes.end());
  return status;
}

}  // namespace arctour
