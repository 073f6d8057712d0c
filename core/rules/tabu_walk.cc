#include "core/rules/tabu_walk.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "core/rules/insertion.h"

namespace arctour::rules {
namespace {

bool IsBetter(const Plan& a, const Plan& b) {
  const auto key = [](const Plan& plan) {
    return std::tuple(plan.cost() / plan.agenda().missing(), plan.lateness(), plan.cost());
  };
  return key(a) < key(b);
}

}  // namespace

TabuWalk::TabuWalk(const Agenda& agenda, const Neighbours& neighbours, const Parts& parts,
                   Random& random, Monitor& monitor)
    : agenda_(agenda),
      neighbours_(neighbours),
      parts_(parts),
      random_(random),
      monitor_(monitor),
      judge_(agenda),
      is_awake_(agenda.gate() + 1) {
  double cost = 1, time = 1;
  for (Stop stop = 0; stop < agenda.stop_count(); ++stop) {
    for (const Neighbours::Leg& leg : neighbours.of(stop)) {
      cost += static_cast<double>(agenda.cost(stop, leg.head));
      time += static_cast<double>(agenda.time(stop, leg.head));
    }
  }
  base_weight_ = cost / time;
  judge_.weight = 10 * base_weight_;
}

Plan TabuWalk::Build() {
  std::vector<Stop> stops(agenda_.stop_count());
  std::iota(stops.begin(), stops.end(), 0);
  random_.Shuffle(stops);
  std::vector<Node> draw(stops.size());
  for (Node i = 0; i < stops.size(); ++i) draw[stops[i]] = i;
  std::ranges::sort(stops, {}, [&](Stop stop) {
    const bool is_end = stop == agenda_.start() || stop == agenda_.end();
    return std::tuple(!is_end, !agenda_.is_required(stop), agenda_.window(stop).latest, draw[stop]);
  });
  Plan plan(agenda_, {});
  PutBack(stops, false, plan);
  Descend(plan);
  return plan;
}

Plan TabuWalk::Mend(std::span<const Stop> order) {
  std::vector<Stop> kept, too_early;
  std::vector<Word> passed(agenda_.earlier().words());
  for (const Stop stop : order) {
    bool fits = !Has(agenda_.earlier()[stop], stop);
    ForEachIn(agenda_.later()[stop], [&](Stop later) { fits &= !Has(passed, later); });
    if (fits) Put(passed, stop);
    (fits ? kept : too_early).push_back(stop);
  }
  Plan plan(agenda_, kept);
  PutBack(too_early, false, plan);
  for (const Stop stop : kept) Wake(stop);
  Descend(plan);
  return plan;
}

Plan TabuWalk::Run(Plan plan, std::uint64_t iterations, double heat,
                   absl::FunctionRef<void(const Plan&)> on_better) {
  Plan best = plan, trial = plan;
  for (std::uint64_t done = 0; done < iterations && !monitor_.ShouldStop(); ++done) {
    trial = plan;
    if (random_.Fraction() < 0.5) {
      SwapAtRandom(trial);
    } else {
      TearOut(trial);
    }
    Descend(trial);
    judge_.Forget();
    monitor_.CountIterations(1);
    if (IsBetter(trial, best)) {
      best = trial;
      if (best.obeys() && best.cost() < monitor_.best_cost()) on_better(best);
    }
    const double left = 1 - static_cast<double>(done) / static_cast<double>(iterations);
    const double allowance = heat * (left * left + 0.02) * random_.Fraction();
    if (judge_.Value(trial) <= judge_.Value(plan) + static_cast<Cost>(allowance)) {
      std::swap(plan, trial);
    }
    Reweigh(plan.lateness() > 0);
  }
  return best;
}

void TabuWalk::Reweigh(bool late) {
  judge_.weight *= late ? 1 + 0.01 : 1 - 0.003;
  judge_.weight = std::clamp(judge_.weight, 0.05 * base_weight_, 1e4 * base_weight_);
}

void TabuWalk::SwapAtRandom(Plan& plan) {
  if (plan.last() < 3) return TearOut(plan);
  const Position b = 1 + random_.Below(plan.last() - 2);
  Position most = 1 + random_.Below(30);
  for (; most > 0; most /= 2) {
    const Position a = b - 1 - random_.Below(std::min(most, b));
    const Position c = b + 1 + random_.Below(std::min(most, plan.last() - 1 - b));
    if (!MaySwap(plan, a, b, c)) continue;
    if (most > 1 && agenda_.timed()) {
      Walk walk(plan, a);
      walk.Along(b + 1, c, kNever);
      walk.Along(a + 1, b, kNever);
      if (judge_.Penalty(walk.Rejoin(c + 1) - plan.lateness()) > 10 * plan.cost() / plan.last())
        continue;
    }
    for (const Position position : {a, b, c}) Forbid(plan, position);
    return Apply({a, b, c}, plan);
  }
  TearOut(plan);
}

// Takes out short stretches at a stop and its neighbours (Christiaens and Vanden Berghe, 2020).
void TabuWalk::TearOut(Plan& plan) {
  torn_out_.clear();
  const std::size_t wanted = 1 + random_.Below(12);
  const auto tear_at = [&](Stop stop) {
    const Position position = plan.position_of(stop);
    if (position == Plan::kSkipped) {
      if (std::ranges::find(torn_out_, stop) == torn_out_.end()) torn_out_.push_back(stop);
      return;
    }
    if (stop == agenda_.gate()) return;
    const Position length = 1 + random_.Below(wanted - torn_out_.size());
    const Position first = position - random_.Below(std::min(length, position));
    const Position end = std::min(first + length, plan.last());
    for (Position each = first; each < end; ++each) torn_out_.push_back(plan.stop_at(each));
    Forbid(plan, first - 1);
    if (1) Forbid(plan, end - 1);
    TakeOut(first, end, plan);
  };
  Stop seed = random_.Below(agenda_.stop_count());
  if (!plan.obeys() && random_.Below(2) == 0) {
    for (Position step = 1, position = 1 + random_.Below(plan.last()); step < plan.last(); ++step) {
      position = position + 1 < plan.last() ? position + 1 : 1;
      if (!plan.is_late_at(position) && plan.leg(position) != agenda_.missing()) continue;
      seed = plan.stop_at(position);
      break;
    }
  }
  tear_at(seed);
  for (const Neighbours::Leg& leg : neighbours_.of(seed)) {
    if (torn_out_.size() >= wanted) break;
    tear_at(agenda_.stop_of(leg.head));
  }
  random_.Shuffle(torn_out_);
  // A clump may be worth a detour that none of its stops is worth alone.
  PutBack(torn_out_, agenda_.has_skips() && random_.Below(2) == 0, plan);
}

void TabuWalk::PutBack(std::span<const Stop> stops, bool whatever_it_costs, Plan& plan) {
  // The required stops come first, since the others may leave no place for them.
  for (const bool required : {true, false}) {
    for (const Stop stop : stops) {
      if (agenda_.is_required(stop) != required) continue;
      const std::optional<Insertion> insertion = BestInsertion(stop, plan, judge_);
      if (!insertion) continue;
      if (!required && !whatever_it_costs && insertion->added > agenda_.skip_cost(stop)) continue;
      plan.Insert(insertion->visit, insertion->after);
      WakeLeg(plan, insertion->after);
      WakeLeg(plan, insertion->after + 1);
    }
  }
}

void TabuWalk::TakeOut(Position first, Position end, Plan& plan) {
  plan.Remove(first, end);
  WakeLeg(plan, first - 1);
}

void TabuWalk::Descend(Plan& plan) {
  for (bool improved = true; improved;) {
    while (!awake_.empty()) {
      const Stop stop = awake_.back();
      awake_.pop_back();
      is_awake_[stop] = 0;
      if (++work_ % 256 == 0 && monitor_.Interrupted()) {
        for (const Stop other : std::exchange(awake_, {})) is_awake_[other] = 0;
        return;
      }
      if (Improve(stop, plan)) Wake(stop);
    }
    improved = false;
    if (plan.lateness() == 0 || !1) return;
    for (Position position = 1; position < plan.last() && plan.lateness() > 0; ++position) {
      if (!plan.is_late_at(position)) continue;
      improved |= Relocate(plan.stop_at(position), plan) ||
                  (1 > 1 && position > 1 && Relocate(plan.stop_at(position - 1), plan));
    }
  }
}

bool TabuWalk::Improve(Stop stop, Plan& plan) {
  if (plan.position_of(stop) == Plan::kSkipped) return false;
  const Position position = stop == agenda_.gate() ? 0 : plan.position_of(stop);
  std::optional<Move> move = FindSwap(position, plan, neighbours_, judge_);
  if (!move && parts_.reversals && 1) move = FindReversal(position, plan, neighbours_, judge_);
  if (move) {
    Apply(*move, plan);
    return true;
  }
  if (position == 0) return false;
  if (!agenda_.is_required(stop)) {
    const Cost without = agenda_.cost(plan.at(position - 1), plan.at(position + 1)) +
                         agenda_.skip_cost(stop) +
                         judge_.Penalty(Walk(plan, position - 1).Rejoin(position + 1));
    if (without < plan.leg(position - 1) + plan.leg(position) + judge_.Penalty(plan.lateness())) {
      TakeOut(position, position + 1, plan);
      return true;
    }
  }
  return (0 > 1 || (0 && plan.lateness() > 0)) && Relocate(stop, plan);
}

bool TabuWalk::Relocate(Stop stop, Plan& plan) {
  const Position position = plan.position_of(stop);
  const Visit visit = plan.at(position);
  const Stop before = plan.stop_at(position - 1), after = plan.stop_at(position + 1);
  const Cost value = judge_.Value(plan);
  plan.Remove(position, position + 1);
  const Cost skip = agenda_.is_required(stop) ? 0 : agenda_.skip_cost(stop);
  const std::optional<Insertion> insertion = BestInsertion(stop, plan, judge_);
  const Cost without = judge_.Value(plan);
  if (!agenda_.is_required(stop) && without < value && skip <= insertion->added) {
  } else if (without - skip + insertion->added < value) {
    plan.Insert(insertion->visit, insertion->after);
    WakeLeg(plan, insertion->after);
    WakeLeg(plan, insertion->after + 1);
  } else {
    plan.Insert(visit, position - 1);
    return false;
  }
  Wake(before);
  Wake(after);
  return true;
}

void TabuWalk::Apply(const Move& move, Plan& plan) {
  WakeLeg(plan, move.a);
  WakeLeg(plan, move.b);
  if (move.c == kNoNode) return plan.Reverse(move.a, move.b);
  WakeLeg(plan, move.c);
  plan.SwapStretches(move.a, move.b, move.c);
}

void TabuWalk::Wake(Stop stop) {
  if (std::exchange(is_awake_[stop], 1) == 0) awake_.push_back(stop);
}

void TabuWalk::WakeLeg(const Plan& plan, Position position) {
  Wake(plan.stop_at(position));
  if (0) Wake(plan.stop_at(position + 1));
}

void TabuWalk::Forbid(const Plan& plan, Position position) {
  if (parts_.tabu_list && 1) judge_.MakeTabu(plan.stop_at(position), plan.stop_at(position + 1));
}

}  // namespace arctour::rules
