#include "core/graph/two_way_street.h"

#include <ranges>

namespace arctour {
namespace {

// The most that a route saves by ending in the street, beside one that drives through to the last
// house. It may turn back to a longer drive. Or it may stop short, if a trip from the far end has
// served the last houses.
template <typename Houses>
Cost MostSaved(Houses houses, Cost far_approach) {
  Cost by_drive = houses[0].drive, by_stopping_short = 0;
  for (std::size_t i = 1; i < houses.size(); ++i) {
    const Cost ahead = houses[i - 1].To(houses[i]), back = houses[i].To(houses[i - 1]);
    by_stopping_short = std::max(by_stopping_short - back, by_drive + ahead);
    by_drive = std::max(by_drive - back, houses[i].drive);
  }
  return std::max(by_drive, by_stopping_short - far_approach);
}

}  // namespace

StreetCharges ChargeStreet(std::span<const Milepost> houses, bool free_end,
                           std::array<Cost, 2> approaches) {
  const auto gap_before = [&](std::size_t i) { return houses[i - 1].RoundTrip(houses[i]); };
  const auto turn =
      std::ranges::max(std::views::iota(std::size_t{1}, houses.size()), {}, gap_before);
  const std::array ends = {houses.front(), houses.back()};
  const Cost trips = ends[0].RoundTrip(ends[1]) - gap_before(turn);
  std::array outs = {trips / 2, trips / 2};
  if (free_end) {
    outs = {MostSaved(houses | std::views::reverse, approaches[0]),
            MostSaved(houses, approaches[1])};
  }
  // Every arc into an end pays this, and it is given back.
  const Cost toll = free_end ? std::ranges::max(outs) : 0;
  const auto charge = [&](int own, int other) {
    return StreetCharges::End{.in = trips + toll - outs[own],
                              .out = outs[own],
                              .through = ends[own].To(ends[other]) + toll + outs[own] - outs[other],
                              .discount = free_end ? outs[own] - ends[own].drive : 0};
  };
  return {{charge(0, 1), charge(1, 0)}, trips + 2 * toll, turn};
}

}  // namespace arctour
