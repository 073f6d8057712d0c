#include "core/rules/tabu_walk.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/rules/kicks.h"
#include "core/rules/schedule.h"

namespace arctour::rules {
namespace {

// The shares of the kicks; the rest take a patch out and put it back.
constexpr double kSwapShare = 0.15;
constexpr double kShiftShare = 0.15;
// At first, a walk takes a plan that is worse by up to so many average legs; at last, by this share
// of that.
constexpr double kHeat = 1.2;
constexpr double kLastHeat = 0.02;

// The weight of lateness drifts by this share an iteration, within these limits.
constexpr double kDrift = 0.003, kLeastWeight = 0.01, kMostWeight = 1e4;
// Until there is a route, it rises fast, and again from low whenever it gets high: a high weight
// mends small faults, and a low one shortens the route, which makes time. Each rise is slower than
// the last.
constexpr double kLowWeight = 0.3;
constexpr double kHighWeight = 100;
constexpr double kFirstUrgency = 0.05, kCalming = 0.7;
// The stops that keep to a clock are walked for so many iterations each, at the most.
constexpr std::uint64_t kTimedIterations = 8;

double CostOfTime(const Agenda& agenda, const Neighbours& neighbours) {
  double cost = 1, time = 1;
  for (Stop stop = 0; stop < agenda.stop_count(); ++stop) {
    for (const Neighbours::Leg& leg : neighbours.of(stop)) {
      cost += static_cast<double>(agenda.cost(stop, leg.head));
      time += static_cast<double>(agenda.time(stop, leg.head));
    }
  }
  return cost / time;
}

// The weight at which one unit of lateness costs as much as any skip.
double SkipWeight(const Agenda& agenda, double cost_of_time) {
  Cost dearest = 0;
  for (Stop stop = 0; stop < agenda.stop_count(); ++stop) {
    if (!agenda.is_required(stop)) dearest = std::max(dearest, agenda.skip_cost(stop));
  }
  return static_cast<double>(dearest) / cost_of_time;
}

double AverageLeg(const Plan& plan) {
  double sum = 0;
  for (Position position = 0; position < plan.last(); ++position) {
    if (plan.leg(position) != plan.agenda().missing())
      sum += static_cast<double>(plan.leg(position));
  }
  return sum / plan.last();
}

// Whether the stop's window closes, or that of a stop which it must precede. The end's does not
// count.
bool KeepsToAClock(const Agenda& agenda, Stop stop) {
  bool closes = agenda.window(stop).latest != kNever;
  ForEachIn(agenda.later()[stop], [&](Stop later) {
    closes |= later != agenda.end() && agenda.window(later).latest != kNever;
  });
  return closes;
}

// A time that suits a stop and its neighbours, since a good route serves them together.
Time LikelyTime(Stop stop, const Deductions& deductions, const Neighbours& neighbours,
                const Agenda& agenda) {
  Window shared = deductions.window(stop);
  for (const Neighbours::Leg& leg : neighbours.of(stop)) {
    const Window& other = deductions.window(agenda.stop_of(leg.head));
    if (other.earliest > shared.latest || other.latest < shared.earliest) continue;
    shared = {std::max(shared.earliest, other.earliest), std::min(shared.latest, other.latest)};
  }
  return std::midpoint(shared.earliest, shared.latest);
}

}  // namespace

TabuWalk::TabuWalk(const Agenda& agenda, const Neighbours& neighbours, const Parts& parts,
                   Random& random, Monitor& monitor)
    : agenda_(agenda),
      neighbours_(neighbours),
      parts_(parts),
      random_(random),
      monitor_(monitor),
      judge_(agenda, CostOfTime(agenda, neighbours)),
      descent_(agenda, neighbours, judge_, random, monitor),
      skip_weight_(SkipWeight(agenda, cost_of_time())),
      urgency_(kFirstUrgency) {
  judge_.set_weight(1);
}

Plan TabuWalk::BuildByTime(const Deductions& deductions) {
  std::vector<Stop> timed, others;
  std::vector<Time> keys(agenda_.stop_count(), -1);
  for (Stop stop = 0; stop < agenda_.stop_count(); ++stop) {
    const bool is_end = stop == agenda_.start() || stop == agenda_.end();
    (is_end || KeepsToAClock(agenda_, stop) ? timed : others).push_back(stop);
    if (!is_end) keys[stop] = LikelyTime(stop, deductions, neighbours_, agenda_);
  }
  const auto by_key = [&](Stop stop) { return std::pair(keys[stop], stop); };
  std::ranges::sort(timed, {}, by_key);
  Plan plan(agenda_, {});
  descent_.PutIn(timed, Descent::Skip::kNever, plan);
  descent_.Run(plan);
  if (plan.lateness() > 0 && !others.empty()) {
    plan = Run(plan, kTimedIterations * timed.size(),
               [](const Plan& better) { return better.lateness() > 0; });
  }
  // Where a stop that may be skipped has come in by itself, it stays.
  std::erase_if(others, [&](Stop stop) { return plan.position_of(stop) != Plan::kSkipped; });
  // Each comes after those that must precede it, so the end of the route is always open to it.
  for (const Stop stop : others)
    keys[stop] = Count(agenda_.earlier()[stop]) * (Time{1} << 32) + random_.Below(1U << 31);
  std::ranges::sort(others, {}, by_key);
  judge_.set_weight(kMostWeight + skip_weight_);
  descent_.PutIn(others, Descent::Skip::kNever, plan);
  if (agenda_.has_skips()) WakeAll(plan);
  descent_.Run(plan);
  if (!plan.obeys() && agenda_.has_skips()) {
    const Plan sparing = BuildAtRandom(Descent::Skip::kIfCheaper);
    if (sparing.IsBetterThan(plan)) plan = sparing;
  }
  // Where stops had to go, being late by a leg must cost about as much as a skip.
  const bool full = plan.last() > agenda_.stop_count();
  judge_.set_weight(1 + (full ? 0 : skip_weight_ * cost_of_time() / (1 + AverageLeg(plan))));
  urgency_ = kFirstUrgency;
  return plan;
}

Plan TabuWalk::BuildAtRandom(Descent::Skip skip) {
  std::vector<Stop> stops(agenda_.stop_count());
  std::iota(stops.begin(), stops.end(), 0);
  random_.Shuffle(stops);
  // The ends come first, or the other stops would be placed without regard to them.
  std::size_t ends = 0;
  for (Stop& stop : stops) {
    if (stop == agenda_.start() || stop == agenda_.end()) std::swap(stop, stops[ends++]);
  }
  Plan plan(agenda_, {});
  descent_.PutIn(stops, skip, plan);
  descent_.Run(plan);
  return plan;
}

Plan TabuWalk::Mend(std::span<const Stop> order, const Plan& like) {
  std::vector<Stop> kept, too_late;
  std::vector<Word> passed(agenda_.earlier().words());
  for (const Stop stop : order) {
    const bool fits = !Has(agenda_.earlier()[stop], stop) && !Meet(agenda_.later()[stop], passed);
    if (fits) Put(passed, stop);
    (fits ? kept : too_late).push_back(stop);
  }
  Plan plan(agenda_, CheapestVisits(agenda_, kept));
  descent_.PutIn(too_late, Descent::Skip::kIfCheaper, plan);
  for (Position position = 1; position < plan.last(); ++position) {
    const Position there = like.position_of(plan.stop_at(position));
    if (there == Plan::kSkipped || like.at(there + 1) != plan.at(position + 1))
      descent_.Wake(plan.stop_at(position));
  }
  descent_.Run(plan);
  return plan;
}

Plan TabuWalk::Run(Plan plan, std::uint64_t iterations,
                   absl::FunctionRef<bool(const Plan&)> on_better) {
  const double heat = kHeat * AverageLeg(plan);
  Plan best = plan, trial = plan;
  for (std::uint64_t done = 0; done < iterations && !monitor_.ShouldStop(); ++done) {
    trial = plan;
    const std::vector<Stop> tabu_tails = Kick(trial);
    descent_.Run(trial);
    judge_.Forget();
    // A plan that may be kept must not be the worse for the tabu.
    if (!tabu_tails.empty() && judge_.Value(trial) < judge_.Value(plan) + static_cast<Cost>(heat)) {
      for (const Stop stop : tabu_tails) descent_.Wake(stop);
      descent_.Run(trial);
    }
    monitor_.CountIterations(1);
    if (trial.IsBetterThan(best)) {
      best = trial;
      if (!on_better(best)) break;
    }
    const double left = 1 - static_cast<double>(done) / static_cast<double>(iterations);
    const double allowance = heat * (left * left + kLastHeat) * random_.Fraction();
    if (judge_.Value(trial) <= judge_.Value(plan) + static_cast<Cost>(allowance))
      std::swap(plan, trial);
    Reweigh(plan);
  }
  return best;
}

std::vector<Stop> TabuWalk::Kick(Plan& plan) {
  const double draw = random_.Fraction();
  std::optional<Move> move;
  if (draw < kSwapShare) {
    move = RandomSwap(plan, judge_, random_);
  } else if (draw < kSwapShare + kShiftShare) {
    move = RandomShift(plan, judge_, random_);
  }
  std::vector<Stop> tabu_tails;
  if (move) {
    if (parts_.tabu_list) {
      for (const Position position : {move->a, move->b, move->c}) {
        judge_.MakeTabu(plan.stop_at(position), plan.stop_at(position + 1));
        tabu_tails.push_back(plan.stop_at(position));
      }
    }
    descent_.Apply(*move, plan);
    return tabu_tails;
  }
  // A patch is put back in a random order, so it needs no tabu to come out differently.
  std::vector<Stop> patch = RandomPatch(plan, neighbours_, random_.Below(2) == 0, random_);
  descent_.TakeOut(patch, plan);
  random_.Shuffle(patch);
  descent_.PutIn(patch, random_.Below(2) == 0 ? Descent::Skip::kNever : Descent::Skip::kIfCheaper,
                 plan);
  return tabu_tails;
}

void TabuWalk::Reweigh(const Plan& plan) {
  const double weight = judge_.weight();
  if (monitor_.has_tour() || plan.lateness() == 0) {
    judge_.set_weight(std::clamp(weight * (plan.lateness() > 0 ? 1 + kDrift : 1 - kDrift),
                                 kLeastWeight, kMostWeight + skip_weight_));
  } else if (weight < kHighWeight + skip_weight_) {
    judge_.set_weight(weight * (1 + urgency_));
  } else {
    judge_.set_weight(kLowWeight);
    urgency_ = std::max(urgency_ * kCalming, kDrift);
    WakeAll(plan);
  }
}

void TabuWalk::WakeAll(const Plan& plan) {
  for (Position position = 0; position < plan.last(); ++position) {
    descent_.Wake(plan.stop_at(position));
  }
}

}  // namespace arctour::rules
