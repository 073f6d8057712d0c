#include "core/rules/insertion.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace arctour::rules {
namespace {

// Of more places than this, an insertion tries only so many, and those beside the neighbours.
constexpr Position kMostPlaces = 200;

// The positions that the stop may follow, from the first to before the second.
std::pair<Position, Position> PlacesFor(Stop stop, const Plan& plan) {
  const Agenda& agenda = plan.agenda();
  Position first = 0, end = plan.last();
  ForEachIn(agenda.earlier()[stop], [&](Stop before) {
    const Position position = plan.position_of(before);
    if (position != Plan::kSkipped) first = std::max(first, position);
  });
  ForEachIn(agenda.later()[stop],
            [&](Stop after) { end = std::min(end, plan.position_of(after)); });
  if (first >= end || !agenda.timed()) return {first, end};
  // Of the places that are too early or too late for its window, only the nearest are worth a look.
  const Window& window = agenda.window(stop);
  const auto first_that_fails = [&](auto holds) {
    return *std::ranges::partition_point(std::views::iota(first, end), holds);
  };
  const Position late =
      first_that_fails([&](Position at) { return plan.begin(at) <= window.latest; });
  const Position in_time =
      first_that_fails([&](Position at) { return plan.deadline(at + 1) < window.earliest; });
  return {std::max(std::min(in_time, late), first + 1) - 1,
          std::min(std::max(in_time, late) + 1, end)};
}

}  // namespace

std::optional<Insertion> BestInsertion(Stop stop, const Plan& plan, const Neighbours& neighbours,
                                       const Judge& judge) {
  const Agenda& agenda = plan.agenda();
  if (Has(agenda.earlier()[stop], stop)) return std::nullopt;
  const Cost penalty = judge.Penalty(plan.lateness());
  std::optional<Insertion> best, best_tabu;
  Cost to_beat = 2 * kInfiniteCost;
  const auto look_closer = [&](Visit visit, Position after, Cost added) {
    added += agenda.cost(plan.at(after), visit);
    if (added >= to_beat) return;  // One more stop seldom makes a route less late.
    if (agenda.timed()) {
      Walk walk(plan, after);
      walk.To(visit);
      added += judge.Penalty(walk.Rejoin(after + 1)) - penalty;
      if (added >= to_beat) return;
    }
    if (!judge.IsTabu(plan.stop_at(after), stop) && !judge.IsTabu(stop, plan.stop_at(after + 1))) {
      best = {visit, after, to_beat = added};
    } else if (!best_tabu || added < best_tabu->added) {
      best_tabu = {visit, after, added};
    }
  };
  // The leg out mostly settles the matter. The leg in is in another row, and slower to read.
  const auto consider = [&](Visit visit, Position after) __attribute__((always_inline)) {
    const Cost added = agenda.cost(visit, plan.at(after + 1)) - plan.leg(after);
    if (added < to_beat) look_closer(visit, after, added);
  };
  const auto [first, end] = PlacesFor(stop, plan);
  const Position stride = first < end ? 1 + (end - first) / kMostPlaces : 1;
  for (Visit visit = stop;; visit = agenda.mate(stop)) {
    for (const Neighbours::Leg& leg :
         stride > 1 ? neighbours.of(visit) : std::span<const Neighbours::Leg>()) {
      const Position at = plan.position_of(agenda.stop_of(leg.head));
      if (at > first && at <= end) consider(visit, at - 1);
      if (at >= first && at < end) consider(visit, at);
    }
    for (Position after = first; after < end; after += stride) consider(visit, after);
    if (stride > 1) consider(visit, end - 1);  // After the last window, there is always time.
    if (visit == agenda.mate(stop)) return best ? best : best_tabu;
  }
}

}  // namespace arctour::rules
