#include "core/rules/conflicts.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "absl/container/flat_hash_map.h"

namespace arctour::rules {
namespace {

using Cause = Conflict::Cause;

// With the ends, they fit a word.
constexpr std::size_t kMostSuspects = 60;
// A try to order some suspects gives up after this many steps, which take some 10 ms.
constexpr std::uint64_t kMostOrderingSteps = 50'000;
// The quickest ways from one stop take n² steps; pairs get this many in all, and a few stops at
// least.
constexpr std::uint64_t kPairSteps = 100'000'000;

// Tries all orders of a few stops, with the quickest way between each two.
class Ordering {
 public:
  Ordering(const Agenda& agenda, Reach& reach, std::vector<Stop> stops)
      : agenda_(agenda), reach_(reach), stops_(std::move(stops)) {
    for (const Stop end : {agenda.start(), agenda.end()}) {
      if (end != kNoNode && std::ranges::count(stops_, end) == 0) stops_.push_back(end);
    }
    std::ranges::sort(stops_, {},
                      [&](Stop stop) { return std::pair(agenda.window(stop).latest, stop); });
    earlier_.resize(stops_.size());
    for (std::size_t i = 0; i < stops_.size(); ++i) {
      for (std::size_t j = 0; j < stops_.size(); ++j) {
        if (Has(agenda.earlier()[stops_[i]], stops_[j])) earlier_[i] |= Word{1} << j;
      }
    }
  }

  bool IsImpossible() { return !MayFinish((Word{1} << stops_.size()) - 1, kNoNode, 0); }

 private:
  bool MayFinish(Word left, Stop last, Time time) {
    if (left == 0 || ++steps_ > kMostOrderingSteps) return true;
    const auto [known, is_new] = soonest_.try_emplace({left, last}, time);
    if (!is_new && known->second <= time) return false;
    known->second = time;
    const auto begin_at = [&](Stop stop) {
      const Time gap = last == kNoNode ? 0 : reach_.From(last)[stop];
      return std::max(time + gap, agenda_.window(stop).earliest);
    };
    const auto any_left = [&](auto holds) {
      for (Word rest = left; rest != 0; rest &= rest - 1) {
        if (holds(std::countr_zero(rest))) return true;
      }
      return false;
    };
    const auto is_lost = [&](int i) {
      return begin_at(stops_[i]) > std::min(agenda_.window(stops_[i]).latest, kNever - 1);
    };
    return !any_left(is_lost) && any_left([&](int i) {
      return (earlier_[i] & left) == 0 &&
             MayFinish(left ^ Word{1} << i, stops_[i], begin_at(stops_[i]));
    });
  }

  const Agenda& agenda_;
  Reach& reach_;
  std::vector<Stop> stops_;
  std::vector<Word> earlier_;  // By index in `stops_`, like all sets here.
  absl::flat_hash_map<std::pair<Word, Stop>, Time> soonest_;
  std::uint64_t steps_ = 0;
};

class ConflictFinder {
 public:
  ConflictFinder(const Agenda& agenda, Reach& reach, StopCheck stop)
      : agenda_(agenda), reach_(reach), stop_(stop) {}

  std::optional<Conflict> FromStart() {
    if (agenda_.start() == kNoNode) return std::nullopt;
    for (Stop stop = 0; stop < agenda_.stop_count(); ++stop) {
      if (!agenda_.is_required(stop) || stop == agenda_.home()) continue;
      if (reach_.From(agenda_.start())[stop] == kNever) return {{Cause::kNoWayThere, {stop}}};
      if (const Time time = Soonest(stop); time > agenda_.window(stop).latest) {
        return {{Cause::kTooFar, {stop}, time}};
      }
    }
    return std::nullopt;
  }

  // One leg is the slowest that the quickest way can be, so only those who fail with it are
  // suspects.
  std::optional<Conflict> InPairs() {
    const std::uint64_t size = agenda_.visit_count();
    std::uint64_t tries = std::max<std::uint64_t>(kPairSteps / size / size, 10);
    const auto may_follow = [&](Stop first, Stop second) {
      const Time latest = std::min(agenda_.window(second).latest, kNever - 1);
      if (Has(agenda_.earlier()[first], second)) return false;
      if (Soonest(first) + reach_.Directly(first, second) <= latest) return true;
      if (agenda_.window(first).earliest > latest) return false;
      if (!is_known_[first] && (tries == 0 || stop_())) return true;
      tries -= is_known_[first] ? 0 : 1;
      is_known_[first] = true;
      return Soonest(first) + reach_.From(first)[second] <= latest;
    };
    is_known_.assign(agenda_.stop_count(), false);
    const Stop end = agenda_.end();
    for (Stop stop = 0; end != kNoNode && stop < agenda_.stop_count(); ++stop) {
      if (stop == end || !agenda_.is_required(stop) || may_follow(stop, end)) continue;
      const Time gap = reach_.From(stop)[end];
      if (gap == kNever) return {{Cause::kNoWayOn, {stop}}};
      return {{Cause::kEndsTooLate, {stop}, Soonest(stop) + gap}};
    }
    for (Stop a = 0; a < agenda_.stop_count(); ++a) {
      for (Stop b = 0; b < a && agenda_.is_required(a); ++b) {
        if (!agenda_.is_required(b)) continue;
        if (!may_follow(a, b) && !may_follow(b, a)) return {{Cause::kExclusive, {b, a}}};
      }
    }
    return std::nullopt;
  }

  std::optional<Conflict> OfTheDay() {
    if (!agenda_.timed() || agenda_.start() == kNoNode || agenda_.end() == kNoNode)
      return std::nullopt;
    Time time = agenda_.window(agenda_.start()).earliest;
    for (Stop from = 0; from < agenda_.stop_count(); ++from) {
      if (!agenda_.is_required(from) || from == agenda_.end()) continue;
      Time least = kNever;
      for (Stop to = 0; to < agenda_.stop_count(); ++to)
        least = std::min(least, reach_.Directly(from, to));
      if (least == kNever) return std::nullopt;
      time += least;
    }
    if (time <= agenda_.window(agenda_.end()).latest) return std::nullopt;
    return {{Cause::kDayTooShort, {agenda_.end()}, time}};
  }

  // The stops with rules that are nearest in the plan to its first fault come first, in ever larger
  // groups; then, if they are few, all.
  std::optional<Conflict> AroundFault(const Plan& plan) {
    Position fault = 1;
    while (fault < plan.last() && !plan.is_late_at(fault) &&
           plan.leg(fault - 1) != agenda_.missing())
      ++fault;
    std::vector<Stop> suspects;
    for (Stop stop = 0; stop < agenda_.stop_count(); ++stop) {
      if (agenda_.is_required(stop) && stop != agenda_.start() && stop != agenda_.end()) {
        suspects.push_back(stop);
      }
    }
    std::ranges::sort(suspects, {}, [&](Stop stop) {
      const Window& window = agenda_.window(stop);
      const Position position = plan.position_of(stop);
      return std::tuple(window.earliest == 0 && window.latest == kNever,
                        position <= fault ? fault - position : 2 * (position - fault), stop);
    });
    suspects.resize(std::min(suspects.size(), kMostSuspects));
    for (std::size_t count = 4; !stop_(); count *= 2) {
      std::vector<Stop> group(suspects.begin(),
                              suspects.begin() + std::min(count, suspects.size()));
      if (Ordering(agenda_, reach_, group).IsImpossible())
        return {{Cause::kExclusive, Least(group)}};
      if (count >= suspects.size()) break;
    }
    return std::nullopt;
  }

 private:
  // When service can begin at a stop that the start leads to.
  Time Soonest(Stop stop) {
    const Stop start = agenda_.start();
    const Time arrival =
        start == kNoNode ? 0 : agenda_.window(start).earliest + reach_.From(start)[stop];
    return std::max(arrival, agenda_.window(stop).earliest);
  }

  // Leaves out each stop that the conflict does not need.
  std::vector<Stop> Least(std::vector<Stop> stops) {
    for (std::size_t i = stops.size(); i-- > 0 && stops.size() > 1 && !stop_();) {
      std::vector<Stop> fewer = stops;
      fewer.erase(fewer.begin() + i);
      if (Ordering(agenda_, reach_, fewer).IsImpossible()) stops = std::move(fewer);
    }
    std::ranges::sort(stops);
    return stops;
  }

  const Agenda& agenda_;
  Reach& reach_;
  StopCheck stop_;
  std::vector<bool> is_known_;  // Whether the quickest ways from a stop have been asked for.
};

}  // namespace

std::optional<Conflict> FindCycle(const Agenda& agenda, std::span<const Rule> rules) {
  for (Stop stop = 0; stop < rules.size(); ++stop) {
    for (const Stop before : rules[stop].after) {
      if (!agenda.is_required(stop) || !agenda.is_required(before)) continue;
      if (stop == agenda.start()) return {{Cause::kBeforeStart, {before}}};
      if (before == agenda.end()) return {{Cause::kAfterEnd, {stop}}};
    }
  }
  for (Stop first = 0; first < rules.size(); ++first) {
    if (!agenda.is_required(first) || !Has(agenda.earlier()[first], first)) continue;
    // Breadth first, for the shortest cycle through it.
    std::vector<Stop> queue = {first}, next(rules.size(), kNoNode);
    for (std::size_t i = 0; next[first] == kNoNode; ++i) {
      for (const Stop later = queue[i]; const Stop before : rules[later].after) {
        if (!agenda.is_required(before) || next[before] != kNoNode) continue;
        next[before] = later;
        queue.push_back(before);
      }
    }
    Conflict cycle = {Cause::kCycle, {first}};
    while (next[cycle.stops.back()] != first) cycle.stops.push_back(next[cycle.stops.back()]);
    return cycle;
  }
  return std::nullopt;
}

std::optional<Conflict> FindConflict(const Plan& plan, Reach& reach, StopCheck stop) {
  ConflictFinder finder(plan.agenda(), reach, stop);
  std::optional<Conflict> conflict = finder.FromStart();
  if (!conflict) conflict = finder.InPairs();
  if (!conflict) conflict = finder.OfTheDay();
  return conflict ? conflict : finder.AroundFault(plan);
}

std::vector<Stop> Misfits(Plan plan) {
  const Agenda& agenda = plan.agenda();
  std::vector<Stop> misfits;
  for (Position position = 1; position < plan.last(); ++position) {
    if (!plan.is_late_at(position) && plan.leg(position - 1) != agenda.missing()) continue;
    if (plan.stop_at(position) == agenda.end()) --position;
    const Stop stop = plan.stop_at(position);
    if (position == 0 || stop == agenda.start()) break;
    if (agenda.is_required(stop)) misfits.push_back(stop);
    plan.Remove(position, position + 1);
    --position;
  }
  return misfits;
}

}  // namespace arctour::rules
