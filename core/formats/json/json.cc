#include "core/formats/json/json.h"

#include <algorithm>
#include <utility>

#include "core/formats/json/records.h"
#include "core/formats/json/reply.h"
#include "core/formats/json/request.h"
#include "core/formats/table/arc_columns.h"
#include "core/formats/table/coordinates.h"
#include "core/formats/table/node_list.h"
#include "core/formats/table/problem_table.h"
#include "core/model/validate.h"

namespace arctour::formats {
namespace {

ReadOptions OptionsFor(const JsonRecords& records, ReadOptions options) {
  options.planar = options.planar || records.projected();
  return options;
}

// A problem's "durations" are numbers, and a reply's are rows. The first rule comes to take both.
void ShareDurations(std::vector<JsonRule>& members) {
  const auto problem = std::ranges::find(members, "durations", &JsonRule::name);
  const auto reply = std::ranges::find(problem + 1, members.end(), "durations", &JsonRule::name);
  JsonRule item = reply->item[0];
  item.on_begin = reply->on_begin;
  item.on_value = problem->item[0].on_value;
  problem->item = {item};
}

// `unknown` is the first member that a request cannot have.
ProblemFile FinishRequest(ProblemFile file, const std::optional<std::string>& unknown,
                          const ReadOptions& options) {
  if (unknown == "\"directed\"" || unknown == "\"nodes\"")
    Fail(0,
         "this is a graph as nodes and links, which is not read: save it as GraphML, or its links "
         "as CSV");
  if (unknown) {
    Fail(0, "there is no field ", *unknown,
         " in the API's request or problem, and this is no routing service's matrix, nor a GeoJSON "
         "FeatureCollection");
  }
  Problem& problem = file.problem;
  if (problem.node_count == 0) problem.node_count = problem.places.size();
  if (!options.network.empty() && !problem.places.empty()) problem.network_name = options.network;
  CheckLimit(0, problem.node_count, options.limits.max_nodes, "nodes");
  // The API knows no cost that stands for a missing arc, but the user may.
  if (options.missing && problem.tails.size() == problem.costs.size() &&
      (problem.durations.empty() || problem.durations.size() == problem.costs.size()) &&
      problem.heads.size() == problem.costs.size())
    ArcSink(options, file).DropIf([&](std::size_t arc) {
      return problem.costs[arc] == options.missing;
    });
  absl::Status status = Validate(problem);
  status.Update(Validate(file.options));
  if (!status.ok()) Fail(0, std::string(status.message()));
  return file;
}

}  // namespace

ProblemFile ReadJsonProblem(LineReader& lines, const ReadOptions& options) {
  // Members come in any order, so the rules for every kind of file stand ready.
  ProblemFile file;
  JsonMatrix matrix(options);
  JsonRecords records(options.limits);
  std::optional<std::string> unknown;
  JsonRule root = Object("", ProblemRules(file.problem, options.limits));
  root.members.push_back(Object("problem", root.members));
  root.members.push_back(Object("options", OptionsRules(file.options)));
  for (std::vector<JsonRule> rules : {matrix.ReplyRules(), records.GeoJsonRules()}) {
    for (JsonRule& rule : rules) root.members.push_back(std::move(rule));
  }
  ShareDurations(root.members);
  root.item = {matrix.RowRule()};
  records.AllowRecords(root.item[0]);
  root.on_unknown = [&](std::string_view key) { unknown = unknown.value_or(Quote(key)); };
  ParseJson(lines, options.limits, root);

  const bool is_request = file.problem.node_count > 0 || !file.problem.places.empty();
  if (is_request + matrix.found() + records.found() > 1)
    Fail(0, "the file mixes a request, a matrix and records");
  if (records.found()) {
    Table& table = records.Finish();
    if (table.sample().rows.size() < 2) Fail(0, "there are no records or features with values");
    table.Reading([&] { matrix.TakeRoutes(table); });
    ReadOptions reading = OptionsFor(records, options);
    if (reading.format == Format::kJson) reading.format = Format::kAuto;
    if (records.lacks_points() && options.network.empty()) {
      if (!IsArcHeader(table.sample().rows[0], options))
        Fail(0,
             "the GeoJSON has no points. Lines are read only if their properties name their ends, "
             "as from and to");
      reading.format = Format::kArcList;
    }
    if (!matrix.found()) return ReadProblemTable(table, reading);
  }
  ReadOptions unheeded = options;
  unheeded.cost_column.clear();
  if (matrix.found()) unheeded.duration_column.clear();
  if (NamesArcColumns(unheeded)) FailWithoutColumns();
  return matrix.found() ? matrix.Finish() : FinishRequest(std::move(file), unknown, options);
}

NodeFile ReadJsonNodes(LineReader& lines, const NodeNames& names, const ReadOptions& options,
                       ListUse use) {
  const ReadLimits& limits = options.limits;
  NodeFile file;
  const auto list = [&](const char* name, std::vector<Node>& nodes, bool by_name) {
    return Array(name, Value("", [&nodes, &names, &limits, by_name](const JsonValue& value) {
                   CheckLimit(0, nodes.size() + 1, limits.max_arcs, "nodes or more");
                   nodes.push_back(by_name ? names.Require(value.ToText(), 0)
                                           : value.ToWhole(names.size() - 1));
                 }));
  };
  const auto answer = [&](const char* name, bool by_name) {
    JsonRule rule = Object(
        name, {list("tour", file.nodes, by_name), list("path", file.path, by_name),
               Array("arrivals", Value("",
                                       [&](const JsonValue& value) {
                                         CheckLimit(0, file.arrivals.size() + 1, limits.max_nodes,
                                                    "arrivals or more");
                                         file.arrivals.push_back(value.ToNumber());
                                       })),
               Value("cost", [&](const JsonValue& value) { file.cost = value.ToNumber(); })});
    return Loose(rule);
  };
  JsonRule root = answer("", true);
  root.members.push_back(answer("solution", false));  // The API counts from 0, whatever the names.
  root.item = list("", file.nodes, true).item;
  JsonRecords records(limits);
  for (JsonRule& rule : records.GeoJsonRules()) root.members.push_back(std::move(rule));
  records.AllowRecords(root.item[0]);
  ParseJson(lines, limits, root);
  if (records.found()) return ReadNodeTable(records.Finish(), names, options, use);
  if (use.kind == ListUse::kRules) Fail(0, "rules in JSON must be an array of records");
  if (file.nodes.empty()) Fail(0, "the file holds no tour");
  return file;
}

Coordinates ReadJsonCoordinates(LineReader& lines, const NodeNames& names,
                                const ReadOptions& options) {
  JsonRecords records(options.limits);
  JsonRule root = Loose(Object("", records.GeoJsonRules()));
  records.AllowRecords(root.item.emplace_back());
  ParseJson(lines, options.limits, root);
  return ReadCoordinateTable(records.Finish(), names, OptionsFor(records, options));
}

}  // namespace arctour::formats
