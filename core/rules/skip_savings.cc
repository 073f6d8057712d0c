#include "core/rules/skip_savings.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace arctour::rules {
namespace {

// Of serving `stop` just after `parent`, wherever the route went from there.
Cost DearestDetour(const Agenda& agenda, Stop parent, Stop stop) {
  Cost dearest = 0;
  for (const Visit from : {parent, agenda.mate(parent)}) {
    for (Visit to = 0; to < agenda.visit_count(); ++to) {
      const Cost direct = agenda.cost(from, to);
      if (direct == agenda.missing() || agenda.stop_of(to) == stop) continue;
      const auto by = [&](Visit via) { return agenda.cost(from, via) + agenda.cost(via, to); };
      const Cost longer = std::min(by(stop), by(agenda.mate(stop)));
      if (longer >= agenda.missing()) return kInfiniteCost;
      dearest = std::max(dearest, longer - direct);
    }
  }
  return dearest;
}

}  // namespace

// Prim's method, by the way there and back.
Cost MostSavedBySkips(const Agenda& agenda, StopCheck stop) {
  struct Loose {
    Stop stop, parent = kNoNode;
    Cost distance = kInfiniteCost;
  };
  std::vector<Loose> loose;
  for (Stop own = 0; own < agenda.stop_count(); ++own) {
    if (!agenda.is_required(own)) loose.push_back({own});
  }
  const auto hang_from = [&](Stop parent) {
    for (Loose& one : loose) {
      const Cost distance = agenda.cost(parent, one.stop) + agenda.cost(one.stop, parent);
      if (distance < one.distance) one = {one.stop, parent, distance};
    }
  };
  for (Stop own = 0; own < agenda.stop_count(); ++own) {
    if (agenda.is_required(own) && own != agenda.end()) hang_from(own);
  }
  Cost saved = 0;
  while (!loose.empty() && saved < agenda.missing()) {
    std::iter_swap(std::ranges::min_element(loose, {}, &Loose::distance), loose.end() - 1);
    const Loose next = loose.back();
    loose.pop_back();
    if (next.parent == kNoNode || stop()) return agenda.missing();
    const Cost detour = DearestDetour(agenda, next.parent, next.stop);
    saved += std::max<Cost>(detour - agenda.skip_cost(next.stop), 0);
    hang_from(next.stop);
  }
  return std::min(saved, agenda.missing());
}

}  // namespace arctour::rules
