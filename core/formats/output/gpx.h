// A route as GPX 1.1, for navigation devices: a numbered waypoint for each stop, and a track.

#pragma once

#include <string>

#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour::formats {

// Needs latitudes, longitudes and a tour.
std::string Gpx(const Problem& problem, const Solution& solution);

}  // namespace arctour::formats
