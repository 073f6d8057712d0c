#include "core/formats/write.h"

#include <cmath>

#include "core/formats/output/drawn_route.h"
#include "core/formats/output/geojson.h"
#include "core/formats/output/gpx.h"
#include "core/formats/output/json_text.h"
#include "core/formats/output/route_table.h"
#include "core/formats/output/svg_map.h"
#include "core/formats/problem/node_names.h"

namespace arctour {
namespace {

using formats::Append;
using formats::AppendJsonArray;
using formats::AppendJsonNode;
using formats::AppendJsonNumber;
using formats::AppendJsonString;
using formats::Concat;

std::string TsplibTour(const Problem& problem, const Solution& solution) {
  std::string out = Concat("NAME : arctour\nCOMMENT : Length = ", solution.cost,
                           "\nTYPE : TOUR\nDIMENSION : ", solution.tour.size(), "\nTOUR_SECTION\n");
  for (const Node node : solution.tour) {
    out += formats::Printable(formats::BareName(problem, node));
    out += '\n';
  }
  return out + "-1\nEOF\n";
}

// As more members of an object.
void AppendTrip(std::string& out, const Problem& problem, const Trip& trip) {
  out += Concat(R"(,"duration":)", trip.duration, R"(,"distance":)", trip.distance);
  out += R"(,"leg_durations":)";
  AppendJsonArray(out, trip.legs, [&](const Trip::Leg& leg) { Append(out, leg.duration); });
  out += R"(,"leg_distances":)";
  AppendJsonArray(out, trip.legs, [&](const Trip::Leg& leg) { Append(out, leg.distance); });
  out += R"(,"waypoints":)";
  AppendJsonArray(out, trip.waypoints, [&](const Trip::Waypoint& waypoint) {
    out += R"({"node":)";
    AppendJsonNode(out, problem, &waypoint - trip.waypoints.data());
    out += Concat(R"(,"location":[)", waypoint.longitude, ",", waypoint.latitude,
                  R"(],"snap_distance":)", waypoint.distance, R"(,"street":)");
    AppendJsonString(out, waypoint.street);
    out += '}';
  });
  out += R"(,"geometry":)";
  formats::AppendJsonLine(out, trip.line);
  if (trip.attribution.empty()) return;
  out += R"(,"attribution":)";
  AppendJsonString(out, trip.attribution);
}

}  // namespace

std::optional<OutputFormat> OutputFormatOf(std::string_view path) {
  const std::string lower = formats::Lower(path);
  if (lower.ends_with(".tour")) return OutputFormat::kTour;
  if (lower.ends_with(".csv")) return OutputFormat::kCsv;
  if (lower.ends_with(".json")) return OutputFormat::kJson;
  if (lower.ends_with(".geojson")) return OutputFormat::kGeoJson;
  if (lower.ends_with(".svg")) return OutputFormat::kSvg;
  if (lower.ends_with(".gpx")) return OutputFormat::kGpx;
  return std::nullopt;
}

std::string_view LackFor(OutputFormat format, const Problem& problem, const Solution& solution) {
  if (format != OutputFormat::kJson && solution.tour.empty()) return "tour";
  if (!NeedsCoordinates(format)) return {};
  const Coordinates at = formats::PositionsOf(problem, solution);
  if (at.x.empty()) return "coordinates";
  return format == OutputFormat::kGpx && !at.geographic ? "latitudes and longitudes" : "";
}

std::string FormatSolution(OutputFormat format, const Problem& problem, const Solution& solution) {
  return FormatSolution(format, problem, solution, nullptr);
}

std::string FormatSolution(OutputFormat format, const Problem& problem, const Solution& solution,
                           const StreetSource& streets) {
  switch (format) {
    case OutputFormat::kTour:
      return TsplibTour(problem, solution);
    case OutputFormat::kCsv:
      return formats::RouteTable(problem, solution);
    case OutputFormat::kJson:
      return SolutionJson(problem, solution);
    case OutputFormat::kGeoJson:
      return formats::GeoJson(problem, solution);
    case OutputFormat::kSvg:
      return formats::SvgMap(problem, solution, streets);
    case OutputFormat::kGpx:
      return formats::Gpx(problem, solution);
  }
  return {};
}

std::string SolutionJson(const Problem& problem, const Solution& solution,
                         const std::vector<std::pair<std::string, std::string>>& extra) {
  std::string out;
  out.reserve(8 * (solution.tour.size() + solution.path.size() + solution.leg_costs.size()) + 256);
  const auto key = [&](std::string_view name) {
    out += out.empty() ? '{' : ',';
    AppendJsonString(out, name);
    out += ':';
  };
  const auto text = [&](std::string_view name, std::string_view value) {
    key(name);
    value.empty() ? Append(out, "null") : AppendJsonString(out, value);
  };
  const auto number = [&](std::string_view name, double value) {
    key(name);
    AppendJsonNumber(out, value);
  };
  const auto numbers = [&](std::string_view name, const std::vector<double>& list) {
    key(name);
    AppendJsonArray(out, list, [&](double value) { AppendJsonNumber(out, value); });
  };
  const auto nodes = [&](std::string_view name, const std::vector<Node>& list) {
    key(name);
    AppendJsonArray(out, list, [&](Node node) { AppendJsonNode(out, problem, node); });
  };

  for (const auto& [name, value] : extra) text(name, value);
  text("status", StatusName(solution.status));
  number("cost", solution.tour.empty() ? NAN : solution.cost);
  number("lower_bound", solution.lower_bound);
  number("seconds", solution.elapsed.count());
  key("iterations");
  Append(out, solution.iterations);
  text("stop_reason", StopReasonName(solution.stop_reason));
  if (solution.obstacle) {
    key("obstacle");
    out += R"({"message":)";
    AppendJsonString(out, solution.obstacle->message);
    nodes("nodes", solution.obstacle->nodes);
    out += '}';
  } else {
    text("obstacle", "");
  }
  nodes("tour", solution.tour);
  if (!solution.path.empty()) nodes("path", solution.path);
  if (!solution.leg_costs.empty()) numbers("leg_costs", solution.leg_costs);
  if (solution.with_rules) {
    numbers("arrivals", solution.arrivals);
    numbers("waits", solution.waits);
    number("finish", solution.tour.empty() ? NAN : solution.finish);
    nodes("skipped", solution.skipped);
  }
  if (solution.trip) AppendTrip(out, problem, *solution.trip);
  out += "}\n";
  return out;
}

std::string_view StatusName(Status status) {
  switch (status) {
    case Status::kOptimal:
      return "optimal";
    case Status::kFeasible:
      return "feasible";
    case Status::kInfeasible:
      return "infeasible";
    case Status::kNoTourFound:
      return "no_tour_found";
  }
  return {};
}

std::string_view StopReasonName(StopReason reason) {
  switch (reason) {
    case StopReason::kNone:
      return {};
    case StopReason::kProven:
      return "proven";
    case StopReason::kTimeLimit:
      return "time_limit";
    case StopReason::kDeadline:
      return "deadline";
    case StopReason::kIterationLimit:
      return "iteration_limit";
    case StopReason::kStalled:
      return "stalled";
    case StopReason::kTargetCost:
      return "target_cost";
    case StopReason::kTargetGap:
      return "target_gap";
    case StopReason::kNoMove:
      return "no_move";
    case StopReason::kCancelled:
      return "cancelled";
    case StopReason::kShutdown:
      return "shutdown";
    case StopReason::kSettled:
      return "settled";
  }
  return {};
}

}  // namespace arctour
