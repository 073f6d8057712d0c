#include "core/model/places.h"

#include <algorithm>

namespace arctour {

std::vector<Node> ListedStops(const Problem& problem) {
  if (!problem.stops || problem.stops->all) return {};
  std::vector<Node> stops = problem.stops->nodes;
  if (problem.start) stops.push_back(*problem.start);
  if (problem.end) stops.push_back(*problem.end);
  std::ranges::sort(stops);
  stops.erase(std::unique(stops.begin(), stops.end()), stops.end());
  return stops;
}

Coordinates CoordinatesOf(const Problem& problem) {
  if (!problem.coordinates.x.empty() || problem.places.empty()) return problem.coordinates;
  Coordinates at;
  at.geographic = IsGeographic(MetricOf(problem));
  for (const Place& place : problem.places) {
    at.x.push_back((at.geographic ? place.longitude : place.x).value_or(0));
    at.y.push_back((at.geographic ? place.latitude : place.y).value_or(0));
  }
  return at;
}

}  // namespace arctour
