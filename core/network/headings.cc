#include "core/network/headings.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace arctour::network {
namespace {

// A place nearer than this to the middle of the street is on neither side.
constexpr double kLeastSideMetres = 0.15;
constexpr int kBothSides = -1;

struct Arm {
  std::optional<Mark> in, out;
  Offset direction;  // Away from the stop.
  int side = kBothSides;
};

// The stop lies `share` of the way along `lane`, which leads away from it.
Arm ArmAlong(const Contents& network, Lane lane, double share, Offset direction) {
  const auto mark = [&](Lane of, double at) -> std::optional<Mark> {
    if (!network.IsOpen(of)) return std::nullopt;
    return Mark{of, at, network.summary().PartOf(network.WeightOf(of), at)};
  };
  return {mark(lane ^ 1, 1 - share), mark(lane, share), direction};
}

std::vector<Arm> ArmsAt(const Contents& network, const Spot& spot) {
  if (spot.junction == kNoNode) {
    // Both arms must agree on the stop's share of each lane, to the last bit.
    const double share = 1 - (1 - spot.share);
    return {ArmAlong(network, 2 * spot.segment, share, spot.direction),
            ArmAlong(network, 2 * spot.segment + 1, 1 - share, -spot.direction)};
  }
  // A stop at the edge of a zone gives no right to drive through it.
  const std::span<const Lane> lanes = network.ArmsOf(spot.junction);
  const auto has_public = [&](Lane flip, LaneFlag flag) {
    return std::ranges::any_of(lanes, [&](Lane lane) {
      return network.Has(lane ^ flip, flag) && !network.Has(lane ^ flip, kLocal);
    });
  };
  const bool public_in = has_public(1, kEnterable), public_out = has_public(0, kLeavable);
  std::vector<Arm> arms;
  for (const Lane lane : lanes) {
    const Offset direction =
        network.points.empty() ? Offset{} : DirectionOf(network.LineOf(lane / 2), lane % 2);
    Arm& arm = arms.emplace_back(ArmAlong(network, lane, 0, direction));
    if (public_in && network.Has(lane ^ 1, kLocal)) arm.in.reset();
    if (public_out && network.Has(lane, kLocal)) arm.out.reset();
  }
  return arms;
}

// Two arms that point far apart found the sides, and each other two-way arm joins the nearer.
// False if there is no two-way arm.
bool SplitIntoSides(std::vector<Arm>& arms) {
  std::vector<Arm*> two_way;
  for (Arm& arm : arms) {
    if (arm.in && arm.out) two_way.push_back(&arm);
  }
  if (two_way.empty()) return false;
  const auto opposite = [&](const Arm* from) {
    return std::ranges::min(two_way, {}, [&](const Arm* arm) {
      return arm == from ? HUGE_VAL : arm->direction.Dot(from->direction);
    });
  };
  Arm* const second = opposite(two_way.front());
  Arm* const first = opposite(second);
  for (Arm* arm : two_way) arm->side = arm->direction.Dot(second->direction - first->direction) > 0;
  second->side = 1;
  first->side = 0;
  return true;
}

void KeepToKerb(const Contents& network, const Spot& spot, Kerb kerb, std::vector<Arm>& arms) {
  const auto suits = [&](const Arm& arm) {
    const double to_the_left = (-arm.direction).Cross(spot.to_place);
    return arm.in && (kerb == Kerb::kLeft ? to_the_left : -to_the_left) > kLeastSideMetres;
  };
  const bool on_island = spot.segment != kNoSegment && network.segments[spot.segment].island != 0;
  const auto serves = [&](const Arm& arm) {
    return suits(arm) && (on_island || network.Has(arm.in->lane, kEnterable));
  };
  if (std::ranges::none_of(arms, serves)) return;
  for (Arm& arm : arms) {
    if (!suits(arm)) arm.in.reset();
  }
}

// Of the arms that belong to `side`.
Marks MarksOf(const std::vector<Arm>& arms, std::optional<Mark> Arm::* way, int side) {
  Marks marks;
  for (const Arm& arm : arms) {
    if (arm.*way && (arm.side == kBothSides || arm.side == side)) marks.push_back(*(arm.*way));
  }
  return marks;
}

}  // namespace

Headings HeadingsAt(const Contents& network, const Spot& spot, double u_turn_cost, Kerb kerb) {
  std::vector<Arm> arms = ArmsAt(network, spot);
  const bool has_sides = u_turn_cost > 0 && SplitIntoSides(arms);
  if (kerb != Kerb::kEither) KeepToKerb(network, spot, kerb, arms);
  if (!has_sides) {
    return {{MarksOf(arms, &Arm::out, 0)}, {{MarksOf(arms, &Arm::in, 0), {0}}}};
  }

  Headings headings = {{MarksOf(arms, &Arm::out, 0), MarksOf(arms, &Arm::out, 1)}, {}};
  const auto leads_on = [&](const Marks& exit) {
    return std::ranges::any_of(exit, [&](const Mark& mark) {
      return network.Has(mark.lane, kLeavable) || network.segments[mark.lane / 2].island != 0;
    });
  };
  for (const int side : {0, 1}) {
    Headings::Visit visit = {MarksOf(arms, &Arm::in, side), {0, 0}, side};
    if (visit.arrivals.empty()) continue;
    const bool must_turn = std::isinf(u_turn_cost) && !leads_on(headings.exits[1 - side]);
    visit.exit_costs[side] = must_turn ? 0 : u_turn_cost;
    headings.visits.push_back(std::move(visit));
  }
  // A side with no way out is no exit.
  for (const int side : {1, 0}) {
    if (!headings.exits[side].empty()) continue;
    headings.exits.erase(headings.exits.begin() + side);
    for (Headings::Visit& visit : headings.visits) {
      visit.exit_costs.erase(visit.exit_costs.begin() + side);
    }
  }
  return headings;
}

}  // namespace arctour::network
