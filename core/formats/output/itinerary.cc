#include "core/formats/output/itinerary.h"

#include <algorithm>
#include <cmath>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_format.h"

namespace arctour::formats {

std::vector<ItineraryRow> ItineraryOf(const Problem& problem, const Solution& solution) {
  absl::flat_hash_map<Node, double> latest;
  for (const Rule& rule : problem.rules) {
    if (rule.latest && std::isfinite(*rule.latest)) latest.emplace(rule.node, *rule.latest);
  }
  const std::optional<Trip>& trip = solution.trip;
  std::vector<ItineraryRow> rows;
  rows.reserve(solution.tour.size() + solution.skipped.size());
  for (std::size_t i = 0; i < solution.tour.size(); ++i) {
    ItineraryRow& row = rows.emplace_back(ItineraryRow{solution.tour[i], i + 1});
    if (i < solution.leg_costs.size()) row.leg_cost = solution.leg_costs[i];
    if (trip && i < trip->legs.size()) row.leg = &trip->legs[i];
    if (i < solution.waits.size()) row.waiting = solution.waits[i];
    if (i >= solution.arrivals.size()) continue;
    row.arrival = solution.arrivals[i];
    if (const auto limit = latest.find(row.node); limit != latest.end())
      row.slack = std::max(limit->second - *row.arrival, 0.0);
  }
  for (const Node node : solution.skipped) rows.push_back({node});
  for (ItineraryRow& row : rows) {
    if (trip && row.node < trip->waypoints.size()) row.waypoint = &trip->waypoints[row.node];
  }
  return rows;
}

std::string ClockText(double seconds) {
  seconds = std::round(seconds);
  return absl::StrFormat("%02.0f:%02.0f:%02.0f", std::floor(seconds / 3600),
                         std::fmod(std::floor(seconds / 60), 60), std::fmod(seconds, 60));
}

std::string TimeText(const Problem& problem, double time) {
  // Twelve digits leave out what binary fractions add to a difference.
  return problem.clock_times ? ClockText(time) : absl::StrFormat("%.12g", time);
}

std::string SpanText(double seconds) {
  if (std::round(seconds) < 60) return absl::StrFormat("%.0f s", seconds);
  const double minutes = std::round(seconds / 60);
  if (minutes < 60) return absl::StrFormat("%.0f min", minutes);
  return absl::StrFormat("%.0f h %02.0f min", std::floor(minutes / 60), std::fmod(minutes, 60));
}

std::string LengthText(double metres) {
  return std::round(metres) < 1000 ? absl::StrFormat("%.0f m", metres)
                                   : absl::StrFormat("%.1f km", metres / 1000);
}

}  // namespace arctour::formats
