#include "core/formats/json/reply.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "core/formats/problem/node_positions.h"
#include "core/formats/table/header.h"
#include "core/formats/table/numbers.h"

namespace arctour::formats {
namespace {

// One name for what the services call by several: "times" and "duration" are the same.
std::string Meaning(std::string_view measure) {
  std::string name = Fold(measure);
  if (name.ends_with('s')) name.pop_back();
  return name == "time" ? "duration" : name == "distancemeter" ? "distance" : name;
}

// With no flag, a reply's one measure of the first rank is read, whatever others it has.
bool IsFirstRank(std::string_view measure) {
  return measure == "durations" || measure == "distances";
}

}  // namespace

std::vector<JsonRule> JsonMatrix::ReplyRules() {
  const auto keep = [](const char* name, std::string& text) {
    return Value(name, [&text](const JsonValue& value) { text = value.ToText(); });
  };
  JsonRule valhalla =
      Loose(Object("sources_to_targets", {MatrixRule("durations"), MatrixRule("distances")}));
  valhalla.item = {ElementsRule("")};
  JsonRule error = Loose(Object("error", {keep("message", message_)}));
  error.on_value = keep("", message_).on_value;
  return {
      keep("code", code_),
      keep("status", code_),
      keep("message", message_),
      keep("error_message", message_),
      error,
      MatrixRule("durations"),
      MatrixRule("distances"),
      MatrixRule("times"),
      MatrixRule("weights"),
      valhalla,
      Array("rows", Loose(Object("", {ElementsRule("elements")}))),
      LocationsRule("sources", sources_),
      LocationsRule("destinations", destinations_),
      LocationsRule("targets", destinations_),
      AddressesRule("origin_addresses", sources_),
      AddressesRule("destination_addresses", destinations_),
  };
}

JsonRule JsonMatrix::MatrixRule(const std::string& name) {
  JsonRule rule = Array(name, RowRule());
  rule.on_begin = [this, name] {
    is_cost_ = Offer(name);
    is_time_ = Times(name);
    return is_cost_ || is_time_;
  };
  return rule;
}

JsonRule JsonMatrix::RowRule() {
  JsonRule row = Array("", Value("", [this](const JsonValue& value) {
                         if (is_cost_) AddCell(value);
                         if (is_time_) AddTime(time_row_, column_, value);
                         ++column_;
                       }));
  row.on_array_end = [this] {
    time_row_ += is_time_;
    if (is_cost_) EndRow();
    column_ = 0;
  };
  return row;
}

// A row of objects, each with several measures, or with none where there is no route.
JsonRule JsonMatrix::ElementsRule(const std::string& name) {
  JsonRule element = Loose(Object("", {}));
  for (const std::string measure : {"time", "duration", "duration_in_traffic", "distance"}) {
    const auto take = [this, measure](const JsonValue& value) {
      if (Offer(measure)) AddCell(value);
      if (Times(measure)) AddTime(row_count_, column_, value);
    };
    JsonRule& rule = element.members.emplace_back(Loose(Object(measure, {Value("value", take)})));
    rule.on_value = take;
  }
  element.on_end = [this] { ++column_; };
  JsonRule row = Array(name, element);
  row.on_array_end = [this] { EndRow(); };
  return row;
}

JsonRule JsonMatrix::LocationsRule(const char* name, Side& side) {
  const auto add = [this, &side](double value) {
    CheckLimit(0, side.locations.size() / 2 + 1, options_.limits.max_nodes, "nodes or more");
    side.locations.push_back(value);
  };
  const auto axis = [this](const char* key, double& into) {
    return Value(key,
                 [this, &into](const JsonValue& value) { into = value.ToNumber(), ++axes_seen_; });
  };
  JsonRule location = Loose(Object(
      "", {Array("location", Value("", [add](const JsonValue& value) { add(value.ToNumber()); })),
           axis("lon", longitude_), axis("lat", latitude_)}));
  location.on_end = [this, add] {
    if (std::exchange(axes_seen_, 0) == 2) add(longitude_), add(latitude_);
  };
  location.on_value = [](const JsonValue&) {};  // Null, for one that was not found.
  location.item = {JsonRule(location)};         // Older versions of Valhalla nest the list.
  return Array(name, location);
}

JsonRule JsonMatrix::AddressesRule(const char* name, Side& side) {
  return Array(name, Value("", [this, &side](const JsonValue& value) {
                 CheckLimit(0, side.addresses.size() + 1, options_.limits.max_nodes,
                            "nodes or more");
                 side.addresses.push_back(value.ToText());
               }));
}

bool JsonMatrix::Offer(const std::string& measure) {
  if (std::ranges::count(offered_, measure) > 0) return measure == chosen_;
  offered_.push_back(measure);
  const bool wanted = options_.cost_column.empty()
                          ? chosen_.empty() || (IsFirstRank(measure) && !IsFirstRank(chosen_))
                          : chosen_.empty() && Meaning(measure) == Meaning(options_.cost_column);
  if (!wanted) return false;
  if (!std::exchange(chosen_, measure).empty()) {
    file_ = {};
    cells_.emplace(options_, file_);
    row_count_ = 0;
  }
  return true;
}

void JsonMatrix::AddCell(const JsonValue& value) {
  CheckLimit(0, std::max(row_count_, column_) + 1, options_.limits.max_nodes, "nodes or more");
  if (value.kind == JsonValue::Kind::kNull ||
      (value.kind == JsonValue::Kind::kString && IsVoid(value.text)))
    return;
  cells_->Add(row_count_, column_, value.ToNumber(), 0);
}

bool JsonMatrix::Times(const std::string& measure) const {
  return !options_.duration_column.empty() && Meaning(measure) == Meaning(options_.duration_column);
}

void JsonMatrix::AddTime(std::uint64_t row, std::uint64_t column, const JsonValue& value) {
  CheckLimit(0, times_.size() + 1, options_.limits.max_arcs, "durations or more");
  if (value.kind == JsonValue::Kind::kNull) return;
  // As with costs, a service's rounding may give a little less than 0.
  if (const double time = value.ToNumber(); time > -1 && std::isfinite(time))
    times_.emplace(std::pair<Node, Node>(row, column), std::max(time, 0.0));
}

void JsonMatrix::SetDurations() {
  const auto is_time = [](const std::string& name) {
    return Meaning(name).starts_with("duration");
  };
  const std::string& timed = options_.duration_column.empty() ? chosen_ : options_.duration_column;
  const auto offered = std::ranges::find_if(offered_, is_time);
  if (is_time(timed)) {
    file_.seconds_per_unit = 1;
  } else if (offered != offered_.end()) {
    file_.unused_time_column = *offered;
  }
  if (options_.duration_column.empty()) return;
  Problem& problem = file_.problem;
  for (std::size_t arc = 0; arc < problem.costs.size(); ++arc) {
    const auto time = times_.find(std::pair(problem.tails[arc], problem.heads[arc]));
    if (time == times_.end()) {
      Fail(0, "--duration-column: the table has no ", Quote(timed), " from ", problem.tails[arc],
           " to ", problem.heads[arc]);
    }
    problem.durations.push_back(time->second);
  }
}

void JsonMatrix::EndRow() {
  if (row_count_++ == 0) column_count_ = column_;
  if (column_ != column_count_)
    Fail(0, "the row has ", column_, " cells, but the first has ", column_count_);
  column_ = 0;
}

void JsonMatrix::TakeRoutes(Table& records) {
  const SampleRow& header = records.sample().rows.at(0);
  const Column origin = FindColumn(header, {"originindex"}),
               destination = FindColumn(header, {"destinationindex"});
  if (!origin || !destination) return;
  Column cost, time;
  for (const char* measure : {"duration", "staticDuration", "distanceMeters"}) {
    const Column column = FindColumn(header, {Fold(measure)});
    if (column && Offer(measure)) cost = column;
    if (column && Times(measure)) time = column;
  }
  if (offered_.empty())
    Fail(0, "this reply has no \"duration\" or \"distanceMeters\": ask for them in the field mask");
  const Column condition = FindColumn(header, {"condition"});
  records.Seek(1);
  std::uint64_t count = 0;
  for (; cost && records.Next(); ++count) {
    // Protobuf's JSON leaves out a field that is 0.
    const auto index = [&](std::size_t column) {
      const std::uint64_t node =
          records[column].empty() ? 0 : ToCount(records[column], records.line(), "index");
      CheckLimit(records.line(), node + 1, options_.limits.max_nodes, "nodes or more");
      return node;
    };
    const std::uint64_t row = index(*origin), column = index(*destination);
    row_count_ = std::max(row_count_, row + 1);
    column_count_ = std::max(column_count_, column + 1);
    if (condition ? records[*condition] != "ROUTE_EXISTS" : records[*cost].empty()) continue;
    const auto number = [&](std::size_t measure) {
      std::string_view cell = records[measure];
      cell.remove_suffix(cell.ends_with('s'));
      return cell.empty() ? 0 : ToCost(cell, records.line());
    };
    cells_->Add(row, column, number(*cost), records.line());
    if (time) AddTime(row, column, {JsonValue::Kind::kNumber, number(*time), {}, {}});
  }
  if (count < row_count_ * column_count_) {
    file_.notes.push_back(Concat("the reply has ", count, " of its ", row_count_ * column_count_,
                                 " elements, and the others are no arcs"));
  }
}

void JsonMatrix::CheckMeasure() {
  if (offered_.empty()) {
    if (row_count_ > 0) return;
    Fail(0,
         "this reply has no \"durations\" or \"distances\": ask the service for a table or matrix");
  }
  if (chosen_.empty())
    Fail(0, "--cost-column: the table has no ", Quote(options_.cost_column), ", but it has ",
         Quote(offered_[0]));
  if (!options_.cost_column.empty() || offered_.size() == 1) return;
  const std::string& other = offered_[offered_[0] == chosen_];
  if (std::ranges::count_if(offered_, IsFirstRank) != 1)
    Fail(0, "both ", Quote(chosen_), " and ", Quote(other),
         " may be the cost: choose with --cost-column");
  file_.notes.push_back(Concat("the cost is in ", Quote(chosen_), ", and ", Quote(other),
                               " is not used. To choose, give --cost-column"));
}

void JsonMatrix::NameNodes() {
  const auto either = [](auto& rows, auto& columns) {
    if (!rows.empty() && !columns.empty() && rows != columns)
      Fail(0,
           "the table's sources are not its destinations: ask for it with the same places as both");
    return std::move(rows.empty() ? columns : rows);
  };
  const std::vector<double> locations = either(sources_.locations, destinations_.locations);
  if (locations.size() == 2 * row_count_) {
    Coordinates at{{}, {}, true};
    for (std::size_t i = 0; i < locations.size(); ++i)
      (i % 2 == 0 ? at.x : at.y).push_back(locations[i]);
    if (FitsWithin(at, 180, 90)) file_.problem.coordinates = std::move(at);
  }
  std::vector<std::string> addresses = either(sources_.addresses, destinations_.addresses);
  const std::set<std::string_view> distinct(addresses.begin(), addresses.end());
  if (addresses.size() == row_count_ && distinct.size() == row_count_ && !distinct.contains(""))
    file_.problem.labels = std::move(addresses);
}

ProblemFile JsonMatrix::Finish() {
  if (code_.empty() ? offered_.empty() && !message_.empty() : Lower(code_) != "ok")
    Fail(0, "the service gave no table, but the error ", code_.empty() ? "" : Quote(code_) + ": ",
         Quote(message_));
  CheckMeasure();
  if (row_count_ != column_count_) {
    Fail(0, "the table has ", row_count_, " rows and ", column_count_,
         " columns, but a tour needs one of each for every node");
  }
  NameNodes();
  cells_->Finish(row_count_, 0);
  if (offered_.empty()) cells_->JudgeGaps();  // A service means its zeros.
  SetDurations();
  return std::move(file_);
}

}  // namespace arctour::formats
