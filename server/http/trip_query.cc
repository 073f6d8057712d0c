#include "server/http/trip_query.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "absl/strings/cord.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "core/model/leg_table.h"
#include "core/network/network.h"
#include "server/http/form.h"
#include "server/http/line.h"

namespace arctour::http {
namespace {

using Words = std::vector<std::string>;
using OptionValues = std::map<std::string, std::string>;

constexpr char kCodePayload[] = "arctour/osrm-code";

// The options that take one word. The first is the default.
const std::map<std::string, Words>& OptionChoices() {
  static const std::map<std::string, Words> choices = {
      {"roundtrip", {"true", "false"}},
      {"source", {"any", "first"}},
      {"destination", {"any", "last"}},
      {"geometries", {"polyline", "polyline6", "geojson"}},
      {"overview", {"simplified", "full", "by_legs", "false"}},
      {"steps", {"false", "true"}},
      {"generate_hints", {"true", "false"}},
      {"skip_waypoints", {"false", "true"}},
      {"snapping", {"default", "any"}}};
  return choices;
}

// The options that have an element for each coordinate.
constexpr const char* kListOptions[] = {"radiuses", "approaches", "bearings", "hints"};

std::string Shown(const std::string& text) { return "\"" + text.substr(0, 60) + "\""; }

// Removes the coordinates from the start of `rest`. A polyline may hold question marks.
absl::StatusOr<Coordinates> TakeCoordinates(std::string& rest) {
  const bool is_polyline = rest.starts_with("polyline(") || rest.starts_with("polyline6(");
  const std::size_t end = rest.find('?', is_polyline ? rest.find(')') : 0);
  std::string text = rest.substr(0, end);
  rest.erase(0, end == std::string::npos ? end : end + 1);
  if (text.ends_with(".flatbuffers")) {
    return OsrmError("NotImplemented", "the format flatbuffers is not supported, only json");
  }
  if (text.ends_with(".json")) text.resize(text.rfind('.'));
  if (is_polyline) {
    const std::size_t first = text.find('(') + 1;
    const auto line =
        FromPolyline(text.substr(first, text.size() - first - 1), text[first - 2] == '6' ? 6 : 5);
    if (line && text.ends_with(')')) return *line;
    return OsrmError("InvalidQuery", "the polyline is malformed or cut short");
  }
  Coordinates line;
  for (const absl::string_view pair : absl::StrSplit(text, ';')) {
    const Words parts = absl::StrSplit(pair, ',');
    if (parts.size() != 2 || !absl::SimpleAtod(parts[0], &line.x.emplace_back()) ||
        !absl::SimpleAtod(parts[1], &line.y.emplace_back())) {
      return OsrmError("InvalidQuery", Shown(std::string(pair)) + " is not LONGITUDE,LATITUDE");
    }
  }
  return line;
}

// With the defaults filled in. As in OSRM, the last of two values counts.
absl::StatusOr<OptionValues> ParseOptions(const std::string& query) {
  OptionValues values = {{"annotations", "false"}, {"exclude", ""}};
  for (const auto& [name, words] : OptionChoices()) values[name] = words.front();
  for (const char* name : kListOptions) values[name] = "";
  for (const absl::string_view option : absl::StrSplit(query, '&', absl::SkipEmpty())) {
    const std::pair<std::string, std::string> given =
        absl::StrSplit(option, absl::MaxSplits('=', 1));
    const auto& [name, value] = given;
    if (!values.contains(name))
      return OsrmError("InvalidQuery", "there is no option " + Shown(name));
    const auto choices = OptionChoices().find(name);
    if (choices != OptionChoices().end() && std::ranges::count(choices->second, value) == 0) {
      return OsrmError("InvalidQuery", absl::StrCat(name, " cannot be ", Shown(value), ", only ",
                                                    absl::StrJoin(choices->second, ", ")));
    }
    values[name] = value;
  }
  for (const std::string name : {"steps", "annotations"}) {
    if (values[name] != "false")
      return OsrmError("NotImplemented",
                       absl::StrCat(name, " are not supported: use ", name, "=false"));
  }
  if (values["bearings"].find_first_not_of(';') != std::string::npos) {
    return OsrmError("NotImplemented", "bearings are not supported; approaches are");
  }
  if (!values["exclude"].empty()) return OsrmError("InvalidValue", "exclude is not supported");
  return values;
}

absl::Status SetRadius(const std::string& text, Place& place) {
  if (text == "unlimited") place.radius = std::numeric_limits<double>::infinity();
  if (text.empty() || place.radius ||
      (absl::SimpleAtod(text, &place.radius.emplace()) && *place.radius >= 0))
    return absl::OkStatus();
  return OsrmError("InvalidQuery", "radiuses has " + Shown(text) + ", and not metres or unlimited");
}

absl::Status SetApproach(const std::string& text, const Network& network, Place& place) {
  if (text.empty() || text == "unrestricted") return absl::OkStatus();
  place.kerb = (text == "curb") == network.facts().left_hand_traffic ? Kerb::kLeft : Kerb::kRight;
  if (text == "curb" || text == "opposite") return absl::OkStatus();
  return OsrmError("InvalidQuery",
                   "approaches has " + Shown(text) + ", and not curb, opposite or unrestricted");
}

absl::Status AddPlaces(const Coordinates& line, const OptionValues& options, Problem& problem) {
  const std::size_t count = line.x.size();
  if (count < 2) return OsrmError("InvalidOptions", "a trip needs at least two coordinates");
  if (count > kMostTableStops)
    return OsrmError("TooBig", absl::StrCat("a trip may have ", kMostTableStops,
                                            " coordinates, and not ", count));
  std::map<std::string, Words> lists;
  for (const char* name : kListOptions) {
    Words& list = lists[name] =
        options.at(name).empty() ? Words(count) : Words(absl::StrSplit(options.at(name), ';'));
    if (list.size() != count) {
      return OsrmError("InvalidOptions", absl::StrCat(name, " has ", list.size(), " elements for ",
                                                      count, " coordinates"));
    }
  }
  problem.node_count = count;
  for (std::size_t i = 0; i < count; ++i) {
    Place place{
        .name = absl::StrCat("coordinate ", i), .latitude = line.y[i], .longitude = line.x[i]};
    if (!(std::abs(line.x[i]) <= 180 && std::abs(line.y[i]) <= 90)) {
      return OsrmError("InvalidValue", place.name + " is no longitude and latitude, in that order");
    }
    absl::Status status = SetRadius(lists["radiuses"][i], place);
    status.Update(SetApproach(lists["approaches"][i], *problem.network, place));
    if (!status.ok()) return status;
    problem.places.push_back(std::move(place));
  }
  return absl::OkStatus();
}

void SetEnds(const OptionValues& options, TripQuery& query) {
  Problem& problem = query.problem;
  const Node last = problem.node_count - 1;
  const bool round = options.at("roundtrip") == "true",
             from_first = options.at("source") == "first",
             to_last = options.at("destination") == "last";
  if (round && !(from_first && to_last)) {
    problem.start = to_last ? last : 0;
    return;
  }
  problem.open = true;
  problem.any_start = !from_first;
  if (from_first) problem.start = 0;
  if (to_last) problem.end = last;
  query.adds_way_back = round;
}

}  // namespace

absl::StatusOr<TripQuery> ParseTripQuery(const std::string& target, const Networks& networks) {
  Words parts = absl::StrSplit(Unescape(target), absl::MaxSplits('/', 4));
  if (parts.size() < 5 || parts[4].empty() || parts[4].starts_with('?')) {
    return OsrmError("InvalidUrl", "the URL is not /trip/v1/NAME/LONGITUDE,LATITUDE;…");
  }
  if (parts[1] != "trip") return OsrmError("InvalidService", "the only service is trip");
  if (parts[2] != "v1") return OsrmError("InvalidVersion", "the only version is v1");
  const absl::StatusOr<Coordinates> line = TakeCoordinates(parts[4]);
  if (!line.ok()) return line.status();
  const absl::StatusOr<OptionValues> options = ParseOptions(parts[4]);
  if (!options.ok()) return options.status();
  const auto network = networks.Find(parts[3]);
  if (!network.ok()) return OsrmError("InvalidValue", std::string(network.status().message()));
  if (!(*network)->facts().bounds)
    return OsrmError("InvalidValue", "the network has no latitudes and longitudes");

  TripQuery query;
  query.problem.network_name = parts[3];
  query.problem.network = *network;
  if (absl::Status status = AddPlaces(*line, *options, query.problem); !status.ok()) return status;
  SetEnds(*options, query);
  query.geometries = options->at("geometries");
  query.overview = options->at("overview");
  query.has_waypoints = options->at("skip_waypoints") == "false";
  query.has_hints = options->at("generate_hints") == "true";
  return query;
}

absl::Status OsrmError(const char* code, const std::string& message) {
  absl::Status error = absl::InvalidArgumentError(message);
  error.SetPayload(kCodePayload, absl::Cord(code));
  return error;
}

std::optional<std::string> OsrmCodeOf(const absl::Status& error) {
  const auto code = error.GetPayload(kCodePayload);
  return code ? std::optional(std::string(*code)) : std::nullopt;
}

}  // namespace arctour::http
