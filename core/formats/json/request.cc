#include "core/formats/json/request.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/formats/text/words.h"

namespace arctour::formats {
namespace {

constexpr std::uint64_t kMost32 = std::numeric_limits<std::uint32_t>::max();
constexpr std::uint64_t kMost64 = std::numeric_limits<std::uint64_t>::max();

std::uint32_t To32(const JsonValue& value) { return value.ToWhole(kMost32); }
std::uint64_t To64(const JsonValue& value) { return value.ToWhole(kMost64); }
double ToNumber(const JsonValue& value) { return value.ToNumber(); }
bool ToBool(const JsonValue& value) { return value.ToBool(); }
std::string ToText(const JsonValue& value) { return value.ToText(); }

Seconds ToDuration(const JsonValue& value) {
  const std::string text = value.ToText();
  const auto seconds = ParseReal(std::string_view(text).substr(0, text.size() - 1));
  if (!text.ends_with('s') || !seconds || std::isinf(*seconds))
    Fail(0, Quote(text), " is not a duration, such as \"1.5s\"");
  return Seconds(*seconds);
}

Algorithm ToAlgorithm(const JsonValue& value) {
  // In the order of their numbers.
  constexpr std::pair<std::string_view, Algorithm> kAlgorithms[] = {
      {"ALGORITHM_UNSPECIFIED", Algorithm::kAuto},
      {"ALGORITHM_AUTO", Algorithm::kAuto},
      {"ALGORITHM_TS_SAG", Algorithm::kTsSag},
      {"ALGORITHM_TS_CI", Algorithm::kTsCi},
      {"ALGORITHM_TS_3OPT", Algorithm::kTs3Opt}};
  if (value.kind == JsonValue::Kind::kNumber || ParseReal(value.text))
    return kAlgorithms[value.ToWhole(std::size(kAlgorithms) - 1)].second;
  for (const auto& [name, algorithm] : kAlgorithms) {
    if (Fold(name) == Fold(value.ToString())) return algorithm;
  }
  Fail(0, Quote(value.text), " is not an algorithm, such as \"ALGORITHM_AUTO\"");
}

Metric ToMetric(const JsonValue& value) {
  // In the order of their numbers.
  constexpr std::string_view kMetrics[] = {
      "METRIC_UNSPECIFIED", "METRIC_GREAT_CIRCLE", "METRIC_EUCLIDEAN",
      "METRIC_TSPLIB_EUC",  "METRIC_TSPLIB_CEIL",  "METRIC_TSPLIB_MAN",
      "METRIC_TSPLIB_MAX",  "METRIC_TSPLIB_ATT",   "METRIC_TSPLIB_GEO"};
  if (value.kind == JsonValue::Kind::kNumber) return Metric(value.ToWhole(std::size(kMetrics) - 1));
  const auto* found = std::ranges::find(kMetrics, Fold(value.ToString()), Fold);
  if (found == std::end(kMetrics))
    Fail(0, Quote(value.text), " is not a metric, such as \"METRIC_GREAT_CIRCLE\"");
  return Metric(found - kMetrics);
}

Kerb ToKerb(const JsonValue& value) {
  // In the order of their numbers.
  constexpr std::string_view kKerbs[] = {"KERB_UNSPECIFIED", "KERB_LEFT", "KERB_RIGHT"};
  if (value.kind == JsonValue::Kind::kNumber) return Kerb(value.ToWhole(std::size(kKerbs) - 1));
  const auto* found = std::ranges::find(kKerbs, Fold(value.ToString()), Fold);
  if (found == std::end(kKerbs))
    Fail(0, Quote(value.text), R"( is not a kerb: write "KERB_LEFT" or "KERB_RIGHT")");
  return Kerb(found - kKerbs);
}

template <typename Target, typename Convert>
JsonRule Field(const char* name, Target& target, Convert convert) {
  return Value(name, [&target, convert](const JsonValue& value) { target = convert(value); });
}

// "1.5s", or the message's own fields.
JsonRule Duration(const char* name, std::optional<Seconds>& target) {
  const auto part = [&target](const char* unit, double per_second) {
    return Value(unit, [&target, per_second](const JsonValue& value) {
      *target += Seconds(value.ToNumber() / per_second);
    });
  };
  JsonRule rule = Field(name, target, ToDuration);
  rule.members = {part("seconds", 1), part("nanos", 1e9)};
  rule.on_begin = [&target] {
    target = Seconds(0);
    return true;
  };
  return rule;
}

// `list` gives the vector to fill.
template <typename List, typename Convert>
JsonRule Repeated(const char* name, List list, Convert convert, std::uint64_t limit) {
  return Array(name, Value("", [=](const JsonValue& value) {
                 CheckLimit(0, list().size() + 1, limit, "items or more");
                 list().push_back(convert(value));
               }));
}

template <typename Item>
auto Into(std::vector<Item>& list) {
  return [&list]() -> auto& { return list; };
}

// An array of messages. `members` fill the last of `list`.
template <typename Item>
JsonRule Messages(const char* name, std::vector<Item>& list, std::vector<JsonRule> members,
                  std::uint64_t limit) {
  JsonRule item = Object("", std::move(members));
  item.on_begin = [&list, limit] {
    CheckLimit(0, list.size() + 1, limit, "items or more");
    list.emplace_back();
    return true;
  };
  return Array(name, std::move(item));
}

template <typename Item, typename Member, typename Convert>
JsonRule FieldOfLast(const char* name, std::vector<Item>& list, Member Item::* member,
                     Convert convert) {
  return Value(name, [&list, member, convert](const JsonValue& value) {
    list.back().*member = convert(value);
  });
}

JsonRule PlacesRule(std::vector<Place>& places, const ReadLimits& limits) {
  return Messages(
      "places", places,
      {FieldOfLast("name", places, &Place::name, ToText),
       FieldOfLast("latitude", places, &Place::latitude, ToNumber),
       FieldOfLast("longitude", places, &Place::longitude, ToNumber),
       FieldOfLast("x", places, &Place::x, ToNumber), FieldOfLast("y", places, &Place::y, ToNumber),
       FieldOfLast("z", places, &Place::z, ToNumber),
       FieldOfLast("node", places, &Place::node, ToText),
       FieldOfLast("radius", places, &Place::radius, ToNumber),
       FieldOfLast("kerb", places, &Place::kerb, ToKerb)},
      limits.max_nodes);
}

JsonRule StopRulesRule(std::vector<Rule>& rules, const ReadLimits& limits) {
  const auto after = [&rules]() -> auto& { return rules.back().after; };
  return Messages("rules", rules,
                  {FieldOfLast("node", rules, &Rule::node, To32),
                   FieldOfLast("earliest", rules, &Rule::earliest, ToNumber),
                   FieldOfLast("latest", rules, &Rule::latest, ToNumber),
                   FieldOfLast("service", rules, &Rule::service, ToNumber),
                   Repeated("after", after, To32, limits.max_nodes),
                   FieldOfLast("skip_cost", rules, &Rule::skip_cost, ToNumber)},
                  limits.max_nodes);
}

JsonRule AttributesRule(Attributes& attributes, const ReadLimits& limits) {
  std::vector<Attributes::Column>& columns = attributes.columns;
  const auto values = [&columns]() -> auto& { return columns.back().values; };
  return Object("attributes",
                {Repeated("nodes", Into(attributes.nodes), To32, limits.max_nodes),
                 Messages("columns", columns,
                          {FieldOfLast("name", columns, &Attributes::Column::name, ToText),
                           Repeated("values", values, ToText, limits.max_nodes)},
                          limits.max_nodes)});
}

}  // namespace

std::vector<JsonRule> ProblemRules(Problem& problem, const ReadLimits& limits) {
  JsonRule stops =
      Object("stops",
             {Repeated(
                  "nodes", [&]() -> auto& { return problem.stops->nodes; }, To32, limits.max_nodes),
              Value("all", [&](const JsonValue& value) { problem.stops->all = value.ToBool(); })});
  stops.on_begin = [&] {
    problem.stops.emplace();
    return true;
  };
  Coordinates& at = problem.coordinates;
  return {
      Field("node_count", problem.node_count, To32),
      Repeated("tails", Into(problem.tails), To32, limits.max_arcs),
      Repeated("heads", Into(problem.heads), To32, limits.max_arcs),
      Repeated("costs", Into(problem.costs), ToNumber, limits.max_arcs),
      Repeated("initial_tour", Into(problem.initial_tour), To32, limits.max_nodes),
      stops,
      Field("start", problem.start, To32),
      Field("end", problem.end, To32),
      Field("open", problem.open, ToBool),
      Repeated("labels", Into(problem.labels), ToText, limits.max_nodes),
      Field("label_offset", problem.label_offset, To32),
      Object("coordinates", {Repeated("x", Into(at.x), ToNumber, limits.max_nodes),
                             Repeated("y", Into(at.y), ToNumber, limits.max_nodes),
                             Field("geographic", at.geographic, ToBool)}),
      PlacesRule(problem.places, limits),
      Field("metric", problem.metric, ToMetric),
      AttributesRule(problem.attributes, limits),
      Field("network", problem.network_name, ToText),
      Field("u_turn_cost", problem.u_turn_cost, ToNumber),
      Field("kerb", problem.kerb, ToKerb),
      Field("any_start", problem.any_start, ToBool),
      StopRulesRule(problem.rules, limits),
      Repeated("durations", Into(problem.durations), ToNumber, limits.max_arcs),
      Field("clock_times", problem.clock_times, ToBool),
  };
}

std::vector<JsonRule> OptionsRules(Options& options) {
  return {
      Duration("time_limit", options.time_limit),
      Field("iteration_limit", options.iteration_limit, To64),
      Duration("stall_limit", options.stall_limit),
      Field("target_cost", options.target_cost, ToNumber),
      Field("target_gap", options.target_gap, ToNumber),
      Field("until_settled", options.until_settled, ToBool),
      Field("seed", options.seed, To64),
      Field("threads", options.threads,
            [](const JsonValue& value) { return std::max(To32(value), 1u); }),
      Field("algorithm", options.algorithm, ToAlgorithm),
  };
}

}  // namespace arctour::formats
