#include "proto/convert.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"

namespace arctour {
namespace {

using google::protobuf::Duration;
using google::protobuf::RepeatedField;

constexpr std::pair<Algorithm, v1::Algorithm> kAlgorithms[] = {
    {Algorithm::kAuto, v1::ALGORITHM_AUTO},
    {Algorithm::kTsSag, v1::ALGORITHM_TS_SAG},
    {Algorithm::kTsCi, v1::ALGORITHM_TS_CI},
    {Algorithm::kTs3Opt, v1::ALGORITHM_TS_3OPT},
};

constexpr std::pair<Status, v1::Status> kStatuses[] = {
    {Status::kNoTourFound, v1::STATUS_NO_TOUR_FOUND},
    {Status::kOptimal, v1::STATUS_OPTIMAL},
    {Status::kFeasible, v1::STATUS_FEASIBLE},
    {Status::kInfeasible, v1::STATUS_INFEASIBLE},
};

constexpr std::pair<StopReason, v1::StopReason> kStopReasons[] = {
    {StopReason::kNone, v1::STOP_REASON_UNSPECIFIED},
    {StopReason::kProven, v1::STOP_REASON_PROVEN},
    {StopReason::kTimeLimit, v1::STOP_REASON_TIME_LIMIT},
    {StopReason::kDeadline, v1::STOP_REASON_DEADLINE},
    {StopReason::kIterationLimit, v1::STOP_REASON_ITERATION_LIMIT},
    {StopReason::kStalled, v1::STOP_REASON_STALLED},
    {StopReason::kTargetCost, v1::STOP_REASON_TARGET_COST},
    {StopReason::kTargetGap, v1::STOP_REASON_TARGET_GAP},
    {StopReason::kNoMove, v1::STOP_REASON_NO_MOVE},
    {StopReason::kCancelled, v1::STOP_REASON_CANCELLED},
    {StopReason::kShutdown, v1::STOP_REASON_SHUTDOWN},
    {StopReason::kSettled, v1::STOP_REASON_SETTLED},
};

// The row of `table` that holds `value`, else the first.
template <typename Table, typename Value>
auto RowOf(const Table& table, Value value) {
  for (const auto& row : table) {
    if (std::get<Value>(row) == value) return row;
  }
  return table[0];
}

constexpr double kLongestDuration = 315'576'000'000;  // In seconds; duration.proto's own limit.
constexpr int kNanosPerSecond = 1'000'000'000;

// NaN becomes a negative time, which validation refuses.
Duration ToDuration(Seconds time) {
  const double seconds =
      std::isnan(time.count()) ? -1 : std::clamp(time.count(), -kLongestDuration, kLongestDuration);
  const double whole = std::trunc(seconds);
  const auto nanos = static_cast<int>(std::round((seconds - whole) * kNanosPerSecond));
  Duration duration;
  duration.set_seconds(static_cast<std::int64_t>(whole) + nanos / kNanosPerSecond);
  duration.set_nanos(nanos % kNanosPerSecond);
  return duration;
}

Seconds ToSeconds(const Duration& duration) {
  return Seconds(static_cast<double>(duration.seconds()) + duration.nanos() / 1e9);
}

absl::Status CheckDuration(const char* field, const Duration& duration) {
  const int nanos = duration.nanos();
  if (-kNanosPerSecond < nanos && nanos < kNanosPerSecond &&
      (duration.seconds() <= 0 || nanos >= 0)) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(
      absl::StrCat(field, ".nanos is ", nanos, ": it must be from 0 to 999999999"));
}

template <typename T>
void Copy(const std::vector<T>& from, RepeatedField<T>* to) {
  to->Add(from.begin(), from.end());
}

template <typename T>
std::vector<T> Copy(const RepeatedField<T>& from) {
  return {from.begin(), from.end()};
}

template <typename T>
void Move(std::vector<T>& from, RepeatedField<T>* to) {
  Copy(std::exchange(from, std::vector<T>()), to);
}

template <typename T>
std::vector<T> Move(RepeatedField<T>* from) {
  RepeatedField<T> taken;
  taken.Swap(from);
  return Copy(taken);
}

void Move(Place& from, v1::Place* to) {
  to->set_name(std::move(from.name));
  if (from.latitude) to->set_latitude(*from.latitude);
  if (from.longitude) to->set_longitude(*from.longitude);
  if (from.x) to->set_x(*from.x);
  if (from.y) to->set_y(*from.y);
  if (from.z) to->set_z(*from.z);
  if (from.node) to->set_node(*std::move(from.node));
  if (from.radius) to->set_radius(*from.radius);
  to->set_kerb(static_cast<v1::Kerb>(from.kerb));
}

Place Move(v1::Place* from) {
  Place place = {.name = std::move(*from->mutable_name())};
  if (from->has_latitude()) place.latitude = from->latitude();
  if (from->has_longitude()) place.longitude = from->longitude();
  if (from->has_x()) place.x = from->x();
  if (from->has_y()) place.y = from->y();
  if (from->has_z()) place.z = from->z();
  if (from->has_node()) place.node = std::move(*from->mutable_node());
  if (from->has_radius()) place.radius = from->radius();
  place.kerb = static_cast<Kerb>(from->kerb());
  return place;
}

void Move(Rule& from, v1::Rule* to) {
  to->set_node(from.node);
  if (from.earliest) to->set_earliest(*from.earliest);
  if (from.latest) to->set_latest(*from.latest);
  if (from.service) to->set_service(*from.service);
  Move(from.after, to->mutable_after());
  if (from.skip_cost) to->set_skip_cost(*from.skip_cost);
}

Rule Move(v1::Rule* from) {
  Rule rule = {.node = from->node(), .after = Move(from->mutable_after())};
  if (from->has_earliest()) rule.earliest = from->earliest();
  if (from->has_latest()) rule.latest = from->latest();
  if (from->has_service()) rule.service = from->service();
  if (from->has_skip_cost()) rule.skip_cost = from->skip_cost();
  return rule;
}

void Copy(const Trip& from, v1::Trip* to) {
  for (const Trip::Waypoint& waypoint : from.waypoints) {
    v1::Trip::Waypoint& added = *to->add_waypoints();
    added.set_longitude(waypoint.longitude);
    added.set_latitude(waypoint.latitude);
    added.set_distance(waypoint.distance);
    added.set_street(waypoint.street);
  }
  for (const Trip::Leg& leg : from.legs) {
    v1::Trip::Leg& added = *to->add_legs();
    added.set_duration(leg.duration);
    added.set_distance(leg.distance);
    added.set_last_point(leg.last_point);
  }
  Copy(from.line.x, to->mutable_line()->mutable_x());
  Copy(from.line.y, to->mutable_line()->mutable_y());
  to->mutable_line()->set_geographic(from.line.geographic);
  to->set_duration(from.duration);
  to->set_distance(from.distance);
  to->set_attribution(from.attribution);
}

Trip Copy(const v1::Trip& from) {
  Trip trip;
  for (const v1::Trip::Waypoint& waypoint : from.waypoints()) {
    trip.waypoints.push_back(
        {waypoint.longitude(), waypoint.latitude(), waypoint.distance(), waypoint.street()});
  }
  for (const v1::Trip::Leg& leg : from.legs()) {
    trip.legs.push_back({leg.duration(), leg.distance(), leg.last_point()});
  }
  trip.line = {Copy(from.line().x()), Copy(from.line().y()), from.line().geographic()};
  trip.duration = from.duration();
  trip.distance = from.distance();
  trip.attribution = from.attribution();
  return trip;
}

void Move(Attributes& from, v1::Attributes* to) {
  Move(from.nodes, to->mutable_nodes());
  for (Attributes::Column& column : from.columns) {
    v1::Attributes::Column& added = *to->add_columns();
    added.set_name(std::move(column.name));
    for (std::string& value : column.values) added.add_values(std::move(value));
  }
}

Attributes Move(v1::Attributes* from) {
  Attributes attributes = {Move(from->mutable_nodes()), {}};
  for (v1::Attributes::Column& column : *from->mutable_columns()) {
    auto& values = *column.mutable_values();
    attributes.columns.push_back(
        {std::move(*column.mutable_name()),
         {std::move_iterator(values.begin()), std::move_iterator(values.end())}});
  }
  return attributes;
}

// These keep their numbers, so that validation can name one that this version does not know.
static_assert(static_cast<int>(Kerb::kRight) == v1::Kerb_MAX);
static_assert(static_cast<int>(Metric::kTsplibGeo) == v1::Metric_MAX);

}  // namespace

v1::Problem ToProto(Problem problem) {
  v1::Problem out;
  // With a count, a server that knows no places would see a graph with no arcs, and not refuse it.
  if (problem.node_count != problem.places.size()) out.set_node_count(problem.node_count);
  Move(problem.tails, out.mutable_tails());
  Move(problem.heads, out.mutable_heads());
  Move(problem.costs, out.mutable_costs());
  Move(problem.initial_tour, out.mutable_initial_tour());
  if (problem.stops) {
    Move(problem.stops->nodes, out.mutable_stops()->mutable_nodes());
    out.mutable_stops()->set_all(problem.stops->all);
  }
  if (problem.start) out.set_start(*problem.start);
  if (problem.end) out.set_end(*problem.end);
  out.set_open(problem.open);
  for (std::string& label : problem.labels) out.add_labels(std::move(label));
  out.set_label_offset(problem.label_offset);
  if (auto& [x, y, geographic] = problem.coordinates; !x.empty() || !y.empty()) {
    Move(x, out.mutable_coordinates()->mutable_x());
    Move(y, out.mutable_coordinates()->mutable_y());
    out.mutable_coordinates()->set_geographic(geographic);
  }
  for (Place& place : problem.places) Move(place, out.add_places());
  out.set_metric(static_cast<v1::Metric>(problem.metric));
  if (!problem.attributes.columns.empty()) Move(problem.attributes, out.mutable_attributes());
  out.set_network(std::move(problem.network_name));
  out.set_u_turn_cost(problem.u_turn_cost);
  out.set_kerb(static_cast<v1::Kerb>(problem.kerb));
  out.set_any_start(problem.any_start);
  for (Rule& rule : problem.rules) Move(rule, out.add_rules());
  Move(problem.durations, out.mutable_durations());
  out.set_clock_times(problem.clock_times);
  return out;
}

Problem FromProto(v1::Problem&& problem) {
  Problem out;
  out.node_count = problem.node_count() > 0 ? problem.node_count() : problem.places_size();
  out.tails = Move(problem.mutable_tails());
  out.heads = Move(problem.mutable_heads());
  out.costs = Move(problem.mutable_costs());
  out.initial_tour = Move(problem.mutable_initial_tour());
  if (problem.has_stops()) {
    out.stops = {Move(problem.mutable_stops()->mutable_nodes()), problem.stops().all()};
  }
  if (problem.has_start()) out.start = problem.start();
  if (problem.has_end()) out.end = problem.end();
  out.open = problem.open();
  out.labels.reserve(problem.labels_size());
  for (std::string& label : *problem.mutable_labels()) out.labels.push_back(std::move(label));
  out.label_offset = problem.label_offset();
  if (problem.has_coordinates()) {
    v1::Coordinates& coordinates = *problem.mutable_coordinates();
    out.coordinates = {Move(coordinates.mutable_x()), Move(coordinates.mutable_y()),
                       coordinates.geographic()};
  }
  out.places.reserve(problem.places_size());
  for (v1::Place& place : *problem.mutable_places()) out.places.push_back(Move(&place));
  out.metric = static_cast<Metric>(problem.metric());
  if (problem.has_attributes()) out.attributes = Move(problem.mutable_attributes());
  out.network_name = std::move(*problem.mutable_network());
  out.u_turn_cost = problem.u_turn_cost();
  out.kerb = static_cast<Kerb>(problem.kerb());
  out.any_start = problem.any_start();
  out.rules.reserve(problem.rules_size());
  for (v1::Rule& rule : *problem.mutable_rules()) out.rules.push_back(Move(&rule));
  out.durations = Move(problem.mutable_durations());
  out.clock_times = problem.clock_times();
  return out;
}

v1::Options ToProto(const Options& options) {
  v1::Options out;
  if (options.time_limit) *out.mutable_time_limit() = ToDuration(*options.time_limit);
  if (options.iteration_limit) out.set_iteration_limit(*options.iteration_limit);
  if (options.stall_limit) *out.mutable_stall_limit() = ToDuration(*options.stall_limit);
  if (options.target_cost) out.set_target_cost(*options.target_cost);
  if (options.target_gap) out.set_target_gap(*options.target_gap);
  out.set_until_settled(options.until_settled);
  out.set_seed(options.seed);
  out.set_threads(options.threads);
  out.set_algorithm(RowOf(kAlgorithms, options.algorithm).second);
  return out;
}

absl::StatusOr<Options> FromProto(const v1::Options& options) {
  if (!v1::Algorithm_IsValid(options.algorithm())) {
    return absl::InvalidArgumentError(
        absl::StrCat("algorithm is ", options.algorithm(), ", which this server does not know"));
  }
  absl::Status status = CheckDuration("time_limit", options.time_limit());
  status.Update(CheckDuration("stall_limit", options.stall_limit()));
  if (!status.ok()) return status;

  Options out;
  if (options.has_time_limit()) out.time_limit = ToSeconds(options.time_limit());
  if (options.has_iteration_limit()) out.iteration_limit = options.iteration_limit();
  if (options.has_stall_limit()) out.stall_limit = ToSeconds(options.stall_limit());
  if (options.has_target_cost()) out.target_cost = options.target_cost();
  if (options.has_target_gap()) out.target_gap = options.target_gap();
  out.until_settled = options.until_settled();
  out.seed = options.seed();
  out.threads = std::max(options.threads(), 1U);
  out.algorithm = RowOf(kAlgorithms, options.algorithm()).first;
  return out;
}

v1::Solution ToProto(const Solution& solution) {
  v1::Solution out;
  out.set_status(RowOf(kStatuses, solution.status).second);
  Copy(solution.tour, out.mutable_tour());
  Copy(solution.path, out.mutable_path());
  Copy(solution.leg_costs, out.mutable_leg_costs());
  out.set_cost(solution.cost);
  out.set_lower_bound(solution.lower_bound);
  *out.mutable_elapsed() = ToDuration(solution.elapsed);
  out.set_iterations(solution.iterations);
  out.set_stop_reason(RowOf(kStopReasons, solution.stop_reason).second);
  if (solution.obstacle) {
    out.mutable_obstacle()->set_message(solution.obstacle->message);
    Copy(solution.obstacle->nodes, out.mutable_obstacle()->mutable_nodes());
  }
  out.set_with_rules(solution.with_rules);
  Copy(solution.arrivals, out.mutable_arrivals());
  Copy(solution.waits, out.mutable_waits());
  out.set_finish(solution.finish);
  Copy(solution.skipped, out.mutable_skipped());
  if (solution.trip) Copy(*solution.trip, out.mutable_trip());
  return out;
}

Solution FromProto(const v1::Solution& solution) {
  Solution out;
  out.status = RowOf(kStatuses, solution.status()).first;
  out.tour = Copy(solution.tour());
  out.path = Copy(solution.path());
  out.leg_costs = Copy(solution.leg_costs());
  out.cost = solution.cost();
  out.lower_bound = solution.lower_bound();
  out.elapsed = ToSeconds(solution.elapsed());
  out.iterations = solution.iterations();
  out.stop_reason = RowOf(kStopReasons, solution.stop_reason()).first;
  if (solution.has_obstacle()) {
    out.obstacle = {solution.obstacle().message(), Copy(solution.obstacle().nodes())};
  }
  out.with_rules = solution.with_rules();
  out.arrivals = Copy(solution.arrivals());
  out.waits = Copy(solution.waits());
  out.finish = solution.finish();
  out.skipped = Copy(solution.skipped());
  if (solution.has_trip()) out.trip = Copy(solution.trip());
  return out;
}

v1::Progress ToProto(const Progress& progress) {
  v1::Progress out;
  if (progress.cost) out.set_cost(*progress.cost);
  out.set_lower_bound(progress.lower_bound);
  *out.mutable_elapsed() = ToDuration(progress.elapsed);
  out.set_iterations(progress.iterations);
  return out;
}

Progress FromProto(const v1::Progress& progress) {
  Progress out;
  if (progress.has_cost()) out.cost = progress.cost();
  out.lower_bound = progress.lower_bound();
  out.elapsed = ToSeconds(progress.elapsed());
  out.iterations = progress.iterations();
  return out;
}

std::string ShortName(Status status) {
  const std::string& name = v1::Status_Name(RowOf(kStatuses, status).second);
  return absl::AsciiStrToLower(absl::StripPrefix(name, "STATUS_"));
}

std::string ShortName(StopReason reason) {
  const std::string& name = v1::StopReason_Name(RowOf(kStopReasons, reason).second);
  return absl::AsciiStrToLower(absl::StripPrefix(name, "STOP_REASON_"));
}

}  // namespace arctour
