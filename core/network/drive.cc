#include "core/network/drive.h"

#include <algorithm>

#include "core/network/path_search.h"

namespace arctour::network {
namespace {

// The mark whose seeds reach `state` with the least weight.
const Mark& MarkOfSeed(const Contents& network, const Marks& marks, State state,
                       Seeds (*seeds_of)(const Contents&, const Marks&)) {
  return *std::ranges::min_element(marks, {}, [&](const Mark& mark) {
    Weight least = kNoWay;
    for (const Seed& seed : seeds_of(network, {mark})) {
      if (seed.state == state) least = std::min(least, seed.weight);
    }
    return least;
  });
}

Lane LaneBetween(const Contents& network, Node tail, Node head) {
  return *std::ranges::find(network.ArmsOf(tail), head,
                            [&](Lane lane) { return network.HeadOf(lane); });
}

}  // namespace

Seeds SeedsAfter(const Contents& network, const Marks& exit) {
  Seeds seeds;
  for (const Mark& mark : exit) {
    const Weight rest = network.WeightOf(mark.lane) - mark.before;
    if (!network.summary().on_map()) {
      seeds.push_back({network.HeadOf(mark.lane), rest});
      continue;
    }
    for (const Turn& turn : network.TurnsOf(mark.lane))
      seeds.push_back({turn.to, rest + turn.tenths});
  }
  return seeds;
}

Seeds SeedsBefore(const Contents& network, const Marks& arrivals) {
  Seeds seeds;
  for (const Mark& mark : arrivals) {
    const bool on_map = network.summary().on_map();
    seeds.push_back({on_map ? mark.lane : network.TailOf(mark.lane), mark.before});
    for (const Copy& copy : std::ranges::equal_range(network.copies, mark.lane, {}, &Copy::lane)) {
      seeds.push_back({copy.state, mark.before});
    }
  }
  return seeds;
}

Drive FindDrive(const Contents& network, const Marks& exit, const Marks& arrivals) {
  Drive drive;
  for (const Mark& from : exit) {
    for (const Mark& to : arrivals) {
      const Weight weight = WeightAlongLane(from, to);
      if (weight < drive.weight) drive = {weight, {from.lane}, from.share, to.share};
    }
  }
  const auto [weight, states] =
      FindPath(network, SeedsAfter(network, exit), SeedsBefore(network, arrivals), drive.weight);
  if (states.empty()) return drive;
  const Mark& from = MarkOfSeed(network, exit, states.front(), SeedsAfter);
  const Mark& to = MarkOfSeed(network, arrivals, states.back(), SeedsBefore);
  drive = {weight, {from.lane}, from.share, to.share};
  for (std::size_t i = 0; i + 1 < states.size(); ++i) {
    drive.lanes.push_back(network.summary().on_map()
                              ? network.LaneOf(states[i])
                              : LaneBetween(network, states[i], states[i + 1]));
  }
  drive.lanes.push_back(to.lane);
  return drive;
}

std::vector<Position> BendsOf(const Contents& network, const Drive& drive) {
  constexpr double kSamePointMetres = 0.02;  // Rounding may put a stop on either side of its bend.
  std::vector<Position> bends, line;
  for (std::size_t i = 0; i < drive.lanes.size(); ++i) {
    const std::span<const Position> points = network.LineOf(drive.lanes[i] / 2);
    line.assign(points.begin(), points.end());
    if (drive.lanes[i] % 2 == 1) std::ranges::reverse(line);
    const bool first = i == 0, last = i + 1 == drive.lanes.size();
    if (!first && !last) {
      bends.insert(bends.end(), line.begin() + 1, line.end());
      continue;
    }
    const double length = Metres(line);
    const double from = first ? drive.first_share * length + kSamePointMetres : 0;
    const double to = last ? drive.last_share * length - kSamePointMetres : HUGE_VAL;
    double along = 0;
    for (std::size_t point = 1; point < line.size(); ++point) {
      along += Metres(line[point - 1], line[point]);
      if (from <= along && along < to) bends.push_back(line[point]);
    }
  }
  return bends;
}

}  // namespace arctour::network
