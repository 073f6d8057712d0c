// Rules through Solve, against a brute force that shares nothing with the search.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/graph/random.h"
#include "core/solve.h"

namespace arctour {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

// Follows routes of a problem whose rule i is for node i.
class Referee {
 public:
  explicit Referee(const Problem& problem)
      : problem_(problem), n_(problem.node_count), legs_(n_ * n_, {HUGE_VAL, HUGE_VAL}) {
    for (std::size_t arc = 0; arc < problem.tails.size(); ++arc) {
      Leg& leg = legs_[problem.tails[arc] * n_ + problem.heads[arc]];
      const double cost = problem.costs[arc];
      leg = std::min(leg, {cost, problem.durations.empty() ? cost : problem.durations[arc]});
    }
    for (Node via = 0; problem.stops && via < n_; ++via) {
      for (Node at = 0; at < n_ * n_; ++at) {
        const Leg there = legs_[at / n_ * n_ + via], on = legs_[via * n_ + at % n_];
        legs_[at] = std::min(legs_[at], {there.first + on.first, there.second + on.second});
      }
    }
  }

  // Infinity if the route breaks a rule.
  double CostOf(const std::vector<Node>& route, std::vector<double>* arrivals = nullptr) const {
    if (!MayStart(route.front())) return HUGE_VAL;
    State state;
    std::vector<Node> so_far;
    for (const Node node : route) {
      if (!Step(so_far, node, state)) return HUGE_VAL;
      so_far.push_back(node);
      if (arrivals != nullptr) arrivals->push_back(state.time);
    }
    return Finish(route, state);
  }

  double Best() const {
    std::vector<Node> route;
    return BestAfter(route, {});
  }

 private:
  using Leg = std::pair<double, double>;
  struct State {
    double cost = 0, time = 0;
    unsigned served = 0;
  };

  bool MayStart(Node node) const {
    return node == problem_.start.value_or(IsOpen(problem_) ? node : 0);
  }

  bool Step(const std::vector<Node>& route, Node node, State& state) const {
    if ((state.served >> node & 1) != 0) return false;
    for (const Node served : route) {
      for (const Node before : problem_.rules[served].after) {
        if (before == node) return false;
      }
    }
    if (!route.empty()) Drive(route.back(), node, state);
    state.time = std::max(state.time, problem_.rules[node].earliest.value_or(0));
    state.served |= 1U << node;
    return state.cost < HUGE_VAL && InTime(node, state);
  }

  void Drive(Node from, Node to, State& state) const {
    const Leg leg = from == to ? Leg() : legs_[from * n_ + to];
    state.cost += leg.first;
    state.time += problem_.rules[from].service.value_or(0) + leg.second;
  }

  bool InTime(Node node, const State& state) const {
    return state.time <= problem_.rules[node].latest.value_or(HUGE_VAL) * (1 + 1e-13);
  }

  double Finish(const std::vector<Node>& route, State state) const {
    if (!IsOpen(problem_)) {
      Drive(route.back(), route.front(), state);
      if (!InTime(route.front(), state)) return HUGE_VAL;
    } else if (route.back() != problem_.end.value_or(route.back())) {
      return HUGE_VAL;
    }
    for (Node node = 0; node < n_; ++node) {
      if ((state.served >> node & 1) == 0)
        state.cost += problem_.rules[node].skip_cost.value_or(HUGE_VAL);
    }
    return state.cost;
  }

  double BestAfter(std::vector<Node>& route, const State& state) const {
    double best = route.empty() ? HUGE_VAL : Finish(route, state);
    for (Node node = 0; node < n_; ++node) {
      State next = state;
      if ((route.empty() && !MayStart(node)) || !Step(route, node, next)) continue;
      route.push_back(node);
      best = std::min(best, BestAfter(route, next));
      route.pop_back();
    }
    return best;
  }

  const Problem& problem_;
  Node n_;
  std::vector<Leg> legs_;
};

Problem RandomProblem(Node n, Random& random) {
  const auto often = [&] { return std::array{0.0, 0.0, 0.3, 0.9}[random.Below(4)]; };
  const double windows = 2 * often(), services = often(), orders = often(), skips = often();
  const double density = std::array{1.0, 1.0, 0.8, 0.5}[random.Below(4)];
  const bool with_durations = random.Below(3) == 0, with_stops = random.Below(4) == 0;
  // Sevenths cannot be scaled exactly; the cheapest of two paths is then a matter of rounding.
  const double unit = std::array{1.0, 0.25, with_stops ? 1.0 : 1 / 7.0}[random.Below(3)];
  const auto amount = [&](unsigned limit) { return unit * random.Below(limit); };
  Problem problem;
  problem.node_count = n;
  for (Node arc = 0; arc < n * n + n; ++arc) {
    if (random.Fraction() >= density) continue;
    problem.tails.push_back(arc % n);
    problem.heads.push_back(arc < n * n ? arc / n : random.Below(n));
    problem.costs.push_back(amount(30));
    if (with_durations) problem.durations.push_back(amount(30));
  }
  if (with_stops) problem.stops = Stops{.nodes = {}, .all = true};
  if (random.Below(2) == 0) problem.start = random.Below(n);
  if (random.Below(3) == 0) problem.end = random.Below(n);
  problem.open = random.Below(3) == 0 && (!problem.end || problem.end != problem.start);
  for (Node node = 0; node < n; ++node) {
    Rule& rule = problem.rules.emplace_back(Rule{.node = node});
    const bool first = node == problem.start.value_or(0);
    if (random.Fraction() < windows / 2) rule.earliest = amount(first ? 10 : 12 * n);
    if (random.Fraction() < windows)
      rule.latest = rule.earliest.value_or(0) + amount(first ? 60 * n : 20 * n);
    if (random.Fraction() < services) rule.service = amount(10);
    if (random.Fraction() < skips) rule.skip_cost = amount(40);
    while (random.Fraction() < orders / 3) {
      if (const Node before = random.Below(n); before != node) rule.after.push_back(before);
    }
  }
  return problem;
}

// With no clock, so that a slow machine gives the same answer.
Options WorkOnly(std::uint64_t iterations = 1'000'000) {
  Options options;
  options.iteration_limit = iterations;
  return options;
}

void ExpectObeys(const Referee& referee, const Solution& solution) {
  std::vector<double> arrivals;
  EXPECT_NEAR(referee.CostOf(solution.tour, &arrivals), solution.cost, 1e-9);
  EXPECT_THAT(solution.arrivals, testing::Pointwise(testing::DoubleNear(1e-9), arrivals));
  EXPECT_TRUE(solution.with_rules);
}

TEST(RulesTest, AnswersAreThoseOfBruteForce) {
  int infeasible = 0;
  const int count = 3000;
  for (int seed = 0; seed < count && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Problem problem = RandomProblem(1 + random.Below(seed % 50 == 0 ? 9 : 7), random);
    const Referee referee(problem);
    Observer observer;
    observer.on_improvement = [&](const Solution& tour) { ExpectObeys(referee, tour); };
    const absl::StatusOr<Solution> solution = Solve(problem, WorkOnly(), {}, observer);
    ASSERT_TRUE(solution.ok()) << solution.status();
    const double best = referee.Best();
    if (best == HUGE_VAL) {
      ++infeasible;
      ASSERT_EQ(solution->status, Status::kInfeasible);
      EXPECT_THAT(solution->obstacle->message, HasSubstr("no route obeys the rules"));
      continue;
    }
    ASSERT_EQ(solution->status, Status::kOptimal);
    EXPECT_NEAR(solution->cost, best, 1e-9);
    EXPECT_EQ(solution->tour.size() + solution->skipped.size(), problem.node_count);
    ExpectObeys(referee, *solution);

    Problem again = problem;
    again.initial_tour = solution->tour;
    EXPECT_EQ(Solve(again, WorkOnly(0))->tour, solution->tour);
  }
  EXPECT_GT(infeasible, count / 10);
  EXPECT_LT(infeasible, count / 2);
}

TEST(RulesTest, EveryTourOfALargerProblemObeysAndASeedRepeats) {
  int solved = 0;
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Problem problem = RandomProblem(30, random);
    const Referee referee(problem);
    Options options = WorkOnly(500);
    options.until_settled = true;
    Observer observer;
    observer.on_improvement = [&](const Solution& tour) { ExpectObeys(referee, tour); };
    const Solution solution = *Solve(problem, options, {}, observer);
    EXPECT_EQ(Solve(problem, options)->tour, solution.tour);
    if (solution.tour.empty()) continue;
    ++solved;
    ExpectObeys(referee, solution);
  }
  EXPECT_GT(solved, 20);
}

// Stops ten minutes apart along one road, from a depot that opens at eight.
Problem AlongARoad(std::vector<Rule> rules, Node count = 4) {
  Problem problem;
  problem.node_count = count;
  for (Node from = 0; from < count; ++from) {
    problem.labels.push_back(from == 0 ? "Depot" : std::string(1, 'A' + from - 1));
    for (Node to = 0; to < count; ++to) {
      problem.tails.push_back(from);
      problem.heads.push_back(to);
      problem.costs.push_back(600 * std::abs(1.0 * from - to));
    }
  }
  problem.rules = std::move(rules);
  problem.rules.push_back({.node = 0, .earliest = 8 * 3600});
  problem.clock_times = true;
  return problem;
}

constexpr double At(int hour, int minute) { return 3600 * hour + 60 * minute; }

TEST(RulesTest, TheScheduleTellsOfWaitsAndSkips) {
  const Solution solution = *Solve(AlongARoad({{.node = 1, .earliest = At(9, 0), .service = 300},
                                               {.node = 2, .latest = At(8, 30)},
                                               {.node = 3, .skip_cost = 1000}}),
                                   {});
  EXPECT_THAT(solution.tour, ElementsAre(0, 2, 1));
  EXPECT_THAT(solution.arrivals, ElementsAre(At(8, 0), At(8, 20), At(9, 0)));
  EXPECT_THAT(solution.waits, ElementsAre(0, 0, 1800));
  EXPECT_EQ(solution.finish, At(9, 15));
  EXPECT_THAT(solution.skipped, ElementsAre(3));
  EXPECT_THAT(solution.leg_costs, ElementsAre(1200, 600, 600));
  EXPECT_EQ(solution.cost, 3400);
}

Obstacle ObstacleOf(const Problem& problem) {
  const Solution solution = *Solve(problem, {});
  EXPECT_EQ(solution.status, Status::kInfeasible);
  return solution.obstacle.value_or(Obstacle());
}

TEST(RulesTest, NamesACycleOfAfter) {
  const Obstacle obstacle = ObstacleOf(AlongARoad({{.node = 1, .after = {2}},
                                                   {.node = 2, .after = {4}},
                                                   {.node = 4, .after = {1}},
                                                   {.node = 3, .after = {1}}},
                                                  6));
  EXPECT_THAT(obstacle.nodes, ElementsAre(1, 4, 2));
  EXPECT_THAT(
      obstacle.message,
      HasSubstr(
          R"("A" must come before "D", which must come before "B", which must come before "A")"));
  EXPECT_THAT(ObstacleOf(AlongARoad({{.node = 0, .after = {2}}})).message,
              HasSubstr(R"(starts at "Depot", which must come after "B")"));
}

TEST(RulesTest, NamesAWindowThatCannotBeReached) {
  const Obstacle obstacle = ObstacleOf(AlongARoad({{.node = 3, .latest = At(8, 20)}}));
  EXPECT_THAT(obstacle.nodes, ElementsAre(3));
  EXPECT_THAT(obstacle.message,
              HasSubstr(R"("C" cannot be reached before 08:30, and its window closes at 08:20)"));
}

TEST(RulesTest, NamesTheFewWindowsThatExcludeEachOther) {
  const auto window = [](Node node) {
    return Rule{.node = node, .earliest = At(12, 0), .latest = At(12, 30), .service = 600};
  };
  const Obstacle pair = ObstacleOf(AlongARoad({window(2), window(9)}, 25));
  EXPECT_THAT(pair.nodes, ElementsAre(2, 9));
  EXPECT_THAT(pair.message, HasSubstr(R"(both "B" (12:00 to 12:30) and "I" (12:00 to 12:30))"));
  EXPECT_THAT(
      ObstacleOf(
          AlongARoad({window(5), window(6), window(7), {.node = 20, .earliest = At(15, 0)}}, 25))
          .nodes,
      UnorderedElementsAre(5, 6, 7));
}

TEST(RulesTest, NamesADayThatIsTooShort) {
  std::vector<Rule> rules = {{.node = 0, .latest = At(17, 0)}};
  for (Node node = 1; node < 25; ++node) rules.push_back({.node = node, .service = 1800});
  EXPECT_THAT(ObstacleOf(AlongARoad(rules, 25)).message, HasSubstr("Allow a longer day"));
}

TEST(RulesTest, WithNeitherRouteNorProofNamesWhatDidNotFit) {
  // Each stop needs a place between two of few others, which only a long search rules out.
  Problem problem = AlongARoad({{.node = 0, .latest = At(8, 0) + 600 * 170}}, 80);
  for (std::size_t arc = 0; arc < problem.costs.size(); ++arc) {
    problem.costs[arc] = problem.tails[arc] / 4 == problem.heads[arc] / 4 ? 600 : 600 * 7;
  }
  Options options;
  options.until_settled = true;
  options.time_limit = Seconds(200);
  const Solution solution = *Solve(problem, options);
  EXPECT_EQ(solution.status, Status::kNoTourFound);
  EXPECT_THAT(solution.obstacle->message,
              AllOf(HasSubstr("could not fit"), HasSubstr("skip_cost")));
  EXPECT_FALSE(solution.obstacle->nodes.empty());
}

TEST(RulesTest, HighSkipCostsGiveARouteAtOnceWhereLittleFits) {
  std::vector<Rule> rules = {{.node = 0, .latest = At(18, 0)}};
  for (Node node = 1; node < 200; ++node) {
    rules.push_back(
        {.node = node, .latest = At(9 + node % 8, 0), .service = 900, .skip_cost = 1e9});
  }
  Problem problem = AlongARoad(rules, 200);
  // The far half is an island.
  for (std::size_t arc = 0; arc < problem.costs.size(); ++arc) {
    problem.costs[arc] /= 100;
    if (problem.tails[arc] / 100 != problem.heads[arc] / 100)
      problem.heads[arc] = problem.tails[arc];
  }
  EXPECT_LT(Solve(problem, WorkOnly(0))->iterations, 2000);
  // 32 services fit between eight and four, and one more begins at four or before.
  EXPECT_GE(Solve(problem, WorkOnly(3000))->tour.size(), 1 + 31);
}

TEST(RulesTest, RulesThatDoNotBindLeaveASparseGraphItsOptimum) {
  Random random(1);
  Problem problem;
  problem.node_count = 300;
  for (Node arc = 0; arc < 4 * problem.node_count; ++arc) {
    problem.tails.push_back(arc / 4);
    problem.heads.push_back(arc % 4 == 0 ? (arc / 4 + 7) % 300 : random.Below(300));
    problem.costs.push_back(1 + random.Below(1000));
  }
  const Solution free = *Solve(problem, WorkOnly());
  problem.rules = {{.node = free.tour[200], .service = 5, .after = {free.tour[100]}}};
  const Solution ruled = *Solve(problem, WorkOnly(100'000));
  EXPECT_EQ(ruled.status, Status::kOptimal);
  EXPECT_EQ(ruled.cost, free.cost);
}

TEST(RulesTest, CheapSkipsShowInTheFirstRoute) {
  Random random(1);
  Problem problem;
  for (Node node = 0; node < 30; ++node) {
    problem.places.push_back({.x = random.Below(1000), .y = random.Below(1000)});
    if (node > 0) problem.rules.push_back({.node = node, .skip_cost = 10});
  }
  EXPECT_LE(Solve(problem, WorkOnly(0))->cost, 29 * 10);
}

TEST(RulesTest, AStopIsServedWhenFirstPassedUnlessThatMakesTheDayLonger) {
  Problem road;
  road.node_count = 4;
  for (Node arc = 0; arc < 16; ++arc) {
    road.tails.push_back(arc / 4);
    road.heads.push_back(arc % 4);
    road.costs.push_back(std::abs(1.0 * road.tails.back() - road.heads.back()));
  }
  road.durations.assign(16, 1);
  road.rules = {{.node = 1, .service = 1}};
  road.initial_tour = {0, 3, 2, 1};
  EXPECT_THAT(Solve(road, WorkOnly())->tour, ElementsAre(0, 1, 2, 3));
  road.durations[1] = 1000;
  EXPECT_THAT(Solve(road, WorkOnly())->tour, ElementsAre(0, 3, 2, 1));
}

TEST(RulesTest, AHugeCostOrTimeBlursNothing) {
  Problem problem = AlongARoad({{.node = 2, .latest = At(8, 20)},
                                {.node = 3, .latest = 1e30, .skip_cost = 1e30},
                                {.node = 1, .latest = HUGE_VAL, .after = {2}}});
  problem.costs[3] = 1e30;
  const Solution solution = *Solve(problem, {});
  EXPECT_EQ(solution.status, Status::kOptimal);
  EXPECT_THAT(solution.tour, ElementsAre(0, 2, 3, 1));
}

TEST(RulesTest, HoldOnPointsAndOnSomeStops) {
  Problem points;
  points.places = {{.x = 0, .y = 0}, {.x = 1, .y = 0}, {.x = 2, .y = 0}};
  points.rules = {{.node = 1, .after = {2}}};
  EXPECT_THAT(Solve(points, {})->arrivals, ElementsAre(0, 2, 3));

  Problem roads;
  roads.node_count = 4;
  roads.tails = {0, 1, 2, 3};
  roads.heads = {1, 2, 3, 0};
  roads.costs = {1, 1, 1, 1};
  roads.stops = Stops{.nodes = {3, 0, 2}};
  roads.rules = {{.node = 0, .after = {2}}};
  EXPECT_THAT(Solve(roads, {})->path, ElementsAre(3, 0, 1, 2, 3, 0, 1, 2, 3));
}

TEST(RulesTest, RefusesWhatIsWrongByPlaceAndCause) {
  const auto refusal = [](const Problem& problem, const Options& options = {}) {
    return std::string(Solve(problem, options).status().message());
  };
  EXPECT_EQ(
      refusal(AlongARoad({{.node = 1, .earliest = At(9, 0)}, {.node = 1, .latest = At(8, 30)}})),
      R"(rules[1].latest: the window of "A" closes at 08:30, before it opens at 09:00)");
  EXPECT_THAT(refusal(AlongARoad({{.node = 1, .after = {7}}})),
              HasSubstr("rules[0].after[0] is 7, out of range"));
  EXPECT_THAT(refusal(AlongARoad({{.node = 1, .service = -1}})),
              HasSubstr("rules[0].service is -1"));
  EXPECT_THAT(refusal(AlongARoad({{.node = 1, .skip_cost = NAN}})),
              HasSubstr("rules[0].skip_cost is nan"));
  EXPECT_THAT(refusal(AlongARoad({{.node = 0, .earliest = 5}})),
              HasSubstr("an earlier rule gives"));

  Problem problem = AlongARoad({{.node = 1, .after = {2}}, {.node = 3, .latest = At(8, 30)}});
  Options textbook;
  textbook.algorithm = Algorithm::kTsSag;
  EXPECT_THAT(refusal(problem, textbook), HasSubstr("ts-sag"));
  problem.initial_tour = {0, 3, 1, 2};
  EXPECT_EQ(refusal(problem), R"(initial_tour: "A" must come after "B")");
  problem.initial_tour = {0, 2, 1, 3};
  EXPECT_EQ(refusal(problem), R"(initial_tour: "C" is reached after its window closes at 08:30)");
  problem.initial_tour = {0, 3, 2};
  EXPECT_THAT(refusal(problem), HasSubstr(R"(leaves out "A")"));
  problem.initial_tour = {};
  problem.stops = Stops{.nodes = {0, 1, 3}};
  EXPECT_EQ(refusal(problem), R"(rules[0].after[0] is "B", which is no stop)");
  problem.stops.reset();
  problem.node_count = 4'000'000;
  problem.labels = {};
  EXPECT_THAT(refusal(problem), HasSubstr("with rules, the limit is 5000"));
}

}  // namespace
}  // namespace arctour
