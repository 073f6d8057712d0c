// A line of longitudes and latitudes, in the forms that maps take.

#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/model/problem.h"

namespace arctour::http {

// A LineString, to about 0.1 m.
std::string ToGeoJson(const Coordinates& line);

// Google's encoded polyline, with so many decimal places. Nothing for a malformed one.
std::string ToPolyline(const Coordinates& line, int decimals);
std::optional<Coordinates> FromPolyline(std::string_view text, int decimals);

// Without the bends that a map of the whole line would not show, by Douglas and Peucker's method.
Coordinates Simplified(const Coordinates& line);

}  // namespace arctour::http
