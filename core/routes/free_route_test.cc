// Rounds with headings or with loose rules, against a dynamic program on their table of legs.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "core/generate/generate.h"
#include "core/graph/random.h"
#include "core/model/rules.h"
#include "core/network/network_legs.h"
#include "core/network/prepare.h"
#include "core/routes/visit_table.h"
#include "core/rules/agenda.h"
#include "core/rules/free_tours.h"
#include "core/rules/passed_stops.h"
#include "core/rules/schedule.h"
#include "core/rules/skip_savings.h"
#include "core/solve.h"

namespace arctour {
namespace {

constexpr double kMetresPerDegree = 111'195;

// Addresses along a few streets of a made-up town on the equator. One in four is a further flat.
Problem HousesInStreets(Node junctions, Node houses, Node streets, Random& random) {
  Problem town = GenerateTown(junctions, 0, random.Next());
  town.coordinates.geographic = true;
  std::vector<double>&x = town.coordinates.x, &y = town.coordinates.y;
  for (double& metres : x) metres /= kMetresPerDegree;
  for (double& metres : y) metres /= kMetresPerDegree;
  std::vector<Arc> chosen(streets);
  for (Arc& arc : chosen) arc = random.Below(town.tails.size());

  Problem problem;
  problem.network = network::PrepareArcs(town, [](double) {});
  while (problem.places.size() < houses) {
    const Arc arc = chosen[random.Below(streets)];
    const Node from = town.tails[arc], to = town.heads[arc];
    const double share = random.Below(33) / 32.0, aside = (random.Below(3) - 1.0) * 0.02;
    const double east = x[to] - x[from], north = y[to] - y[from];
    const Place house = {.latitude = y[from] + share * north + aside * east,
                         .longitude = x[from] + share * east - aside * north};
    const bool flat = !problem.places.empty() && random.Below(4) == 0;
    problem.places.push_back(flat ? problem.places[random.Below(problem.places.size())] : house);
  }
  problem.node_count = houses;
  return problem;
}

void DrawEnds(Problem& problem, Random& random) {
  problem.open = random.Below(2) == 0;
  if (!problem.open) return;
  problem.any_start = random.Below(2) == 0;
  if (random.Below(2) == 0) problem.end = problem.node_count - 1;
}

LegTable TableOf(const Problem& problem) {
  return *NetworkLegs(problem).value()->Table(false, kNeverStop);
}

// Held and Karp's program, with a state for each visit. Each rule must be a skip cost.
double CheapestRoute(const Problem& problem, const LegTable& table) {
  const std::size_t width = table.stop_of.size(), all = (1U << problem.node_count) - 1;
  const auto is = [&](std::optional<Node> stop, std::size_t visit) {
    return !stop || table.stop_of[visit] == *stop;
  };
  std::vector<double> costs((all + 1) * width, HUGE_VAL);
  for (std::size_t visit = 0; visit < width; ++visit) {
    if (is(StartOf(problem), visit)) costs[(1U << table.stop_of[visit]) * width + visit] = 0;
  }
  std::vector<double> skips(all + 1);  // By the stops that are served.
  for (std::size_t served = 0; served < all; ++served) {
    for (Node stop = 0; stop < problem.node_count; ++stop) {
      const auto rule = std::ranges::find(problem.rules, stop, &Rule::node);
      if ((served >> stop & 1) != 0) continue;
      skips[served] += rule == problem.rules.end() ? HUGE_VAL : *rule->skip_cost;
    }
  }
  double best = HUGE_VAL;
  for (std::size_t state = 0; state < costs.size(); ++state) {
    const std::size_t served = state / width, from = state % width;
    for (std::size_t to = 0; to < width && costs[state] < HUGE_VAL; ++to) {
      const double cost = costs[state] + table.costs[from * width + to];
      const std::size_t then = served | 1U << table.stop_of[to];
      if (then != served) costs[then * width + to] = std::min(costs[then * width + to], cost);
      if (!problem.open && is(StartOf(problem), to)) best = std::min(best, cost + skips[served]);
    }
    if (problem.open && is(problem.end, from)) best = std::min(best, costs[state] + skips[served]);
  }
  return best;
}

Options AtMost(std::uint64_t limit) {
  Options options;
  options.iteration_limit = limit;
  return options;
}

rules::Agenda ClosedAgenda(const LegTable& table, const std::vector<Rule>& rules = {}) {
  std::vector<Rule> by_stop(table.stop_of.back() + 1);
  for (const Rule& rule : rules) by_stop[rule.node] = rule;
  return *rules::Agenda::Of({table, by_stop, false, 0, {}, HUGE_VAL}, kNeverStop);
}

std::size_t PassedCount(const LegTable& table) {
  return rules::FindPassedStops(ClosedAgenda(table), kNeverStop).size();
}

TEST(FreeRouteTest, WithHeadingsIsTheCheapestWhateverTheEndsKerbsAndSkips) {
  std::size_t passed = 0;
  constexpr int kRounds = 600;
  for (int seed = 0; seed < kRounds; ++seed) {
    Random random(seed);
    Problem problem = HousesInStreets(30, 2 + random.Below(11), 1 + random.Below(4), random);
    problem.u_turn_cost = std::vector{5.0, 60.0, 400.0, HUGE_VAL}[random.Below(4)];
    if (random.Below(4) == 0) problem.kerb = Kerb::kRight;
    DrawEnds(problem, random);
    for (Node stop = 1; seed % 3 == 0 && stop + 1 < problem.node_count; ++stop) {
      problem.rules.push_back({.node = stop, .skip_cost = 100 + random.Below(3 * seed + 1)});
    }
    const LegTable table = TableOf(problem);
    const double best = CheapestRoute(problem, table);
    const Solution solution = *Solve(problem, AtMost(100'000));
    ASSERT_EQ(solution.status, best < HUGE_VAL ? Status::kOptimal : Status::kInfeasible) << seed;
    ASSERT_NEAR(solution.cost, best < HUGE_VAL ? best : 0, 1e-6) << seed;
    passed += PassedCount(table);
  }
  EXPECT_GT(passed, kRounds);
}

TEST(FreeRouteTest, SkipsSaveNoMoreThanTheirBound) {
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed);
    Problem problem = HousesInStreets(30, 3 + random.Below(4), 4, random);
    problem.u_turn_cost = 300;
    const LegTable table = TableOf(problem);
    const double of_all = CheapestRoute(problem, table);
    for (Node stop = 2; stop < problem.node_count; stop += 1 + random.Below(4)) {
      problem.rules.push_back({.node = stop, .skip_cost = random.Below(50)});
    }
    const rules::Agenda agenda = ClosedAgenda(table, problem.rules);
    const double bound = agenda.cost_scale().ToCaller(MostSavedBySkips(agenda, kNeverStop));
    ASSERT_LE(of_all - CheapestRoute(problem, table), bound + 1e-6) << seed;
  }
}

class GivenLegs final : public LegSource {
 public:
  explicit GivenLegs(LegTable table) : table_(std::move(table)) {}
  std::optional<LegTable> Table(bool /*with_durations*/, StopCheck /*stop*/) override {
    return table_;
  }
  void Describe(std::span<const Node> /*visits*/, Solution& /*solution*/) override {}

 private:
  LegTable table_;
};

// Such tables have flats that are short cuts, and tours that gain by turning twice at a stop.
TEST(FreeRouteTest, IsTheCheapestWhereSomeLegsAreBent) {
  for (int seed = 0; seed < 600; ++seed) {
    Random random(seed);
    Problem problem = HousesInStreets(30, 4 + random.Below(9), 1 + random.Below(4), random);
    problem.u_turn_cost = 5 + random.Below(200);
    DrawEnds(problem, random);
    LegTable table = TableOf(problem);
    // The legs between two places change alike, so flats stay twins.
    const auto same_place = [&](std::size_t visit, Node stop) {
      const Place &one = problem.places[table.stop_of[visit]], &other = problem.places[stop];
      return one.latitude == other.latitude && one.longitude == other.longitude;
    };
    for (Node bends = problem.node_count * random.Below(5); bends > 0; --bends) {
      const Node from = random.Below(problem.node_count), to = random.Below(problem.node_count);
      const double more = random.Below(500);
      for (std::size_t i = 0, width = table.stop_of.size(); i < table.costs.size(); ++i) {
        const bool between = same_place(i / width, from) && same_place(i % width, to);
        if (between && !same_place(i % width, from)) table.costs[i] += more;
      }
    }
    const double best = CheapestRoute(problem, table);
    if (best == HUGE_VAL) continue;
    const auto formulated =
        FormulateTable(problem, std::make_unique<GivenLegs>(table), HUGE_VAL, kNeverStop);
    StopRules rules;
    rules.iteration_limit = 100'000;
    Monitor monitor(rules);
    ASSERT_TRUE(formulated->formulation->Search({}, {}, monitor).ok());
    ASSERT_NEAR(formulated->scale.ToCaller(monitor.best_cost()), best, 1e-6) << seed;
    ASSERT_NEAR(formulated->scale.ToCaller(monitor.bound()), best, 1e-6) << seed;
  }
}

// With a kerb, many houses are short cuts and keep their nodes, in the midst of passed ones.
TEST(FreeRouteTest, PassedStopsComeBackNearlyForFree) {
  Cost without = 0, with = 0;
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    Problem problem = HousesInStreets(100, 150, 10, random);
    problem.u_turn_cost = 30;
    for (Place& place : std::span(problem.places).first(149)) place.kerb = Kerb::kRight;
    const rules::Agenda agenda = ClosedAgenda(TableOf(problem));
    const rules::Schedule whole = BestSchedule(agenda, InsertedOrder(agenda, kNeverStop));
    const std::vector<rules::PassedStop> passed = FindPassedStops(agenda, kNeverStop);
    std::vector<rules::Visit> kept = whole.visits;
    for (const rules::PassedStop& one : passed) {
      std::erase_if(kept, [&](rules::Visit visit) { return agenda.stop_of(visit) == one.stop; });
    }
    without += CostOfLegs(agenda, kept);
    const rules::TourNodes nodes(agenda, whole.cost, passed);
    with += BestSchedule(agenda, nodes.OrderOf(nodes.TourOf(kept))).cost;
  }
  EXPECT_LT(with, without + without / 100);
}

TEST(FreeRouteTest, AStopThatCostsADetourGetsItsNodesBeforeAnyProof) {
  Random random(4);
  Problem problem = HousesInStreets(100, 6, 100, random);
  problem.u_turn_cost = 30;
  const rules::Agenda agenda = ClosedAgenda(TableOf(problem));
  const rules::Schedule route = BestSchedule(agenda, InsertedOrder(agenda, kNeverStop));
  const auto sizes_searched = [&](Cost gap) {
    rules::TourNodes nodes(agenda, route.cost, {{3, {0, 0}}});
    std::vector<Node> sizes;
    Monitor whole({});
    const auto go_on = [](auto&&... /*tour*/) { return true; };
    SearchTours(
        nodes, whole, go_on, [](Cost /*bound*/) {},
        [&](Monitor& part) {
          sizes.push_back(nodes.size());
          std::vector<rules::Visit> kept = route.visits;
          if (sizes.size() == 1)
            std::erase_if(kept, [&](Node visit) { return agenda.stop_of(visit) == 3; });
          part.OfferTour(nodes.TourOf(kept), CostOfLegs(agenda, kept) + nodes.AllTolls());
          part.RaiseBound(part.best_cost() - gap);
        });
    return sizes;
  };
  const std::vector<Node> sizes = sizes_searched(1);
  ASSERT_EQ(sizes.size(), 2);
  EXPECT_GT(sizes[1], sizes[0]);
  EXPECT_EQ(sizes_searched(route.cost).size(), 1);
}

TEST(FreeRouteTest, ProvesHundredsOfHousesWithAUTurnCost) {
  Random random(1);
  Problem problem = HousesInStreets(200, 500, 25, random);
  problem.u_turn_cost = 150;
  EXPECT_GT(PassedCount(TableOf(problem)), 400);
  EXPECT_EQ(Solve(problem, AtMost(20'000))->status, Status::kOptimal);
}

TEST(FreeRouteTest, TheFirstRouteKeepsItsEndsThoughTheyLackLegs) {
  Random random(3);
  LegTable table = TableOf(HousesInStreets(100, 40, 20, random));
  constexpr std::size_t kWidth = 40, kCutOff = 7;
  table.costs[kCutOff] = table.costs[kCutOff * kWidth] = table.costs[kCutOff * kWidth + 1] =
      HUGE_VAL;
  const std::vector<Rule> none(kWidth);
  for (const bool open : {false, true}) {
    const auto end = open ? std::optional<rules::Stop>(1) : std::nullopt;
    const auto agenda = rules::Agenda::Of({table, none, open, 0, end, HUGE_VAL}, kNeverStop);
    const std::vector<rules::Stop> order = InsertedOrder(*agenda, kNeverStop);
    EXPECT_EQ(order.size(), agenda->stop_count());
    EXPECT_EQ(BestSchedule(*agenda, order).fault, rules::Schedule::Fault::kNone) << open;
  }
}

// Insertion that lets each leg choose its own headings is 8% over here.
TEST(FreeRouteTest, TheFirstRouteHeedsTheCostOfTurning) {
  double first = 0, best = 0;
  for (int seed = 0; seed < 5; ++seed) {
    Random random(seed);
    Problem problem = HousesInStreets(30, 150, 5, random);
    problem.u_turn_cost = 300;
    first += Solve(problem, AtMost(0))->cost;
    best += Solve(problem, AtMost(2000))->cost;
  }
  EXPECT_LT(first, 1.03 * best);
}

TEST(FreeRouteTest, RulesThatCostNothingLeaveTheSearchAsItIs) {
  Random random(2);
  Problem problem = HousesInStreets(200, 150, 50, random);
  const Solution plain = *Solve(problem, AtMost(20'000));
  ASSERT_EQ(plain.status, Status::kOptimal);
  for (Node stop = 0; stop < problem.node_count; ++stop) {
    problem.rules.push_back({.node = stop, .service = 60});
  }
  const Solution served = *Solve(problem, AtMost(20'000));
  EXPECT_EQ(served.tour, plain.tour);
  EXPECT_EQ(served.iterations, plain.iterations);
  EXPECT_EQ(served.finish, plain.cost + 60 * problem.node_count);

  for (Rule& rule : problem.rules) rule.latest = 1.5 * served.finish;
  const Solution in_a_day = *Solve(problem, AtMost(2 * plain.iterations));
  EXPECT_EQ(in_a_day.status, Status::kOptimal);
  EXPECT_EQ(in_a_day.cost, plain.cost);

  for (Rule& rule : std::span(problem.rules).subspan(1)) rule.skip_cost = plain.cost / 5;
  const Solution with_skips = *Solve(problem, AtMost(2 * plain.iterations));
  EXPECT_EQ(with_skips.status, Status::kOptimal);
  EXPECT_EQ(with_skips.cost, plain.cost);
}

// A route that waits for it is 15% over here.
TEST(FreeRouteTest, WindowsThatBindDoNotWaitForTheEngine) {
  double early = 0, best = 0;
  for (int seed = 0; seed < 5; ++seed) {
    Random random(seed);
    Problem problem = HousesInStreets(300, 200, 100, random);
    const double day = Solve(problem, AtMost(0))->cost + 60 * problem.node_count;
    for (Node stop = 1; stop < problem.node_count; ++stop) {
      Rule& rule = problem.rules.emplace_back(Rule{.node = stop, .service = 60});
      if (stop > 10) continue;
      rule.earliest = std::floor(day * random.Below(75) / 100);
      rule.latest = *rule.earliest + std::floor(day / 4);
    }
    early += Solve(problem, AtMost(100))->cost;
    best += Solve(problem, AtMost(3000))->cost;
  }
  EXPECT_LT(early, 1.07 * best);
}

}  // namespace
}  // namespace arctour
