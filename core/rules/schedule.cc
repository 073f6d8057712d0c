#include "core/rules/schedule.h"

#include <algorithm>
#include <tuple>

namespace arctour::rules {
namespace {

struct Arrival {
  Visit visit;
  Cost cost;
  Time time;
  std::size_t parent;
};

// Drops each arrival from `first` on that another at its visit beats on both cost and time.
void DropBeaten(std::vector<Arrival>& arrivals, std::size_t first) {
  std::sort(arrivals.begin() + first, arrivals.end(), [](const Arrival& a, const Arrival& b) {
    return std::tie(a.visit, a.cost, a.time, a.parent) <
           std::tie(b.visit, b.cost, b.time, b.parent);
  });
  std::size_t kept = first;
  for (const Arrival& arrival : std::span(arrivals).subspan(first)) {
    const Arrival& last = arrivals[kept - 1];
    if (kept == first || last.visit != arrival.visit || arrival.time < last.time) {
      arrivals[kept++] = arrival;
    }
  }
  arrivals.resize(kept);
}

}  // namespace

Schedule BestSchedule(const Agenda& agenda, std::span<const Stop> order) {
  Schedule schedule;
  std::vector<std::size_t> position(agenda.stop_count(), order.size());
  for (std::size_t i = 0; i < order.size(); ++i) position[order[i]] = i;
  std::vector<Arrival> arrivals = {{agenda.gate(), 0, 0, 0}};
  std::size_t layer = 0;
  for (; schedule.at < order.size(); ++schedule.at) {
    const Stop stop = order[schedule.at];
    ForEachIn(agenda.earlier()[stop], [&](Stop before) {
      if (position[before] >= schedule.at && position[before] < order.size()) {
        schedule.due_first = before;
      }
    });
    schedule.fault = Schedule::Fault::kOrder;
    if (schedule.due_first != kNoNode) return schedule;
    schedule.fault = Schedule::Fault::kNoLeg;
    const std::size_t next_layer = arrivals.size();
    for (std::size_t parent = layer; parent < next_layer; ++parent) {
      for (const Visit visit : {stop, agenda.mate(stop)}) {
        const Arrival from = arrivals[parent];
        const Cost leg = agenda.cost(from.visit, visit);
        if (leg == agenda.missing()) continue;
        schedule.fault = Schedule::Fault::kLate;
        const Window& window = agenda.window(visit);
        const Time time = std::max(from.time + agenda.time(from.visit, visit), window.earliest);
        if (time <= window.latest) arrivals.push_back({visit, from.cost + leg, time, parent});
      }
    }
    if (arrivals.size() == next_layer) return schedule;
    DropBeaten(arrivals, layer = next_layer);
  }
  schedule.fault = Schedule::Fault::kNone;
  const Arrival* last =
      &*std::ranges::min_element(std::span(arrivals).subspan(layer), {}, &Arrival::cost);
  schedule.cost = last->cost;
  for (Stop stop = 0; stop < agenda.stop_count(); ++stop) {
    if (position[stop] == order.size()) schedule.cost += agenda.skip_cost(stop);
  }
  schedule.visits.resize(order.size());
  for (std::size_t i = order.size(); i-- > 0; last = &arrivals[last->parent]) {
    schedule.visits[i] = last->visit;
  }
  return schedule;
}

std::vector<Visit> CheapestVisits(const Agenda& agenda, std::span<const Stop> order) {
  std::vector<Visit> visits(order.begin(), order.end());
  if (!agenda.has_headings() || order.empty()) return visits;
  // What the rest of the route costs from each visit.
  std::vector<Cost> onward(agenda.visit_count());
  const auto best_after = [&](Visit from, Stop next) {
    return std::min({next, agenda.mate(next)}, [&](Visit a, Visit b) {
      return agenda.cost(from, a) + onward[a] < agenda.cost(from, b) + onward[b];
    });
  };
  for (std::size_t i = order.size() - 1; i-- > 0;) {
    for (const Visit visit : {order[i], agenda.mate(order[i])}) {
      const Visit next = best_after(visit, order[i + 1]);
      onward[visit] = agenda.cost(visit, next) + onward[next];
    }
  }
  for (Visit last = agenda.gate(); Visit& visit : visits) last = visit = best_after(last, visit);
  return visits;
}

Cost CostOfLegs(const Agenda& agenda, std::span<const Visit> visits) {
  Cost cost = 0;
  for (std::size_t i = 1; i < visits.size(); ++i) cost += agenda.cost(visits[i - 1], visits[i]);
  return cost;
}

}  // namespace arctour::rules
