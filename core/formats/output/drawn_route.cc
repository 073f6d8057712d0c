#include "core/formats/output/drawn_route.h"

#include <vector>

#include "core/model/places.h"

namespace arctour::formats {

Coordinates PositionsOf(const Problem& problem, const Solution& solution) {
  Coordinates at = CoordinatesOf(problem);
  if (!IsOnNetwork(problem) || !problem.coordinates.x.empty()) return at;
  at.x.resize(problem.places.size());
  at.y.resize(problem.places.size());
  at.geographic = true;
  for (Node node = 0; node < problem.places.size(); ++node) {
    const Place& place = problem.places[node];
    const bool is_found = solution.trip && node < solution.trip->waypoints.size();
    if (!place.latitude && !is_found) return {};
    at.x[node] =
        place.latitude ? place.longitude.value_or(0) : solution.trip->waypoints[node].longitude;
    at.y[node] = place.latitude ? *place.latitude : solution.trip->waypoints[node].latitude;
  }
  return at;
}

Coordinates DrawnRoute(const Problem& problem, const Solution& solution, const Coordinates& at) {
  Coordinates line = solution.trip ? solution.trip->line : Coordinates{{}, {}, at.geographic};
  const auto add = [&line](double x, double y) {
    line.x.push_back(x);
    line.y.push_back(y);
  };
  if (line.x.empty()) {
    for (const Node node : solution.path.empty() ? solution.tour : solution.path)
      add(at.x[node], at.y[node]);
    if (solution.path.empty() && !IsOpen(problem)) add(line.x[0], line.y[0]);
  }
  if (line.x.size() == 1) add(line.x[0], line.y[0]);
  return line;
}

}  // namespace arctour::formats
