#include "core/network/network_legs.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/numbers.h"
#include "core/model/rules.h"
#include "core/network/drive.h"
#include "core/network/headings.h"
#include "core/network/network.h"
#include "core/network/path_search.h"
#include "core/network/snap.h"
#include "core/network/weight_table.h"

namespace arctour {
namespace network {
namespace {

// A table first looks for legs up to this many times as long as the stops lie apart, plus some
// metres. Less is quicker on a large map, but more often has to look again.
constexpr double kLikelyDetour = 1.25, kLikelyLoopMetres = 1200;
// With no coordinates, it looks twice as far as the longest of this many legs.
constexpr std::size_t kSampleLegs = 6;
constexpr double kLimitGrowth = 4;

double ToTenths(double amount) { return std::round(10 * amount) / 10; }

class StreetLegs : public LegSource {
 public:
  StreetLegs(const Problem& problem, std::vector<Spot> spots)
      : owner_(problem.network), network_(owner_->contents()), spots_(std::move(spots)) {
    if (const int milliseconds = network_.summary().milliseconds_per_cost; milliseconds > 0) {
      seconds_per_cost_ = milliseconds / 1000.0;
    }
    if (problem.clock_times) time_per_cost_ = seconds_per_cost_;
    for (Node stop = 0; stop < spots_.size(); ++stop) {
      const Kerb own = problem.places[stop].kerb;
      const Kerb kerb = own == Kerb::kEither ? problem.kerb : own;
      // Nobody came to the start, so only a kerb gives the vehicle a heading there.
      const bool free =
          IsFixedEnd(problem, stop) || (StartOf(problem) == stop && kerb == Kerb::kEither);
      headings_.push_back(HeadingsAt(network_, spots_[stop], free ? 0 : problem.u_turn_cost, kerb));
      first_visit_.push_back(stop_of_.size());
      stop_of_.resize(stop_of_.size() + headings_.back().visits.size(), stop);
    }
    for (Node visit = 0; visit < stop_of_.size(); ++visit) {
      for (const Mark& mark : VisitAt(visit).arrivals)
        arriving_[mark.lane].emplace_back(visit, mark);
      const Node junction = spots_[stop_of_[visit]].junction;
      if (junction != kNoNode) visits_in_[junction].push_back(visit);
    }
  }

  std::optional<LegTable> Table(bool with_durations, absl::FunctionRef<bool()> stop) override {
    // Segments lie along a curve, so this puts near stops together.
    std::vector<Node> order(spots_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Node i) { return std::pair(spots_[i].segment, i); });
    std::vector<std::pair<Node, std::size_t>> exits;  // Each source's stop, and which exit of it.
    std::vector<Seeds> sources, targets;
    for (const Node from : order) {
      for (std::size_t exit = 0; exit < headings_[from].exits.size(); ++exit) {
        exits.emplace_back(from, exit);
        sources.push_back(SeedsAfter(network_, headings_[from].exits[exit]));
      }
    }
    targets.reserve(stop_of_.size());
    for (Node to = 0; to < stop_of_.size(); ++to) {
      targets.push_back(SeedsBefore(network_, VisitAt(to).arrivals));
    }

    LegTable table = {stop_of_, {}, {}};
    for (Weight limit = LikelyLongestLeg(sources, targets);;) {
      table.costs.assign(stop_of_.size() * stop_of_.size(), HUGE_VAL);
      if (with_durations && DurationsDiffer()) table.durations = table.costs;
      Weight longest = 0;
      const auto take = [&](std::size_t source, std::span<Weight> row) {
        const auto [from, exit] = exits[source];
        AddWaysAlongLanes(from, exit, row);
        longest = std::max(longest, std::ranges::max(row));
        TakeRow(from, exit, row, table);
      };
      const Sweeps sweeps = ForEachRow(network_, sources, targets, limit, take, stop);
      if (sweeps == Sweeps::kStopped) return std::nullopt;
      if (sweeps == Sweeps::kExact || longest <= limit) break;
      limit = longest == kNoWay ? kLimitGrowth * limit : longest;
    }
    JoinVisitsInOneJunction(table);
    return table;
  }

  void Describe(std::span<const Node> visits, Solution& solution) override {
    const auto is_lost = [](const Spot& spot) { return spot.segment == kNoSegment; };
    if (network_.points.empty() || visits.empty() || std::ranges::any_of(spots_, is_lost) ||
        !network_.storage->Check().ok()) {
      return;
    }
    const Summary& summary = network_.summary();
    Trip& trip = solution.trip.emplace();
    trip.attribution = owner_->facts().attribution;
    for (const Spot& spot : spots_) {
      trip.waypoints.push_back(
          {spot.at.longitude(), spot.at.latitude(), ToTenths(spot.distance),
           std::string(network_.TextAt(network_.segments[spot.segment].name))});
    }
    std::vector<Position> line = {spots_[stop_of_[visits.front()]].at};
    double time = 0;
    for (std::size_t i = 1; i < visits.size(); ++i) {
      const Drive drive = DriveBetween(visits[i - 1], visits[i]);
      const std::size_t first = line.size() - 1;
      for (const Position bend : BendsOf(network_, drive)) line.push_back(bend);
      line.push_back(spots_[stop_of_[visits[i]]].at);
      const double metres = summary.measure == Measure::kMetres
                                ? summary.CostOf(drive.weight) / summary.units_per_cost
                                : ToTenths(Metres(std::span(line).subspan(first)));
      trip.legs.push_back(
          {summary.TimeOf(drive.weight) * seconds_per_cost_ / summary.units_per_cost, metres,
           static_cast<std::uint32_t>(line.size() - 1)});
      time += summary.TimeOf(drive.weight);
      trip.distance = ToTenths(trip.distance + metres);
    }
    trip.duration = time * seconds_per_cost_ / summary.units_per_cost;
    trip.line.geographic = true;
    for (const Position at : line) {
      trip.line.x.push_back(at.longitude());
      trip.line.y.push_back(at.latitude());
    }
  }

 private:
  const Headings::Visit& VisitAt(Node visit) const {
    return headings_[stop_of_[visit]].visits[visit - first_visit_[stop_of_[visit]]];
  }

  bool DurationsDiffer() const {
    const auto has_sides = [](const Headings& headings) {
      return std::ranges::any_of(headings.visits, [](const Headings::Visit& visit) {
        return std::ranges::max(visit.exit_costs) > 0;
      });
    };
    return network_.summary().measure == Measure::kMetres || time_per_cost_ != 1 ||
           std::ranges::any_of(headings_, has_sides);
  }

  Weight LikelyLongestLeg(const std::vector<Seeds>& sources,
                          const std::vector<Seeds>& targets) const {
    Box box;
    for (const Spot& spot : spots_) box.Add(spot.at);
    const double metres = kLikelyDetour * Metres(box.low, box.high) + kLikelyLoopMetres;
    Weight weight = metres * network_.summary().weight_per_metre;
    if (network_.points.empty() && !sources.empty()) {
      for (std::size_t i = 0; i < targets.size(); i += 1 + targets.size() / kSampleLegs) {
        weight =
            std::max(weight, 2 * FindPath(network_, sources.back(), targets[i], kNoWay).weight);
      }
    }
    return weight > 0 ? weight : kNoWay;
  }

  // Also clears the entries that nobody reads.
  void AddWaysAlongLanes(Node stop, std::size_t exit, std::span<Weight> row) const {
    for (const Mark& from : headings_[stop].exits[exit]) {
      const auto ahead = arriving_.find(from.lane);
      if (ahead == arriving_.end()) continue;
      for (const auto& [visit, to] : ahead->second) {
        row[visit] = std::min(row[visit], WeightAlongLane(from, to));
      }
    }
    std::ranges::fill(row.subspan(first_visit_[stop], headings_[stop].visits.size()), 0);
  }

  static double CostOf(const Summary& summary, Weight weight, double exit_cost) {
    return (summary.CostOf(weight) + exit_cost * summary.units_per_cost) / summary.units_per_cost;
  }

  // Lowers the rows of a stop's visits to what this exit offers.
  void TakeRow(Node stop, std::size_t exit, std::span<const Weight> row, LegTable& table) const {
    // Copies, which no write to the table can change.
    const Summary summary = network_.summary();
    const double time_per_cost = time_per_cost_;
    for (std::size_t from = first_visit_[stop];
         const Headings::Visit& visit : headings_[stop].visits) {
      const std::size_t first = from++ * row.size();
      const double exit_cost = visit.exit_costs[exit];
      if (exit_cost == HUGE_VAL) continue;
      double* const costs = &table.costs[first];
      double* const durations = table.durations.empty() ? nullptr : &table.durations[first];
      for (std::size_t to = 0; to < row.size(); ++to) {
        const double cost = CostOf(summary, row[to], exit_cost);
        if (durations != nullptr) {
          // Either exit is as likely to be the better, so a branch would be slow.
          const double both[] = {durations[to],
                                 summary.TimeOf(row[to]) * time_per_cost / summary.units_per_cost};
          durations[to] = both[cost < costs[to] ? 1 : 0];
        }
        costs[to] = std::min(costs[to], cost);
      }
    }
  }

  // Whether the vehicle can serve both without moving.
  bool AreInOneJunction(Node from, Node to) const {
    const Node junction = spots_[stop_of_[from]].junction;
    if (junction == kNoNode || junction != spots_[stop_of_[to]].junction) return false;
    const Marks &a = VisitAt(from).arrivals, &b = VisitAt(to).arrivals;
    return a.empty() || std::ranges::find_first_of(a, b, {}, &Mark::lane, &Mark::lane) != a.end();
  }

  void JoinVisitsInOneJunction(LegTable& table) const {
    for (const auto& [junction, visits] : visits_in_) {
      for (const Node from : visits) {
        for (const Node to : visits) {
          if (!AreInOneJunction(from, to)) continue;
          table.costs[from * stop_of_.size() + to] = 0;
          if (!table.durations.empty()) table.durations[from * stop_of_.size() + to] = 0;
        }
      }
    }
  }

  // The one that the table has priced.
  Drive DriveBetween(Node from, Node to) const {
    if (stop_of_[from] == stop_of_[to] || AreInOneJunction(from, to)) return {.weight = 0};
    const std::vector<Marks>& exits = headings_[stop_of_[from]].exits;
    Drive best;
    double least = HUGE_VAL;
    for (std::size_t exit = 0; exit < exits.size(); ++exit) {
      const double exit_cost = VisitAt(from).exit_costs[exit];
      if (exit_cost >= least) continue;
      Drive drive = FindDrive(network_, exits[exit], VisitAt(to).arrivals);
      const double cost = CostOf(network_.summary(), drive.weight, exit_cost);
      if (cost >= least) continue;
      least = cost;
      best = std::move(drive);
    }
    return best;
  }

  const std::shared_ptr<const Network> owner_;
  const Contents& network_;
  // By stop.
  const std::vector<Spot> spots_;
  // An arc list's costs may be minutes, say. A trip is in seconds, and so are clock times.
  double seconds_per_cost_ = 1, time_per_cost_ = 1;
  std::vector<Headings> headings_;
  std::vector<Node> first_visit_;

  std::vector<Node> stop_of_;                                               // By visit.
  absl::flat_hash_map<Lane, std::vector<std::pair<Node, Mark>>> arriving_;  // Visits, by lane.
  absl::flat_hash_map<Node, std::vector<Node>> visits_in_;                  // By junction.
};

}  // namespace
}  // namespace network

absl::StatusOr<std::unique_ptr<LegSource>> NetworkLegs(const Problem& problem) {
  if (!problem.network) return absl::InvalidArgumentError("the problem's network is not loaded");
  const network::Contents& contents = problem.network->contents();
  if (absl::Status status = contents.storage->Check(); !status.ok()) return status;
  absl::StatusOr<std::vector<network::Spot>> spots = network::SnapPlaces(contents, problem);
  if (!spots.ok()) return spots.status();
  return std::make_unique<network::StreetLegs>(problem, *std::move(spots));
}

std::optional<Node> PlaceWithNoStreet(const absl::Status& status) {
  const auto payload = status.GetPayload(std::string(network::kNoStreetPayload));
  Node place = 0;
  if (!payload || !absl::SimpleAtoi(std::string(*payload), &place)) return std::nullopt;
  return place;
}

}  // namespace arctour
