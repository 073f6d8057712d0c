// A route as GeoJSON: its line, and a point for each stop.

#pragma once

#include <string>

#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour::formats {

// Needs coordinates and a tour.
std::string GeoJson(const Problem& problem, const Solution& solution);

}  // namespace arctour::formats
