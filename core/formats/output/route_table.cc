#include "core/formats/output/route_table.h"

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "core/formats/output/drawn_route.h"
#include "core/formats/output/itinerary.h"
#include "core/formats/problem/node_names.h"
#include "core/formats/text/csv_text.h"

namespace arctour::formats {
namespace {

std::string Header(const Coordinates& at, const Attributes& attributes, const Solution& solution) {
  std::vector<std::string> names = {"position", "node", "leg_cost"};
  if (!at.x.empty())
    names.insert(names.end(),
                 {at.geographic ? "longitude" : "x", at.geographic ? "latitude" : "y"});
  if (solution.trip)
    names.insert(names.end(), {"leg_duration", "leg_distance", "snap_distance", "street"});
  if (solution.with_rules) names.insert(names.end(), {"arrival", "waiting", "slack", "skipped"});
  absl::flat_hash_set<std::string> own;
  for (const std::string& name : names) own.insert(Fold(name));
  for (const Attributes::Column& column : attributes.columns)
    names.push_back((own.contains(Fold(column.name)) ? "input_" : "") + column.name);
  std::string out;
  for (const std::string& name : names) {
    if (!out.empty()) out += ',';
    AppendCsvCell(out, name);
  }
  return out + '\n';
}

void AppendTripCells(std::string& out, const ItineraryRow& row) {
  out += row.leg ? Concat(",", row.leg->duration, ",", row.leg->distance) : ",,";
  out += row.waypoint ? Concat(",", row.waypoint->distance, ",") : ",,";
  if (row.waypoint) AppendCsvCell(out, row.waypoint->street);
}

void AppendRuleCells(std::string& out, const Problem& problem, const ItineraryRow& row) {
  for (const std::optional<double>& time : {row.arrival, row.waiting, row.slack})
    out += "," + (time ? TimeText(problem, *time) : "");
  out += row.position ? "," : ",yes";
}

}  // namespace

std::string RouteTable(const Problem& problem, const Solution& solution) {
  const Coordinates at = PositionsOf(problem, solution);
  absl::flat_hash_map<Node, std::size_t> inputs;
  for (std::size_t i = 0; i < problem.attributes.nodes.size(); ++i)
    inputs.emplace(problem.attributes.nodes[i], i);
  std::string out = Header(at, problem.attributes, solution);
  for (const ItineraryRow& row : ItineraryOf(problem, solution)) {
    if (row.position) Append(out, *row.position);
    out += ',';
    AppendCsvCell(out, BareName(problem, row.node));
    out += ',';
    if (row.leg_cost) Append(out, *row.leg_cost);
    if (!at.x.empty()) out += Concat(",", at.x[row.node], ",", at.y[row.node]);
    if (solution.trip) AppendTripCells(out, row);
    if (solution.with_rules) AppendRuleCells(out, problem, row);
    const auto input = inputs.find(row.node);
    for (const Attributes::Column& column : problem.attributes.columns) {
      out += ',';
      if (input != inputs.end()) AppendCsvCell(out, column.values[input->second]);
    }
    out += '\n';
  }
  return out;
}

}  // namespace arctour::formats
