// What follows from a problem's places: how many nodes it has, its metric, and its map.

#pragma once

#include <cstdint>
#include <vector>

#include "core/model/problem.h"

namespace arctour {

// With places, `node_count` may have been left at 0.
inline std::uint32_t NodeCount(const Problem& problem) {
  return problem.places.empty() ? problem.node_count : problem.places.size();
}

// The nodes of `stops` and the ends, each once, in rising order. Empty if every node is a stop.
std::vector<Node> ListedStops(const Problem& problem);

// The metric that holds, which is never kAuto. The problem must have places.
inline Metric MetricOf(const Problem& problem) {
  if (problem.metric != Metric::kAuto) return problem.metric;
  const Place& first = problem.places.front();
  return first.x || first.y ? Metric::kEuclidean : Metric::kGreatCircle;
}

// Whether the metric takes latitude and longitude, and not x and y.
inline bool IsGeographic(Metric metric) {
  return metric == Metric::kGreatCircle || metric == Metric::kTsplibGeo;
}

inline bool HasCoordinates(const Problem& problem) {
  return !problem.coordinates.x.empty() || !problem.places.empty();
}

// Where to draw the nodes: at the problem's coordinates, or else at its places.
Coordinates CoordinatesOf(const Problem& problem);

// TSPLIB's formulas round, so the way from one stop to the next may be shorter via other places.
// Finding it takes a graph of all legs.
inline bool NeedsAllLegs(const Problem& problem) {
  return problem.stops && !problem.places.empty() && problem.metric >= Metric::kTsplibEuc;
}

}  // namespace arctour
