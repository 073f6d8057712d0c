// What a solution says of each stop, gathered for every writer alike, and put into words.

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour::formats {

struct ItineraryRow {
  Node node = 0;
  std::optional<std::size_t> position{};  // From 1. None for a stop that is skipped.
  std::optional<double> leg_cost{};       // Of the leg that leaves it, and so is `leg`.
  const Trip::Leg* leg = nullptr;
  const Trip::Waypoint* waypoint = nullptr;
  // When service begins, the wait before that, and how much later it could begin.
  std::optional<double> arrival{}, waiting{}, slack{};
};

// The tour's stops in order, and then the skipped ones. The rows point into `solution`.
std::vector<ItineraryRow> ItineraryOf(const Problem& problem, const Solution& solution);

// "08:30:00", to the nearest second. The hours run on past 24.
std::string ClockText(double seconds);
// A time of the problem's: as above if it has clock times, and otherwise a number.
std::string TimeText(const Problem& problem, double time);
// "45 s", "12 min" or "1 h 05 min".
std::string SpanText(double seconds);
// "850 m" or "9.3 km".
std::string LengthText(double metres);

}  // namespace arctour::formats
