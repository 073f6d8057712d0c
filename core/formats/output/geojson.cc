#include "core/formats/output/geojson.h"

#include "core/formats/output/drawn_route.h"
#include "core/formats/output/itinerary.h"
#include "core/formats/output/json_text.h"
#include "core/formats/write.h"

namespace arctour::formats {

std::string GeoJson(const Problem& problem, const Solution& solution) {
  const Coordinates at = PositionsOf(problem, solution);
  std::string out =
      Concat(R"({"type":"FeatureCollection","features":[)", "\n",
             R"({"type":"Feature","properties":{"status":")", StatusName(solution.status), "\"");
  const auto number = [&](std::string_view name, std::optional<double> value) {
    out += Concat(",\"", name, "\":");
    AppendJsonNumber(out, value.value_or(NAN));
  };
  const auto text = [&](std::string_view name, std::string_view value) {
    out += Concat(",\"", name, "\":");
    AppendJsonString(out, value);
  };
  number("cost", solution.cost);
  if (const std::optional<Trip>& trip = solution.trip) {
    number("duration", trip->duration);
    number("distance", trip->distance);
    if (!trip->attribution.empty()) text("attribution", trip->attribution);
  }
  out += R"(},"geometry":{"type":"LineString","coordinates":)";
  AppendJsonLine(out, DrawnRoute(problem, solution, at));
  out += "}}";
  for (const ItineraryRow& row : ItineraryOf(problem, solution)) {
    out += Concat(",\n", R"({"type":"Feature","properties":{"position":)",
                  row.position ? Concat(*row.position) : "null", R"(,"node":)");
    AppendJsonNode(out, problem, row.node);
    number("leg_cost", row.leg_cost);
    if (row.waypoint) {
      number("leg_duration", row.leg ? row.leg->duration : NAN);
      number("leg_distance", row.leg ? row.leg->distance : NAN);
      number("snap_distance", row.waypoint->distance);
      text("street", row.waypoint->street);
    }
    if (solution.with_rules) {
      number("arrival", row.arrival);
      number("waiting", row.waiting);
      number("slack", row.slack);
      out += Concat(R"(,"skipped":)", row.position ? "false" : "true");
    }
    out += Concat(R"(},"geometry":{"type":"Point","coordinates":[)", at.x[row.node], ",",
                  at.y[row.node], "]}}");
  }
  return out + "\n]}\n";
}

}  // namespace arctour::formats
