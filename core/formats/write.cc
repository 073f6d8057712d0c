// A tour may have a million nodes and come many times a second, so its JSON is put together here
// and not as a document. Strings are escaped by the JSON library.

#include "core/formats/write.h"

#include <cmath>

#include "core/formats/json/syntax.h"
#include "core/formats/output/drawn_route.h"
#include "core/formats/output/route_table.h"
#include "core/formats/output/svg_map.h"
#include "core/formats/problem/node_names.h"
#include "core/formats/text/text.h"
#include "core/model/naming.h"
#include "core/model/places.h"

namespace arctour {
namespace {

using formats::Append;
using formats::AppendJsonString;
using formats::Concat;

void AppendJsonNumber(std::string& out, double number) {
  std::isfinite(number) ? Append(out, number) : Append(out, "null");
}

void AppendJsonNode(std::string& out, const Problem& problem, Node node) {
  if (const std::string* label = LabelOf(problem, node)) return AppendJsonString(out, *label);
  Append(out, std::uint64_t{node} + problem.label_offset);
}

template <typename Item, typename AppendItem>
void AppendJsonArray(std::string& out, const std::vector<Item>& items, AppendItem append) {
  out += '[';
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) out += ',';
    append(items[i]);
  }
  out += ']';
}

std::string TsplibTour(const Problem& problem, const Solution& solution) {
  std::string out = Concat("NAME : arctour\nCOMMENT : Length = ", solution.cost,
                           "\nTYPE : TOUR\nDIMENSION : ", solution.tour.size(), "\nTOUR_SECTION\n");
  for (const Node node : solution.tour) {
    out += formats::Printable(formats::BareName(problem, node));
    out += '\n';
  }
  return out + "-1\nEOF\n";
}

std::string GeoJson(const Problem& problem, const Solution& solution) {
  const Coordinates at = CoordinatesOf(problem);
  const auto position = [&](Node node) { return Concat("[", at.x[node], ",", at.y[node], "]"); };
  std::vector<Node> route = formats::DrawnRoute(problem, solution);
  if (route.size() == 1) route.push_back(route.front());  // A LineString has two points or more.
  std::string out = Concat(R"({"type":"FeatureCollection","features":[)", "\n",
                           R"({"type":"Feature","properties":{"status":")",
                           StatusName(solution.status), R"(","cost":)");
  AppendJsonNumber(out, solution.cost);
  out += R"(},"geometry":{"type":"LineString","coordinates":)";
  AppendJsonArray(out, route, [&](Node node) { out += position(node); });
  out += "}}";
  for (std::size_t i = 0; i < solution.tour.size(); ++i) {
    out += Concat(",\n", R"({"type":"Feature","properties":{"position":)", i + 1, R"(,"node":)");
    AppendJsonNode(out, problem, solution.tour[i]);
    out += R"(,"leg_cost":)";
    AppendJsonNumber(out, i < solution.leg_costs.size() ? solution.leg_costs[i] : NAN);
    out +=
        Concat(R"(},"geometry":{"type":"Point","coordinates":)", position(solution.tour[i]), "}}");
  }
  return out + "\n]}\n";
}

}  // namespace

std::optional<OutputFormat> OutputFormatOf(std::string_view path) {
  const std::string lower = formats::Lower(path);
  if (lower.ends_with(".tour")) return OutputFormat::kTour;
  if (lower.ends_with(".csv")) return OutputFormat::kCsv;
  if (lower.ends_with(".json")) return OutputFormat::kJson;
  if (lower.ends_with(".geojson")) return OutputFormat::kGeoJson;
  if (lower.ends_with(".svg")) return OutputFormat::kSvg;
  return std::nullopt;
}

std::string FormatSolution(OutputFormat format, const Problem& problem, const Solution& solution) {
  switch (format) {
    case OutputFormat::kTour:
      return TsplibTour(problem, solution);
    case OutputFormat::kCsv:
      return formats::RouteTable(problem, solution);
    case OutputFormat::kJson:
      return SolutionJson(problem, solution);
    case OutputFormat::kGeoJson:
      return GeoJson(problem, solution);
    case OutputFormat::kSvg:
      return formats::SvgMap(problem, solution);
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
