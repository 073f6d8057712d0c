#include "core/rules/deductions.h"

#include <algorithm>
#include <utility>

namespace arctour::rules {
namespace {

// Beyond this, the quickest ways between all stops take more than a tenth of a second.
constexpr Stop kMostStopsForReach = 400;
// With few windows they tell little, and are worth only milliseconds.
constexpr Stop kFewStopsForReach = 100;
// Later passes seldom find anything.
constexpr int kDeductionPasses = 2;

}  // namespace

Deductions::Deductions(const Agenda& agenda, Reach& reach, StopCheck stop)
    : earlier_(agenda.earlier()), least_gaps_(agenda.stop_count()) {
  for (Stop each = 0; each <= agenda.gate(); ++each) windows_.push_back(agenda.window(each));
  if (agenda.timed()) {
    FindGaps(agenda, reach, stop);
    for (int pass = 0; pass < kDeductionPasses && !stop(); ++pass) {
      NarrowWindows(agenda);
      ImplyOrder(agenda);
    }
  }
  ListLegs(agenda);
}

void Deductions::FindGaps(const Agenda& agenda, Reach& reach, StopCheck stop) {
  const Stop count = agenda.stop_count();
  const Stop most = agenda.has_few_windows() ? kFewStopsForReach : kMostStopsForReach;
  while (count <= most && gaps_.size() < count && !stop()) {
    gaps_.push_back(reach.From(gaps_.size()));
  }
  if (gaps_.size() == count) return;
  gaps_.clear();
  for (Stop from = 0; from < count; ++from) {
    Time& least = least_gaps_[from] = kNever;
    for (Stop to = 0; to < count; ++to) least = std::min(least, reach.Directly(from, to));
  }
}

// Only a required stop bears on another's window. Windows may end up empty.
void Deductions::NarrowWindows(const Agenda& agenda) {
  for (Stop later = 0; later < agenda.stop_count(); ++later) {
    ForEachIn(earlier_[later], [&](Stop before) {
      const Time time = gap(before, later);
      Window &first = windows_[before], &second = windows_[later];
      if (agenda.is_required(before)) {
        second.earliest = std::clamp(first.earliest + time, second.earliest, kNever);
      }
      if (agenda.is_required(later) && second.latest != kNever) {
        first.latest = std::min(first.latest, std::max<Time>(second.latest - time, -1));
      }
    });
  }
}

void Deductions::ImplyOrder(const Agenda& agenda) {
  for (Stop stop = 0; stop < agenda.stop_count(); ++stop) {
    for (Stop other = 0; other < agenda.stop_count(); ++other) {
      if (other != stop && windows_[stop].earliest + gap(stop, other) > windows_[other].latest) {
        Put(earlier_[stop], other);
      }
    }
  }
  agenda.Close(earlier_);
}

void Deductions::ListLegs(const Agenda& agenda) {
  const Stop gate = agenda.gate();
  // For each head, the tails that cannot come just before it.
  StopSets barred(gate + 1);
  for (Stop stop = 0; stop < gate; ++stop) {
    std::ranges::copy(agenda.FarEarlier(earlier_, stop), barred[stop].begin());
  }
  for (Stop stop = 0; stop < gate; ++stop) {
    ForEachIn(earlier_[stop], [&](Stop before) {
      Put(barred[before], stop);
      if (agenda.is_required(before)) Put(barred[stop], gate);
      if (before == stop) std::ranges::fill(barred[stop], ~Word{0});
      if (agenda.is_required(stop)) Put(barred[gate], before);
    });
  }
  std::vector<Arc> first = {0};
  std::vector<Visit> heads;
  std::vector<Cost> costs;
  heads.reserve(std::size_t{agenda.visit_count()} * agenda.visit_count());
  costs.reserve(heads.capacity());
  for (Visit from = 0; from < agenda.visit_count(); ++from) {
    const Stop tail = agenda.stop_of(from);
    for (Visit to = 0; to < agenda.visit_count(); ++to) {
      const Stop head = agenda.stop_of(to);
      if (agenda.cost(from, to) == agenda.missing() || Has(barred[head], tail) ||
          windows_[tail].earliest + agenda.time(from, to) > windows_[head].latest) {
        continue;
      }
      heads.push_back(to);
      costs.push_back(agenda.cost(from, to));
    }
    first.push_back(heads.size());
  }
  legs_ = Graph(std::move(first), std::move(heads), std::move(costs));
}

}  // namespace arctour::rules
