// A route on a map, as a self-contained SVG image.

#pragma once

#include <string>

#include "core/formats/write.h"
#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour::formats {

// Needs coordinates and a tour. With stops, the problem's arcs are drawn as the streets.
std::string SvgMap(const Problem& problem, const Solution& solution, const StreetSource& streets);

}  // namespace arctour::formats
