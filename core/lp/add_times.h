// The hottest loop of the simplex method.

#pragma once

#include <span>

namespace arctour {

// Adds `times` × `from` to `to`, which does not overlap it.
void AddTimes(double times, std::span<const double> from, std::span<double> to);

}  // namespace arctour
