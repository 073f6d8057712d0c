#include "core/rules/growing_route.h"

namespace arctour::rules {

GrowingRoute::GrowingRoute(const Agenda& agenda)
    : agenda_(agenda),
      legs_{{agenda.gate(), agenda.gate(), 0}},
      into_(agenda.gate() + 1, kNoNode),
      out_of_(into_) {
  into_.back() = out_of_.back() = 0;
}

Cost GrowingRoute::Insert(Stop stop, std::span<const Stop> beside) {
  Cost least = kInfiniteCost;
  Node best_leg = kNoNode;
  Visit best_via = stop;
  const auto try_in = [&](Node leg) {
    const auto [from, to, saved] = legs_[leg];
    for (const Visit via : {stop, agenda_.mate(stop)}) {
      // The visit's own row is in the cache, and mostly settles the matter.
      const Cost onward = agenda_.cost(via, to) - saved;
      if (onward >= least) continue;
      const Cost added = agenda_.cost(from, via) + onward;
      if (added < least) least = added, best_leg = leg, best_via = via;
    }
  };
  for (const Stop neighbour : beside) {
    try_in(into_[neighbour]);
    try_in(out_of_[neighbour]);
  }
  if (least > 0) {
    for (Node leg = 0; leg < legs_.size(); ++leg) try_in(leg);
  }
  Split(best_leg, best_via);
  return least;
}

void GrowingRoute::Split(Node leg, Visit via) {
  const Visit from = legs_[leg].from, to = legs_[leg].to;
  into_[agenda_.stop_of(via)] = leg;
  out_of_[agenda_.stop_of(via)] = into_[agenda_.stop_of(to)] = legs_.size();
  legs_[leg] = LegOf(from, via);
  legs_.push_back(LegOf(via, to));
}

// A stop goes between the ends even if it lacks both legs there, which later stops can mend.
GrowingRoute::Leg GrowingRoute::LegOf(Visit from, Visit to) const {
  const bool outside =
      agenda_.stop_of(to) == agenda_.start() || agenda_.stop_of(from) == agenda_.end();
  return {from, to, outside ? -agenda_.missing() : agenda_.cost(from, to)};
}

std::vector<Stop> GrowingRoute::Order() const {
  const auto after = [&](Stop stop) { return agenda_.stop_of(legs_[out_of_[stop]].to); };
  std::vector<Stop> order;
  for (Stop stop = after(agenda_.gate()); stop != agenda_.gate(); stop = after(stop)) {
    order.push_back(stop);
  }
  return order;
}

}  // namespace arctour::rules
