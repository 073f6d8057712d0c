#include "core/rules/insertion.h"

namespace arctour::rules {

std::optional<Insertion> BestInsertion(Stop stop, const Plan& plan, const Judge& judge) {
  const Agenda& agenda = plan.agenda();
  if (Has(agenda.earlier()[stop], stop)) return std::nullopt;
  Position first = 0;
  ForEachIn(agenda.earlier()[stop], [&](Stop before) {
    const Position position = plan.position_of(before);
    if (position != Plan::kSkipped) first = std::max(first, position);
  });
  Position end = plan.last();
  ForEachIn(agenda.later()[stop],
            [&](Stop after) { end = std::min(end, plan.position_of(after)); });

  const Cost penalty = judge.Penalty(plan.lateness());
  std::optional<Insertion> best, best_tabu;
  Cost to_beat = 2 * kInfiniteCost;
  for (Visit visit = stop;; visit = agenda.mate(stop)) {
    for (Position after = first; after < end; ++after) {
      Cost added = agenda.cost(plan.at(after), visit) + agenda.cost(visit, plan.at(after + 1)) -
                   plan.leg(after);
      if (added >= to_beat) continue;  // One more stop seldom makes a route less late.
      if (agenda.timed()) {
        Walk walk(plan, after);
        walk.To(visit);
        added += judge.Penalty(walk.Rejoin(after + 1)) - penalty;
        if (added >= to_beat) continue;
      }
      if (!judge.IsTabu(plan.stop_at(after), stop) &&
          !judge.IsTabu(stop, plan.stop_at(after + 1))) {
        best = {visit, after, to_beat = added};
      } else if (!best_tabu || added < best_tabu->added) {
        best_tabu = {visit, after, added};
      }
    }
    if (visit == agenda.mate(stop)) return best ? best : best_tabu;
  }
}

}  // namespace arctour::rules
