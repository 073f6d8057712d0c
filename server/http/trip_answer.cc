#include "server/http/trip_answer.h"

#include <cmath>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "core/network/network.h"
#include "core/network/network_legs.h"
#include "proto/convert.h"
#include "server/http/json.h"
#include "server/http/line.h"
#include "server/http/trip_query.h"

namespace arctour::http {
namespace {

// What a leg or a whole trip costs. Each leg is rounded, so that the legs add up to the trip.
struct Totals {
  void Add(double cost, const Trip::Leg& leg) {
    weight += std::round(10 * cost) / 10;
    duration += std::round(10 * leg.duration) / 10;
    distance += std::round(10 * leg.distance) / 10;
  }
  std::string Members() const {
    return absl::StrFormat(R"("weight":%.1f,"duration":%.1f,"distance":%.1f)", weight, duration,
                           distance);
  }

  double weight = 0, duration = 0, distance = 0;
};

absl::Status CheckHasTrip(const Solution& solution) {
  if (solution.trip) return absl::OkStatus();
  if (solution.stop_reason == StopReason::kShutdown) return ShuttingDown();
  return OsrmError("NoTrips", solution.obstacle ? solution.obstacle->message
                                                : "no trip through all coordinates was found");
}

// The one leg is a shortest path, and no search.
absl::Status AddWayBack(Problem problem, Solution& solution) {
  problem.places = {problem.places.back(), problem.places.front()};
  problem.node_count = 2;
  problem.end = 1;
  const absl::StatusOr<Solution> back = Solve(problem, {});
  if (absl::Status status = back.ok() ? CheckHasTrip(*back) : back.status(); !status.ok())
    return status;
  Coordinates& line = solution.trip->line;
  line.x.insert(line.x.end(), back->trip->line.x.begin() + 1, back->trip->line.x.end());
  line.y.insert(line.y.end(), back->trip->line.y.begin() + 1, back->trip->line.y.end());
  solution.trip->legs.emplace_back(back->trip->legs.front()).last_point = line.x.size() - 1;
  solution.leg_costs.push_back(back->cost);
  return absl::OkStatus();
}

// From point `first` to point `last`, as a member. A line has at least two points.
std::string GeometryMember(const TripQuery& query, const Coordinates& whole, std::size_t first,
                           std::size_t last) {
  Coordinates line;
  for (std::size_t i = first; i <= std::max(last, first + 1); ++i) {
    line.x.push_back(whole.x[std::min(i, last)]);
    line.y.push_back(whole.y[std::min(i, last)]);
  }
  if (query.overview == "simplified") line = Simplified(line);
  if (query.geometries == "geojson") return R"(,"geometry":)" + ToGeoJson(line);
  return R"(,"geometry":)" + Quoted(ToPolyline(line, query.geometries == "polyline6" ? 6 : 5));
}

std::string TripJson(const TripQuery& query, const Solution& solution) {
  const Trip& trip = *solution.trip;
  std::vector<std::string> legs;
  Totals whole;
  for (std::size_t i = 0; i < trip.legs.size(); ++i) {
    Totals one;
    for (Totals* totals : {&one, &whole}) totals->Add(solution.leg_costs[i], trip.legs[i]);
    const std::size_t first = i == 0 ? 0 : trip.legs[i - 1].last_point;
    legs.push_back(
        absl::StrFormat(R"({"steps":[],"summary":"",%s%s})", one.Members(),
                        query.overview == "by_legs"
                            ? GeometryMember(query, trip.line, first, trip.legs[i].last_point)
                            : ""));
  }
  const bool has_line = query.overview == "simplified" || query.overview == "full";
  return absl::StrFormat(
      R"({"legs":[%s],"weight_name":"%s",%s%s})", absl::StrJoin(legs, ","),
      query.problem.network->facts().cost_unit == "metres" ? "distance" : "duration",
      whole.Members(), has_line ? GeometryMember(query, trip.line, 0, trip.line.x.size() - 1) : "");
}

// In the order of the request.
std::string WaypointsJson(const TripQuery& query, const Solution& solution) {
  std::vector<std::string> waypoints(solution.tour.size());
  for (std::size_t turn = 0; turn < solution.tour.size(); ++turn) {
    const Trip::Waypoint& point = solution.trip->waypoints[solution.tour[turn]];
    waypoints[solution.tour[turn]] = absl::StrFormat(
        R"({"waypoint_index":%d,"trips_index":0,"name":%s,"location":[%.6f,%.6f],"distance":%.3f%s})",
        turn, Quoted(point.street), point.longitude, point.latitude, point.distance,
        query.has_hints ? R"(,"hint":"")" : "");
  }
  return absl::StrJoin(waypoints, ",");
}

absl::StatusOr<std::string> WriteTrip(const TripQuery& query, Solution solution) {
  absl::Status status = CheckHasTrip(solution);
  if (status.ok() && query.adds_way_back) status = AddWayBack(query.problem, solution);
  if (!status.ok()) return status;
  std::string json = R"({"code":"Ok","trips":[)" + TripJson(query, solution) + "]";
  if (query.has_waypoints) json += R"(,"waypoints":[)" + WaypointsJson(query, solution) + "]";
  return json += '}';
}

}  // namespace

absl::StatusOr<Writer> ReadTrip(Request& request, google::protobuf::Message& message) {
  absl::StatusOr<TripQuery> query = ParseTripQuery(request.target, request.admission.networks());
  if (!query.ok()) return query.status();
  auto& solve = static_cast<v1::SolveRequest&>(message);
  *solve.mutable_problem() = ToProto(query->problem);
  solve.mutable_options()->set_until_settled(true);
  return [query = *std::move(query)](const Response& response) {
    return WriteTrip(
        query, FromProto(static_cast<const v1::SolveResponse&>(response.message()).solution()));
  };
}

Refusal ExplainAsOsrm(const absl::Status& error) {
  std::optional<std::string> code = OsrmCodeOf(error);
  if (!code && absl::IsInvalidArgument(error))
    code = PlaceWithNoStreet(error) ? "NoSegment" : "InvalidValue";
  if (absl::IsResourceExhausted(error)) code = "TooBig";
  // OSRM has no codes for a busy server or a missing token. Those keep our names and HTTP statuses.
  return {code ? 400 : 0, absl::StrFormat(R"({"code":"%s","message":%s})",
                                          code.value_or(absl::StatusCodeToString(error.code())),
                                          Quoted(std::string(error.message())))};
}

}  // namespace arctour::http
