#include "core/solve.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cfloat>
#include <cmath>
#include <numeric>
#include <random>

namespace arctour {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct OneArc {
  Node tail, head;
  double cost = 1;
};

void Add(Problem& problem, const OneArc& arc) {
  problem.tails.push_back(arc.tail);
  problem.heads.push_back(arc.head);
  problem.costs.push_back(arc.cost);
}

Problem Make(Node node_count, const std::vector<OneArc>& arcs) {
  Problem problem;
  problem.node_count = node_count;
  for (const OneArc& arc : arcs) Add(problem, arc);
  return problem;
}

// Points in the plane, all joined: quick to find a tour of, and slow to prove.
Problem Plane(Node node_count = 300) {
  std::mt19937 random(1);
  std::vector<double> x(node_count), y(node_count);
  for (Node i = 0; i < node_count; ++i) x[i] = random() % 10'000, y[i] = random() % 10'000;
  Problem problem = Make(node_count, {});
  for (Node a = 0; a < node_count; ++a) {
    for (Node b = 0; b < node_count; ++b) {
      Add(problem, {a, b, std::round(std::hypot(x[a] - x[b], y[a] - y[b]))});
    }
  }
  return problem;
}

// With no clock, so that a slow machine gives the same answer.
Options Iterations(std::uint64_t limit = 1'000'000'000) {
  Options options;
  options.iteration_limit = limit;
  return options;
}

TEST(SolveTest, OneNodeIsATourOfCostZero) {
  const Solution solution = *Solve(Make(1, {{0, 0, 5}}), {});
  EXPECT_EQ(solution.status, Status::kOptimal);
  EXPECT_EQ(solution.stop_reason, StopReason::kProven);
  EXPECT_THAT(solution.tour, ElementsAre(0));
  EXPECT_EQ(solution.cost, 0);
}

TEST(SolveTest, TwoNodesNeedBothArcs) {
  EXPECT_EQ(Solve(Make(2, {{0, 1, 2}, {1, 0, 3}, {0, 1, 1}}), {})->cost, 4);
  EXPECT_EQ(Solve(Make(2, {{0, 1}}), {})->status, Status::kInfeasible);
}

TEST(SolveTest, ListsTheTourAndItsLegsFromTheStart) {
  Problem problem = Make(3, {{0, 1, 0.1}, {1, 2, 12.7}, {2, 0, 1e12}});
  problem.start = 1;
  const Solution solution = *Solve(problem, {});
  EXPECT_THAT(solution.tour, ElementsAre(1, 2, 0));
  EXPECT_THAT(solution.leg_costs, ElementsAre(12.7, 1e12, 0.1));
  EXPECT_EQ(solution.cost, 1'000'000'000'012.8);
  EXPECT_EQ(solution.lower_bound, solution.cost);
  EXPECT_EQ(solution.status, Status::kOptimal);
}

TEST(SolveTest, AProofButForRoundingIsOptimal) {
  const Solution solution = *Solve(Make(3, {{0, 1, M_PI}, {1, 2, M_E}, {2, 0, M_LN2}}), {});
  EXPECT_EQ(solution.status, Status::kOptimal);
  EXPECT_EQ(solution.stop_reason, StopReason::kProven);
  EXPECT_DOUBLE_EQ(solution.cost, M_PI + M_E + M_LN2);
  EXPECT_EQ(solution.lower_bound, solution.cost);
}

TEST(SolveTest, ARouteDrivesPastNoStopThatItServesLater) {
  Problem problem = Make(4, {{0, 1, 1}, {1, 0, 1}, {1, 2, 1}, {2, 1, 1}, {2, 3, 0}, {3, 2, 0}});
  problem.stops = Stops{.nodes = {}, .all = true};
  problem.initial_tour = {0, 3, 1, 2};
  Options first_tour;
  first_tour.iteration_limit = 0;
  const Solution solution = *Solve(problem, first_tour);
  EXPECT_THAT(solution.tour, ElementsAre(0, 1, 2, 3));
  EXPECT_THAT(solution.leg_costs, ElementsAre(1, 1, 0, 2));
  EXPECT_EQ(solution.cost, 4);
}

TEST(SolveTest, PlacesNeedNoArcs) {
  Problem problem;
  problem.places = {{"a", 0, 0}, {"c", 0, 2}, {"b", 0, 1}};
  problem.start = 1;
  problem.open = true;
  const Solution solution = *Solve(problem, {});
  EXPECT_EQ(solution.status, Status::kOptimal);
  EXPECT_THAT(solution.tour, ElementsAre(1, 2, 0));
  EXPECT_THAT(solution.leg_costs, ElementsAre(111'195.080, 111'195.080));
}

TEST(SolveTest, StopsAmongRoundedPlacesMayPassOthers) {
  Problem problem;
  problem.places = {{.x = 0, .y = 0}, {.x = 1.4, .y = 0}, {.x = 2.8, .y = 0}};
  problem.stops = Stops{.nodes = {0, 2}};
  EXPECT_THAT(Solve(problem, {})->path, ElementsAre(0, 2, 0));
  problem.metric = Metric::kTsplibEuc;
  EXPECT_THAT(Solve(problem, {})->path, ElementsAre(0, 1, 2, 1, 0));
}

TEST(SolveTest, AHugeCostForAMissingArcBlursNothing) {
  for (const double missing : {2147483647.0, 1e12, 1e30, DBL_MAX}) {
    Problem problem = Make(50, {});
    for (Node a = 0; a < 50; ++a) {
      for (Node b = 0; b < 50; ++b) {
        Add(problem, {a, b, b == (a + 7) % 50 ? 0.000001 : b == (a + 1) % 50 ? 0.000002 : missing});
      }
    }
    const Solution solution = *Solve(problem, Iterations());
    EXPECT_EQ(solution.cost, 0.00005) << missing;
    EXPECT_EQ(solution.status, Status::kOptimal) << missing;
  }
}

TEST(SolveTest, RefusesATourWhoseCostOverflows) {
  EXPECT_THAT(Solve(Make(2, {{0, 1, DBL_MAX}, {1, 0, DBL_MAX}}), {}).status().ToString(),
              HasSubstr("overflows"));
}

TEST(SolveTest, RefusesWhatIsMalformedOrTooLarge) {
  EXPECT_TRUE(absl::IsInvalidArgument(Solve(Make(2, {{0, 2}}), {}).status()));
  EXPECT_TRUE(absl::IsResourceExhausted(Solve(Make(4'000'000'000, {{0, 2}}), {}).status()));
}

TEST(SolveTest, RefusesAWarmStartByItsFirstMissingArc) {
  Problem problem = Make(3, {{0, 1}, {1, 2}, {2, 0}, {0, 2}});
  problem.initial_tour = {0, 2, 1};
  problem.label_offset = 1;
  const absl::Status status = Solve(problem, {}).status();
  EXPECT_TRUE(absl::IsInvalidArgument(status));
  EXPECT_EQ(status.message(), "initial_tour[1]: there is no arc from node 3 to node 2");
}

TEST(SolveTest, AWarmStartComesBackEvenWithNoTime) {
  Problem problem = Plane();
  Options options;
  options.time_limit = Seconds(0);
  const Solution cold = *Solve(problem, options);
  EXPECT_EQ(cold.status, Status::kNoTourFound);
  EXPECT_EQ(cold.stop_reason, StopReason::kTimeLimit);
  problem.initial_tour.resize(problem.node_count);
  std::iota(problem.initial_tour.begin(), problem.initial_tour.end(), 0);
  const Solution warm = *Solve(problem, options);
  EXPECT_EQ(warm.tour, problem.initial_tour);
  EXPECT_EQ(warm.stop_reason, StopReason::kTimeLimit);
}

TEST(SolveTest, ARoadNetworkWithoutStopsPointsToThem) {
  Problem problem = Make(3, {{0, 1}, {1, 0}, {1, 2}});
  problem.labels = {"Mill", "Cross", "Depot 7"};
  const Solution solution = *Solve(problem, {});
  EXPECT_EQ(solution.status, Status::kInfeasible);
  EXPECT_THAT(solution.obstacle->nodes, ElementsAre(2));
  EXPECT_EQ(solution.obstacle->message,
            "no tour exists: \"Depot 7\" has no arc out. To allow passing a node twice, give the "
            "stops.");
  Add(problem, {2, 1});
  EXPECT_THAT(Solve(problem, {})->obstacle->message,
              HasSubstr(R"("Mill" and "Depot 7" lead only to "Cross")"));
}

TEST(SolveTest, AnOpenRouteHasOneEndOnly) {
  Problem problem = Make(3, {{0, 1}, {1, 0}, {0, 2}, {2, 0}});
  problem.open = true;
  EXPECT_EQ(Solve(problem, {})->cost, 2);
  problem.start = 0;
  const Solution solution = *Solve(problem, {});
  EXPECT_EQ(solution.status, Status::kInfeasible);
  EXPECT_THAT(solution.obstacle->message, testing::Not(HasSubstr("3")));
}

TEST(StopRuleTest, IterationLimit) {
  const Solution solution = *Solve(Plane(), Iterations(0));
  EXPECT_EQ(solution.stop_reason, StopReason::kIterationLimit);
  EXPECT_EQ(solution.tour.size(), 300);
}

TEST(StopRuleTest, StallLimit) {
  Options options = Iterations();
  options.stall_limit = Seconds(0);
  EXPECT_EQ(Solve(Plane(), options)->stop_reason, StopReason::kStalled);
}

TEST(StopRuleTest, TargetCostIsInTheCallersCosts) {
  for (const double divisor : {100, 7}) {
    Problem problem = Plane();
    for (double& cost : problem.costs) cost /= divisor;
    Options options = Iterations();
    options.target_cost = Solve(problem, Iterations(0))->cost * 0.999;
    const Solution solution = *Solve(problem, options);
    EXPECT_EQ(solution.stop_reason, StopReason::kTargetCost);
    EXPECT_LE(solution.cost, *options.target_cost);
  }
}

TEST(StopRuleTest, TargetGap) {
  Options options = Iterations();
  options.target_gap = 0.4;
  const Solution solution = *Solve(Plane(), options);
  EXPECT_EQ(solution.stop_reason, StopReason::kTargetGap);
  EXPECT_GE(solution.lower_bound, 0.6 * solution.cost);
}

TEST(StopRuleTest, EveryAlgorithmSettlesAndTheAnswerRepeats) {
  for (const auto& [algorithm, size] :
       {std::pair(Algorithm::kAuto, 500), {Algorithm::kTsSag, 30}}) {
    Options options = Iterations();
    options.until_settled = true;
    options.algorithm = algorithm;
    const Solution first = *Solve(Plane(size), options), second = *Solve(Plane(size), options);
    EXPECT_EQ(first.stop_reason, StopReason::kSettled);
    EXPECT_EQ(first.tour, second.tour);
    EXPECT_EQ(first.iterations, second.iterations);
  }
}

TEST(SolveTest, AProofByCutsEndsTheSearchThoughCostsWereRounded) {
  Problem problem = Plane(70);
  for (double& cost : problem.costs) cost *= M_PI;
  const Solution solution = *Solve(problem, Iterations(100'000));
  EXPECT_EQ(solution.status, Status::kOptimal);
  EXPECT_EQ(solution.stop_reason, StopReason::kProven);
  EXPECT_NEAR(solution.cost, M_PI * Solve(Plane(70), Iterations())->cost, 1e-6);
}

TEST(StopRuleTest, CancelKeepsTheBestTour) {
  std::stop_source source;
  Observer observer;
  observer.on_improvement = [&](const Solution&) { source.request_stop(); };
  const Solution solution = *Solve(Plane(), Iterations(), source.get_token(), observer);
  EXPECT_EQ(solution.stop_reason, StopReason::kCancelled);
  EXPECT_EQ(solution.status, Status::kFeasible);
}

TEST(SolveTest, ASeedRepeatsWhoeverListens) {
  Problem problem = Plane(100);
  for (double& cost : problem.costs) cost /= 7;
  Observer observer;
  observer.on_improvement = [](const Solution&) {};
  const Solution first = *Solve(problem, Iterations(50));
  const Solution second = *Solve(problem, Iterations(50), {}, observer);
  EXPECT_EQ(first.tour, second.tour);
  EXPECT_EQ(first.lower_bound, second.lower_bound);
  EXPECT_EQ(first.iterations, second.iterations);
}

}  // namespace
}  // namespace arctour
