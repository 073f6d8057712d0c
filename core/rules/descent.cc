#include "core/rules/descent.h"

#include <utility>

#include "core/rules/insertion.h"

namespace arctour::rules {
namespace {

// Between two looks at the clock.
constexpr unsigned kTriesPerLook = 256;
// A descent ends when so many of the late stops have no better place.
constexpr int kLateStopsTried = 3;

}  // namespace

void Descent::Apply(const Move& move, Plan& plan) {
  Wake(plan.stop_at(move.a));
  Wake(plan.stop_at(move.b));
  if (move.c == kNoNode) {
    Wake(plan.stop_at(move.a + 1));
    return plan.Reverse(move.a, move.b);
  }
  Wake(plan.stop_at(move.c));
  plan.SwapStretches(move.a, move.b, move.c);
}

void Descent::TakeOut(std::span<const Stop> stops, Plan& plan) {
  for (std::size_t i = 0; i < stops.size();) {
    const Position first = plan.position_of(stops[i++]);
    if (first == Plan::kSkipped) continue;
    Position end = first + 1;
    for (; i < stops.size() && plan.stop_at(end) == stops[i]; ++i) ++end;
    plan.Remove(first, end);
    Wake(plan.stop_at(first - 1));
  }
}

void Descent::PutIn(std::span<const Stop> stops, Skip skip, Plan& plan) {
  // The required stops come first, since the others may leave no place for them.
  for (const bool required : {true, false}) {
    for (const Stop stop : stops) {
      if (agenda_.is_required(stop) != required) continue;
      const std::optional<Insertion> best = BestInsertion(stop, plan, neighbours_, judge_);
      if (!best || (!required && skip == Skip::kIfCheaper && best->added > agenda_.skip_cost(stop)))
        continue;
      plan.Insert(best->visit, best->after);
      Wake(plan.stop_at(best->after));
      Wake(stop);
    }
  }
}

void Descent::Wake(Stop stop) {
  if (std::exchange(is_awake_[stop], 1) == 0) awake_.push_back(stop);
}

void Descent::Run(Plan& plan) {
  for (unsigned tries = 1; !awake_.empty() || RelocateLateStops(plan); ++tries) {
    if (tries % kTriesPerLook == 0 && monitor_.Interrupted()) return;
    const Stop stop = awake_.back();
    awake_.pop_back();
    is_awake_[stop] = 0;
    if (Improve(stop, plan)) Wake(stop);
  }
}

bool Descent::Improve(Stop stop, Plan& plan) {
  if (plan.position_of(stop) == Plan::kSkipped) return false;
  const Position position = stop == agenda_.gate() ? 0 : plan.position_of(stop);
  std::optional<Move> move = FindSwap(position, plan, neighbours_, judge_);
  if (!move) move = FindReversal(position, plan, neighbours_, judge_);
  if (move) {
    Apply(*move, plan);
    return true;
  }
  if (agenda_.is_required(stop)) return false;
  const Cost without = agenda_.cost(plan.at(position - 1), plan.at(position + 1)) +
                       agenda_.skip_cost(stop) +
                       judge_.Penalty(Walk(plan, position - 1).Rejoin(position + 1));
  if (without >= plan.leg(position - 1) + plan.leg(position) + judge_.Penalty(plan.lateness()))
    return false;
  TakeOut({&stop, 1}, plan);
  return true;
}

// Moves are found by what they save on legs, so they miss one that only mends lateness.
bool Descent::RelocateLateStops(Plan& plan) {
  if (plan.lateness() == 0) return false;
  Position position = 1 + random_.Below(plan.last() - 1);
  for (Position step = 1, tries = 0; step < plan.last() && tries < kLateStopsTried; ++step) {
    position = position + 1 < plan.last() ? position + 1 : 1;
    if (!plan.is_late_at(position)) continue;
    if (Relocate(position, plan)) return true;
    ++tries;
  }
  return false;
}

bool Descent::Relocate(Position position, Plan& plan) {
  const Visit visit = plan.at(position);
  const Stop stop = agenda_.stop_of(visit), before = plan.stop_at(position - 1);
  const Cost value = judge_.Value(plan);
  plan.Remove(position, position + 1);
  const Insertion best = *BestInsertion(stop, plan, neighbours_, judge_);
  const Cost skip = agenda_.is_required(stop) ? 0 : agenda_.skip_cost(stop);
  if (judge_.Value(plan) - skip + best.added >= value) {
    plan.Insert(visit, position - 1);
    if (agenda_.is_required(stop) || !Improve(stop, plan)) return false;
    Wake(stop);
    return true;
  }
  plan.Insert(best.visit, best.after);
  for (const Stop tail : {before, plan.stop_at(best.after), stop}) Wake(tail);
  return true;
}

}  // namespace arctour::rules
