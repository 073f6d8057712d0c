#include "core/generate/town.h"

#include <algorithm>
#include <cmath>

#include "core/generate/generate.h"

namespace arctour {
namespace generate {
namespace {

constexpr double kBlockMetres = 100;
constexpr double kRiverMetres = 130;
constexpr std::uint32_t kJitterMetres = 36;
constexpr std::uint32_t kTwoWayPercent = 30;
constexpr std::uint32_t kClosedPercent = 9;
constexpr std::uint32_t kDeadEndPercent = 5;

// Like sin(2πt), from arithmetic alone, which rounds alike everywhere.
double Wave(double t) {
  const double u = 2 * (t - std::floor(t)) - 1;
  return 4 * u * (std::abs(u) - 1);
}

}  // namespace

Town::Town(Node junctions, Dice& dice)
    : junctions_(junctions),
      columns_(static_cast<Node>(std::ceil(std::sqrt(1.5 * junctions)))),
      north_bank_((junctions / columns_ + 1) / 2),
      streets_(2 * std::size_t{junctions}) {
  LayStreets(dice);
  MakeDeadEnds(dice);
  Connect();
}

void Town::LayStreets(Dice& dice) {
  const auto side_street = [&](Node line) -> Street {
    if (dice.Percent(kClosedPercent)) return {};
    if (dice.Percent(kTwoWayPercent)) return {true, true};
    return {line % 2 == 0, line % 2 == 1};
  };
  for (Node junction = 0; junction < junctions_; ++junction) {
    const Node row = junction / columns_, column = junction % columns_;
    streets_[East(junction)] = IsAvenue(row) ? Street{true, true} : side_street(row);
    if (column % kAvenueSpacing == 0) {
      streets_[North(junction)] = {true, true};
    } else if (row + 1 != north_bank_) {
      streets_[North(junction)] = side_street(column);
    }
  }
}

void Town::MakeDeadEnds(Dice& dice) {
  for (Node junction = 0; junction < junctions_; ++junction) {
    if (IsAvenue(junction / columns_) || junction % columns_ % kAvenueSpacing == 0) continue;
    if (!dice.Percent(kDeadEndPercent)) continue;
    // Connect() gives it one street back.
    ForEachNeighbour(junction, [&](Node, std::size_t street) { streets_[street] = {}; });
  }
}

std::vector<bool> Town::Reach(bool against) const {
  std::vector<bool> reached(junctions_);
  reached[0] = true;
  for (std::vector<Node> stack = {0}; !stack.empty();) {
    const Node from = stack.back();
    stack.pop_back();
    ForEachNeighbour(from, [&](Node to, std::size_t street) {
      if (reached[to] || !(against ? IsOpen(street, to, from) : IsOpen(street, from, to))) return;
      reached[to] = true;
      stack.push_back(to);
    });
  }
  return reached;
}

// In row order, the junction to the west (or south, at the edge) is connected already.
void Town::Connect() {
  const std::vector<bool> out = Reach(false), back = Reach(true);
  for (Node junction = 1; junction < junctions_; ++junction) {
    if (out[junction] && back[junction]) continue;
    const bool at_edge = junction % columns_ == 0;
    streets_[at_edge ? North(junction - columns_) : East(junction - 1)] = {true, true};
  }
}

Coordinates Town::Place(Dice& dice) const {
  const double phase_x = dice.Below(100) / 100.0, phase_y = dice.Below(100) / 100.0;
  Coordinates at;
  for (Node junction = 0; junction < junctions_; ++junction) {
    const Node row = junction / columns_, column = junction % columns_;
    const double x = 1 + column + 0.7 * Wave(row / 19.0 + phase_x);
    const double y = 1 + row + 0.9 * Wave(column / 23.0 + phase_y);
    const double river = row >= north_bank_ ? kRiverMetres : 0;
    at.x.push_back(std::round(kBlockMetres * x) + dice.Below(kJitterMetres));
    at.y.push_back(std::round(kBlockMetres * y) + dice.Below(kJitterMetres) + river);
  }
  return at;
}

}  // namespace generate

Problem GenerateTown(Node junctions, Node stops, std::uint64_t seed) {
  if (junctions == 0) return {};
  generate::Dice dice(seed);
  const generate::Town town(junctions, dice);
  Problem problem;
  problem.node_count = junctions;
  problem.label_offset = 1;
  problem.coordinates = town.Place(dice);
  const Coordinates& at = problem.coordinates;
  for (Node tail = 0; tail < junctions; ++tail) {
    town.ForEachNeighbour(tail, [&](Node head, std::size_t street) {
      if (!town.IsOpen(street, tail, head)) return;
      const double dx = at.x[head] - at.x[tail], dy = at.y[head] - at.y[tail];
      problem.tails.push_back(tail);
      problem.heads.push_back(head);
      problem.costs.push_back(std::round(std::sqrt(dx * dx + dy * dy)));
    });
  }
  if (stops > 0) problem.stops = Stops{dice.Sample(std::min(stops, junctions), junctions)};
  return problem;
}

}  // namespace arctour
