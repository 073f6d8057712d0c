#include "client/cli/summary.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_format.h"
#include "client/cli/progress_display.h"
#include "core/formats/output/itinerary.h"
#include "core/formats/problem/node_names.h"
#include "core/formats/text/text.h"
#include "core/formats/write.h"

namespace arctour::cli {
namespace {

using formats::Concat;
using formats::ItineraryRow;
using formats::LengthText;
using formats::SpanText;

// A place further than this from its street may be a wrong address. In metres.
constexpr double kNotableSnap = 100;

std::string Words(std::string_view name) {
  std::string words(name);
  std::ranges::replace(words, '_', ' ');
  return words;
}

std::string List(const Problem& problem, const std::vector<Node>& nodes, const char* between) {
  std::string text;
  for (const Node node : nodes) {
    if (!text.empty()) text += between;
    text += formats::Printable(formats::BareName(problem, node));
  }
  return text;
}

// Leaves out the columns that have only a heading. All but the last are set flush right.
std::string Aligned(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows[0].size() - 1);
  for (std::size_t column = 0; column < widths.size(); ++column) {
    for (std::size_t i = 1; i < rows.size(); ++i)
      widths[column] = std::max(widths[column], rows[i][column].size());
    if (widths[column] > 0) widths[column] = std::max(widths[column], rows[0][column].size());
  }
  std::string text;
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t column = 0; column < widths.size(); ++column) {
      if (widths[column] > 0)
        text += absl::StrFormat("%*s  ", static_cast<int>(widths[column]), row[column]);
    }
    text += row.back() + "\n";
  }
  return text;
}

// Each row has the leg that leads to its stop, and a closed route ends with a row for its return.
std::string Itinerary(const Problem& problem, const Solution& solution) {
  std::vector<ItineraryRow> stops = formats::ItineraryOf(problem, solution);
  stops.resize(solution.tour.size());
  const bool timed = std::ranges::any_of(
      problem.rules, [](const Rule& rule) { return rule.earliest || rule.latest || rule.service; });
  if (!IsOpen(problem)) {
    ItineraryRow back = {.node = stops[0].node};
    if (stops[0].arrival) back.arrival = solution.finish;
    if (const std::optional<double> slack = std::exchange(stops[0].slack, std::nullopt))
      back.slack = std::max(*stops[0].arrival + *slack - solution.finish, 0.0);
    stops.push_back(back);
  }
  const auto time = [&](std::optional<double> value) {
    return value && timed ? formats::TimeText(problem, *value) : "";
  };
  const auto span = [&](std::optional<double> value) {
    return value && problem.clock_times ? SpanText(*value) : time(value);
  };
  std::vector<std::vector<std::string>> rows = {
      {"#", "leg cost", "travel", "distance", "waiting", "arrival", "slack", "stop"}};
  const bool on_map = solution.trip && !solution.trip->attribution.empty();
  ItineraryRow before;
  for (const ItineraryRow& stop : stops) {
    std::string name = List(problem, {stop.node}, "");
    if (stop.waypoint && name.find(stop.waypoint->street) == std::string::npos)
      name += Concat(" (", formats::Printable(stop.waypoint->street), ")");
    if (stop.waypoint && stop.waypoint->distance > kNotableSnap)
      name += Concat(", ", LengthText(stop.waypoint->distance), " from the street");
    rows.push_back({stop.position ? Concat(*stop.position) : "back",
                    before.leg_cost && !on_map ? FormatCost(*before.leg_cost) : "",
                    before.leg && on_map ? SpanText(before.leg->duration) : "",
                    before.leg ? LengthText(before.leg->distance) : "",
                    stop.waiting > 0 ? span(stop.waiting) : "", time(stop.arrival),
                    span(stop.slack), name});
    before = stop;
  }
  return Aligned(rows) + "\n";
}

}  // namespace

// The figures come last, where a long tour does not push them off the screen.
std::string SummaryOf(const Problem& problem, const Solution& solution, bool with_stops) {
  std::string text;
  const auto row = [&](const char* name, const std::string& value) {
    text += absl::StrFormat("%-13s%s\n", name, value);
  };
  if (with_stops && !solution.tour.empty()) {
    if (!solution.path.empty()) row("path", List(problem, solution.path, " -> "));
    if (solution.with_rules || solution.trip) {
      text += Itinerary(problem, solution);
    } else {
      row("tour", List(problem, solution.tour, " -> "));
    }
  }
  if (!solution.skipped.empty()) row("skipped", List(problem, solution.skipped, ", "));
  if (const std::optional<Trip>& trip = solution.trip; trip && !trip->waypoints.empty()) {
    // Only a map's times are known to be seconds.
    row("travel", (trip->attribution.empty() ? "" : SpanText(trip->duration) + ", ") +
                      LengthText(trip->distance));
    const auto furthest = std::ranges::max_element(trip->waypoints, {}, &Trip::Waypoint::distance);
    if (furthest->distance >= 1) {
      row("off street",
          Concat("at most ", LengthText(furthest->distance), ", for ",
                 List(problem, {static_cast<Node>(furthest - trip->waypoints.begin())}, "")));
    }
    if (!trip->attribution.empty()) row("map", formats::Printable(trip->attribution));
  }
  row("status", Words(StatusName(solution.status)));
  if (!solution.tour.empty()) {
    row("cost", FormatCost(solution.cost));
    row("lower bound", Concat(FormatCost(solution.lower_bound), " (gap ",
                              FormatGap(solution.cost, solution.lower_bound), ")"));
  }
  row("stopped", absl::StrFormat("%s, after %.3f s and %d iterations",
                                 solution.stop_reason == StopReason::kNone
                                     ? "not yet"
                                     : Words(StopReasonName(solution.stop_reason)),
                                 solution.elapsed.count(), solution.iterations));
  return text;
}

}  // namespace arctour::cli
