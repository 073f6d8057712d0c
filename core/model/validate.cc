#include "core/model/validate.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/model/leg_table.h"
#include "core/model/naming.h"
#include "core/model/places.h"
#include "core/model/rules.h"

namespace arctour {
namespace {

constexpr std::uint32_t kMostThreads = 1024;

template <typename... Parts>
absl::Status Invalid(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

absl::Status NoSuchNode(const std::string& field, Node node, const Problem& problem) {
  return Invalid(field, " is ", node, ", out of range: node_count is ", NodeCount(problem),
                 " and nodes count from 0");
}

absl::Status CheckNodes(const char* field, std::span<const Node> nodes, const Problem& problem) {
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i] >= NodeCount(problem)) {
      return NoSuchNode(absl::StrCat(field, "[", i, "]"), nodes[i], problem);
    }
  }
  return absl::OkStatus();
}

absl::Status CheckPlace(const Place& place, std::size_t i, Metric metric) {
  constexpr double kFurthest = 1e100;  // Its square is finite.
  const bool geographic = IsGeographic(metric), degrees = metric == Metric::kGreatCircle;
  const struct {
    const char* name;
    const std::optional<double>& value;
    bool used, needed;
    double most;
  } fields[] = {{"latitude", place.latitude, geographic, geographic, degrees ? 90 : kFurthest},
                {"longitude", place.longitude, geographic, geographic, degrees ? 360 : kFurthest},
                {"x", place.x, !geographic, !geographic, kFurthest},
                {"y", place.y, !geographic, !geographic, kFurthest},
                {"z", place.z, !geographic, false, kFurthest}};
  for (const auto& [name, value, used, needed, most] : fields) {
    if (value ? !used : needed) {
      return Invalid("places[", i, "] has ", value ? "" : "no ", name,
                     ", but legs are measured by ",
                     geographic ? "latitude and longitude" : "x and y");
    }
    if (value && !(std::abs(*value) <= most)) {
      return Invalid("places[", i, "].", name, " is ", *value, ": it must be from ", -most, " to ",
                     most);
    }
  }
  return absl::OkStatus();
}

absl::Status CheckKerb(const std::string& field, Kerb kerb) {
  if (kerb >= Kerb::kEither && kerb <= Kerb::kRight) return absl::OkStatus();
  return Invalid(field, " is ", static_cast<int>(kerb), ", which this version does not know");
}

absl::Status CheckPlaceOnNetwork(const Place& place, std::size_t i) {
  if (place.radius && !(*place.radius >= 0)) {
    return Invalid("places[", i, "].radius is ", *place.radius, ": it must be 0 or more");
  }
  if (place.node && (place.latitude || place.longitude || place.x || place.y || place.z)) {
    return Invalid("places[", i, "] has both a node and coordinates: give one of them");
  }
  absl::Status status = CheckKerb(absl::StrCat("places[", i, "].kerb"), place.kerb);
  if (!place.node) status.Update(CheckPlace(place, i, Metric::kGreatCircle));
  return status;
}

absl::Status CheckNetwork(const Problem& problem) {
  if (!IsOnNetwork(problem)) {
    const char* field = problem.u_turn_cost != 0        ? "u_turn_cost"
                        : problem.kerb != Kerb::kEither ? "kerb"
                        : problem.any_start             ? "any_start"
                                                        : nullptr;
    return field ? Invalid(field, " is set, but there is no network") : absl::OkStatus();
  }
  if (problem.places.empty()) return Invalid("there is a network, but no places to visit on it");
  if (problem.stops) return Invalid("stops is set, but on a network the places are the stops");
  if (problem.metric != Metric::kAuto) return Invalid("metric is set, but legs follow the network");
  if (!(problem.u_turn_cost >= 0)) {
    return Invalid("u_turn_cost is ", problem.u_turn_cost, ": it must be 0 or more");
  }
  return CheckKerb("kerb", problem.kerb);
}

absl::Status CheckPlaces(const Problem& problem) {
  const std::vector<Place>& places = problem.places;
  if (places.empty()) {
    if (problem.metric == Metric::kAuto) return absl::OkStatus();
    return Invalid("metric is set, but there are no places");
  }
  if (problem.metric < Metric::kAuto || problem.metric > Metric::kTsplibGeo) {
    return Invalid("metric is ", static_cast<int>(problem.metric),
                   ", which this version does not know");
  }
  if (!problem.tails.empty()) return Invalid("there are both places and arcs: give one of them");
  if (!problem.labels.empty()) return Invalid("labels is set, but places have their own names");
  if (problem.node_count != 0 && problem.node_count != places.size()) {
    return Invalid("node_count is ", problem.node_count, ", but there are ", places.size(),
                   " places: leave node_count out");
  }
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Place& place = places[i];
    if (!IsOnNetwork(problem) && (place.node || place.radius || place.kerb != Kerb::kEither)) {
      return Invalid("places[", i, "] has a node, a radius or a kerb, but there is no network");
    }
    absl::Status status = IsOnNetwork(problem) ? CheckPlaceOnNetwork(place, i)
                                               : CheckPlace(place, i, MetricOf(problem));
    if (!status.ok()) return status;
  }
  return absl::OkStatus();
}

absl::Status CheckAttributes(const Problem& problem) {
  const auto& [nodes, columns] = problem.attributes;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].values.size() == nodes.size()) continue;
    return Invalid("attributes.columns[", i, "] has ", columns[i].values.size(),
                   " values, but attributes.nodes has ", nodes.size());
  }
  return CheckNodes("attributes.nodes", nodes, problem);
}

absl::Status CheckArcs(const Problem& problem) {
  if (NodeCount(problem) == 0) return Invalid("node_count is 0: a problem needs a node at least");
  if (problem.heads.size() != problem.tails.size() ||
      problem.costs.size() != problem.tails.size()) {
    return Invalid("tails, heads and costs must be of equal length, but have ",
                   problem.tails.size(), ", ", problem.heads.size(), " and ", problem.costs.size(),
                   " entries");
  }
  if (absl::Status tails = CheckNodes("tails", problem.tails, problem); !tails.ok()) return tails;
  if (absl::Status heads = CheckNodes("heads", problem.heads, problem); !heads.ok()) return heads;
  for (std::size_t i = 0; i < problem.costs.size(); ++i) {
    const double cost = problem.costs[i];
    if (cost >= 0 && std::isfinite(cost)) continue;
    return Invalid("costs[", i, "] is ", cost,
                   std::isnan(cost) ? ": a cost must be a number"
                   : cost < 0       ? ": a cost must not be negative"
                                    : ": a cost must be finite; leave a missing arc out");
  }
  return absl::OkStatus();
}

absl::Status CheckRules(const Problem& problem) {
  const std::vector<double>& durations = problem.durations;
  if (!durations.empty() && durations.size() != problem.tails.size()) {
    return Invalid("durations has ", durations.size(), " entries, but there are ",
                   problem.tails.size(), " arcs: give none, or one for each arc");
  }
  for (std::size_t i = 0; i < durations.size(); ++i) {
    if (durations[i] >= 0 && std::isfinite(durations[i])) continue;
    return Invalid("durations[", i, "] is ", durations[i],
                   ": it must be a finite number, 0 or more");
  }
  return MergedRules(problem).status();
}

// Legs are held in a table where there are rules or a network.
absl::Status CheckTableSize(const Problem& problem) {
  if (problem.rules.empty() && !IsOnNetwork(problem)) return absl::OkStatus();
  std::size_t count = NodeCount(problem);
  if (problem.stops && !problem.stops->all) count = ListedStops(problem).size();
  if (count <= kMostTableStops) return absl::OkStatus();
  return absl::ResourceExhaustedError(absl::StrCat(
      "the problem has ", count, " stops; ", problem.rules.empty() ? "on a network" : "with rules",
      ", the limit is ", kMostTableStops));
}

absl::Status CheckLabels(const Problem& problem) {
  if (problem.labels.empty() || problem.labels.size() == NodeCount(problem)) {
    return absl::OkStatus();
  }
  return Invalid("labels has ", problem.labels.size(), " entries, but node_count is ",
                 NodeCount(problem), ": give none, or one for each node");
}

absl::Status CheckCoordinates(const Problem& problem) {
  const auto& [x, y, geographic] = problem.coordinates;
  if (x.size() != y.size() || (!x.empty() && x.size() != NodeCount(problem))) {
    return Invalid("coordinates has ", x.size(), " x and ", y.size(), " y, but node_count is ",
                   NodeCount(problem), ": give none, or one of each for each node");
  }
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!std::isfinite(x[i])) return Invalid("coordinates.x[", i, "] is ", x[i], ", not finite");
    if (!std::isfinite(y[i])) return Invalid("coordinates.y[", i, "] is ", y[i], ", not finite");
  }
  return absl::OkStatus();
}

absl::Status CheckStops(const Problem& problem) {
  if (!problem.stops) return absl::OkStatus();
  const auto& [nodes, all] = *problem.stops;
  if (all && !nodes.empty()) return Invalid("stops has both nodes and all: give one of them");
  if (!all && nodes.empty()) {
    return Invalid("stops is empty: list the nodes to visit, or ask for all of them");
  }
  return CheckNodes("stops.nodes", nodes, problem);
}

absl::Status CheckEnds(const Problem& problem) {
  if (problem.start >= NodeCount(problem)) return NoSuchNode("start", *problem.start, problem);
  if (problem.end >= NodeCount(problem)) return NoSuchNode("end", *problem.end, problem);
  if (problem.open && problem.end && problem.end == problem.start) {
    return Invalid("open is set, but start and end are both ", NameOf(problem, *problem.end),
                   ", which closes the route: drop open or end");
  }
  return absl::OkStatus();
}

// Checks that the tour lists each of `count` places once, or not at all if it may be skipped.
// `place_of` gives a node's place, or `count` if it has none, and `node_at` a place's node.
template <typename PlaceOf, typename NodeAt>
absl::Status CheckEachOnce(const Problem& problem, std::size_t count, PlaceOf place_of,
                           NodeAt node_at) {
  const std::vector<Node>& tour = problem.initial_tour;
  // A short tour must leave out one of the first places, so the others need no flag.
  std::vector<bool> seen(problem.rules.empty() ? std::min(count, tour.size() + 1) : count);
  for (std::size_t i = 0; i < tour.size(); ++i) {
    const std::size_t place = place_of(tour[i]);
    if (place == count) {
      return Invalid("initial_tour[", i, "] is ", NameOf(problem, tour[i]), ", which is no stop");
    }
    if (place >= seen.size()) continue;
    if (seen[place]) {
      return Invalid("initial_tour[", i, "] is ", NameOf(problem, tour[i]),
                     ", which it has listed already");
    }
    seen[place] = true;
  }
  for (const Rule& rule : problem.rules) {
    const bool is_end = rule.node == StartOf(problem) || rule.node == problem.end;
    if (rule.skip_cost && !is_end) seen[place_of(rule.node)] = true;
  }
  const std::size_t missing = std::find(seen.begin(), seen.end(), false) - seen.begin();
  if (missing == count) return absl::OkStatus();
  return Invalid("initial_tour has ", tour.size(), " entries of ", count, ": it leaves out ",
                 NameOf(problem, node_at(missing)));
}

absl::Status CheckInitialTour(const Problem& problem) {
  const std::vector<Node>& tour = problem.initial_tour;
  if (tour.empty()) return absl::OkStatus();
  absl::Status status = CheckNodes("initial_tour", tour, problem);
  if (!status.ok()) return status;
  if (problem.stops && !problem.stops->all) {
    const std::vector<Node> stops = ListedStops(problem);
    const auto place_of = [&](Node node) -> std::size_t {
      const auto found = std::lower_bound(stops.begin(), stops.end(), node);
      return found != stops.end() && *found == node ? found - stops.begin() : stops.size();
    };
    status = CheckEachOnce(problem, stops.size(), place_of, [&](auto i) { return stops[i]; });
  } else {
    const auto same = [](std::size_t i) { return static_cast<Node>(i); };
    status = CheckEachOnce(problem, NodeCount(problem), same, same);
  }
  if (!status.ok() || !IsOpen(problem)) return status;
  if (const std::optional<Node> start = StartOf(problem); start && tour.front() != *start) {
    return Invalid("initial_tour[0] is ", NameOf(problem, tour.front()),
                   ", but the route must start at ", NameOf(problem, *start));
  }
  if (problem.end && tour.back() != *problem.end) {
    return Invalid("initial_tour[", tour.size() - 1, "] is ", NameOf(problem, tour.back()),
                   ", but the route must end at ", NameOf(problem, *problem.end));
  }
  return absl::OkStatus();
}

// False for NaN as well.
bool IsDuration(const std::optional<Seconds>& limit) { return !limit || limit->count() >= 0; }

}  // namespace

absl::Status Validate(const Problem& problem) {
  for (const auto check :
       {CheckNetwork, CheckPlaces, CheckArcs, CheckLabels, CheckCoordinates, CheckAttributes,
        CheckStops, CheckEnds, CheckTableSize, CheckRules, CheckInitialTour}) {
    if (absl::Status status = check(problem); !status.ok()) return status;
  }
  return absl::OkStatus();
}

absl::Status Validate(const Options& options) {
  if (!IsDuration(options.time_limit)) {
    return Invalid("time_limit is ", options.time_limit->count(), " s: it must be 0 or more");
  }
  if (!IsDuration(options.stall_limit)) {
    return Invalid("stall_limit is ", options.stall_limit->count(), " s: it must be 0 or more");
  }
  if (options.target_cost && !(*options.target_cost >= 0)) {
    return Invalid("target_cost is ", *options.target_cost, ": it must be 0 or more");
  }
  if (options.target_gap && !(*options.target_gap >= 0 && *options.target_gap <= 1)) {
    return Invalid("target_gap is ", *options.target_gap, ": it must be from 0 to 1 (0.01 is 1%)");
  }
  if (options.threads > kMostThreads) {
    return Invalid("threads is ", options.threads, ": it must be ", kMostThreads, " or less");
  }
  return absl::OkStatus();
}

}  // namespace arctour
