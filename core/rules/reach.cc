#include "core/rules/reach.h"

#include <algorithm>

namespace arctour::rules {

std::span<const Time> Reach::From(Stop stop) {
  std::vector<Time>& row = rows_[stop];
  if (!row.empty()) return row;
  // Dijkstra's method with no heap, since nearly all legs exist.
  std::vector<Time> times(agenda_.visit_count(), kNever);
  times[stop] = times[agenda_.mate(stop)] = 0;
  std::vector<Visit> open;
  for (Visit visit = 0; visit < agenda_.visit_count(); ++visit) {
    if (visit != agenda_.gate() && visit != stop) open.push_back(visit);
  }
  for (Visit from = stop; !open.empty() && times[from] != kNever; open.pop_back()) {
    Visit* nearest = &open.back();
    for (Visit& to : open) {
      if (agenda_.cost(from, to) != agenda_.missing()) {
        times[to] = std::min(times[to], times[from] + agenda_.time(from, to));
      }
      if (times[to] < times[*nearest]) nearest = &to;
    }
    from = std::exchange(*nearest, open.back());
  }
  row.resize(agenda_.stop_count());
  for (Stop to = 0; to < row.size(); ++to) row[to] = std::min(times[to], times[agenda_.mate(to)]);
  return row;
}

Time Reach::Directly(Stop from, Stop to) const {
  Time least = kNever;
  for (const Visit tail : {from, agenda_.mate(from)}) {
    for (const Visit head : {to, agenda_.mate(to)}) {
      if (agenda_.cost(tail, head) == agenda_.missing()) continue;
      least = std::min(least, agenda_.time(tail, head));
    }
  }
  return least;
}

}  // namespace arctour::rules
