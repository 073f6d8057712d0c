#include "core/rules/rule_search.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/graph/random.h"
#include "core/rules/plan.h"

namespace arctour::rules {
namespace {

// Stops with one heading or two, and random legs, windows and skips.
struct Sample {
  Sample(Stop count, Random& random) : rules(count) {
    for (Stop stop = 0; stop < count; ++stop) {
      table.stop_of.insert(table.stop_of.end(), 1 + random.Below(2), stop);
      if (random.Below(3) == 0) rules[stop].earliest = random.Below(stop == 0 ? 5 : 10 * count);
      if (random.Below(3) == 0)
        rules[stop].latest = rules[stop].earliest.value_or(0) + 10 + random.Below(20 * count);
    }
    for (std::size_t i = 0; i < table.stop_of.size() * table.stop_of.size(); ++i) {
      table.costs.push_back(random.Below(30));
      table.durations.push_back(random.Below(30));
    }
  }

  // The cheapest way on from a visit through the stops that are left, and back to stop 0.
  double BestFrom(Node visit, double time, unsigned left) const {
    double best = HUGE_VAL;
    for (Node next = 0; next < table.stop_of.size(); ++next) {
      const Stop stop = table.stop_of[next];
      if (left == 0 ? stop != 0 : (left >> stop & 1) == 0) continue;
      const std::size_t leg = visit * table.stop_of.size() + next;
      const double begin = std::max(time + table.durations[leg], rules[stop].earliest.value_or(0));
      if (begin > rules[stop].latest.value_or(HUGE_VAL)) continue;
      best = std::min(
          best, table.costs[leg] + (left == 0 ? 0 : BestFrom(next, begin, left ^ 1U << stop)));
    }
    return best;
  }

  Request ToRequest() const { return {table, rules, false, 0, std::nullopt, HUGE_VAL}; }
  Agenda ToAgenda() const { return *Agenda::Of(ToRequest(), kNeverStop); }

  LegTable table;
  std::vector<Rule> rules;
};

TEST(AgendaTest, MakingOneCanBeStoppedAtAnyRowOfItsCostsOrTimes) {
  Random random(1);
  Sample sample(12, random);
  sample.rules[1].latest = 50;
  const Agenda whole = sample.ToAgenda();
  ASSERT_TRUE(whole.timed());
  for (Visit rows = 0; rows < 2 * whole.visit_count(); ++rows) {
    Visit asked = 0;
    EXPECT_FALSE(Agenda::Of(sample.ToRequest(), [&] { return asked++ == rows; })) << rows;
  }
}

TEST(RuleSearchTest, HeadingsAreThoseOfBruteForce) {
  for (int seed = 0; seed < 500; ++seed) {
    Random random(seed);
    const Sample sample(2 + random.Below(5), random);
    double best = HUGE_VAL;
    for (Node visit = 0; sample.table.stop_of[visit] == 0; ++visit) {
      best = std::min(best, sample.BestFrom(visit, sample.rules[0].earliest.value_or(0),
                                            (1U << sample.rules.size()) - 2));
    }
    const Agenda agenda = sample.ToAgenda();
    Monitor monitor({});
    const Outcome outcome = SearchUnderRules(
        agenda, {}, {}, monitor,
        [&](std::span<const Stop> order, Cost cost) { monitor.OfferTour(order, cost); });
    ASSERT_EQ(outcome.conflict ? HUGE_VAL : agenda.cost_scale().ToCaller(monitor.best_cost()), best)
        << seed;
  }
}

TEST(RuleSearchTest, TheEngineProvesWhatTheBeamDoesWithHeadings) {
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    Sample sample(14, random);
    std::ranges::fill(sample.rules, Rule());
    const Agenda agenda = sample.ToAgenda();
    const auto solve = [&](bool beam) {
      StopRules rules;
      rules.iteration_limit = 100'000;
      Monitor monitor(rules);
      EngineTask task;
      task.parts.beam = beam;
      SearchUnderRules(agenda, {}, task, monitor, [&](std::span<const Stop> order, Cost cost) {
        monitor.OfferTour(order, cost);
      });
      EXPECT_EQ(monitor.bound(), monitor.best_cost()) << seed;
      return monitor.best_cost();
    };
    EXPECT_EQ(solve(false), solve(true)) << seed;
  }
}

TEST(PlanTest, AChangedPlanIsAsLateAsItsWalkForetoldAndAsANewOne) {
  Random random(1);
  const Agenda agenda = Sample(12, random).ToAgenda();
  std::vector<Visit> visits(agenda.stop_count());
  std::iota(visits.begin(), visits.end(), 0);
  Plan plan(agenda, visits);
  for (int step = 0; step < 3000; ++step) {
    const Position a = random.Below(plan.last() - 2), b = a + 1 + random.Below(plan.last() - 2 - a);
    const Position c = b + 1 + random.Below(plan.last() - 1 - b);
    Walk walk(plan, a);
    Time foretold = 0;
    if (step % 3 == 0) {
      Walk quick = walk;
      quick.Over(b + 1, c);
      quick.Along(a + 1, b, kNever);
      walk.Along(b + 1, c, kNever);
      walk.Along(a + 1, b, kNever);
      ASSERT_LE(quick.Rejoin(c + 1), foretold = walk.Rejoin(c + 1));
      plan.SwapStretches(a, b, c);
    } else if (step % 3 == 1) {
      for (Position position = b; position > a; --position) walk.To(agenda.mate(plan.at(position)));
      foretold = walk.Rejoin(b + 1);
      plan.Reverse(a, b);
    } else {
      const Visit visit = plan.at(c);
      plan.Remove(c, c + 1);
      Walk without(plan, a);
      without.To(visit);
      foretold = without.Rejoin(a + 1);
      plan.Insert(visit, a);
    }
    for (Position position = 1; position < plan.last(); ++position) {
      visits[position - 1] = plan.at(position);
      ASSERT_EQ(plan.position_of(plan.stop_at(position)), position);
    }
    const Plan fresh(agenda, visits);
    ASSERT_EQ(plan.cost(), fresh.cost());
    ASSERT_EQ(plan.lateness(), fresh.lateness());
    ASSERT_EQ(foretold, fresh.lateness());
  }
}

}  // namespace
}  // namespace arctour::rules
