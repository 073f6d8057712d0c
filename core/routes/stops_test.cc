#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "core/graph/random.h"
#include "core/solve.h"

namespace arctour {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct Road {
  Node from, to;
  double cost = 1;
};

void AddOneWay(Problem& problem, const Road& road) {
  problem.tails.push_back(road.from);
  problem.heads.push_back(road.to);
  problem.costs.push_back(road.cost);
}

void AddTwoWay(Problem& problem, const Road& road) {
  AddOneWay(problem, road);
  AddOneWay(problem, {road.to, road.from, road.cost});
}

// A street 0 – 1 – 2 – 3 with a dead end at each side, and a node 4 apart.
Problem Street(std::vector<Node> stops, const std::vector<double>& costs = {1, 2, 4}) {
  Problem problem;
  problem.node_count = 5;
  problem.labels = {"Mill", "Cross", "Church", "Quay", "Island"};
  for (Node node = 0; node < 3; ++node) AddTwoWay(problem, {node, node + 1, costs[node]});
  problem.stops = Stops{.nodes = std::move(stops)};
  return problem;
}

Options Iterations(std::uint64_t limit) {
  Options options;
  options.iteration_limit = limit;
  return options;
}

TEST(StopsTest, TwoStopsAreThereAndBack) {
  const Solution solution = *Solve(Street({3, 1}), {});
  EXPECT_EQ(solution.status, Status::kOptimal);
  EXPECT_THAT(solution.tour, ElementsAre(3, 1));
  EXPECT_THAT(solution.path, ElementsAre(3, 2, 1, 2, 3));
  EXPECT_THAT(solution.leg_costs, ElementsAre(6, 6));
  EXPECT_EQ(solution.cost, 12);
}

TEST(StopsTest, StopsThatAreAllOneNodeNeedNoDriving) {
  const Solution solution = *Solve(Street({4, 4, 4}), {});
  EXPECT_EQ(solution.status, Status::kOptimal);
  EXPECT_THAT(solution.tour, ElementsAre(4));
  EXPECT_THAT(solution.path, ElementsAre(4));
  EXPECT_EQ(solution.cost, 0);
}

TEST(StopsTest, NamesAStopThatCannotBeLeft) {
  Problem problem = Street({4, 0, 3});
  AddOneWay(problem, {2, 4});
  const Solution solution = *Solve(problem, {});
  EXPECT_EQ(solution.status, Status::kInfeasible);
  EXPECT_THAT(solution.obstacle->nodes, ElementsAre(4));
  EXPECT_THAT(solution.obstacle->message, HasSubstr("\"Island\" cannot be left"));
}

TEST(StopsTest, NamesAStopThatCannotBeReached) {
  Problem problem = Street({0, 3, 4});
  AddOneWay(problem, {4, 2});
  const Solution solution = *Solve(problem, {});
  EXPECT_THAT(solution.obstacle->nodes, ElementsAre(4));
  EXPECT_EQ(solution.obstacle->message,
            R"(no route exists: "Island" cannot be reached from "Mill".)");
}

TEST(StopsTest, AnOpenRouteMayEndOnAOneWayIsland) {
  Problem problem = Street({4, 0, 3});
  problem.open = true;
  EXPECT_THAT(Solve(problem, {})->obstacle->nodes, ElementsAre(4));
  AddOneWay(problem, {2, 4});
  EXPECT_THAT(Solve(problem, {})->path, ElementsAre(3, 2, 1, 0, 1, 2, 4));
  problem.end = 3;
  EXPECT_THAT(Solve(problem, {})->obstacle->nodes, ElementsAre(4));
}

TEST(StopsTest, TheStartAndTheEndAreStopsToo) {
  Problem problem = Street({0});
  problem.start = 2;
  problem.end = 1;
  const Solution solution = *Solve(problem, {});
  EXPECT_THAT(solution.tour, ElementsAre(2, 0, 1));
  EXPECT_THAT(solution.path, ElementsAre(2, 1, 0, 1));
  EXPECT_THAT(solution.leg_costs, ElementsAre(3, 1));
}

TEST(StopsTest, ManyStopsRoundARingRoadTakeOneLapWhateverTheEnds) {
  constexpr Node kNodes = 600;
  Problem problem;
  problem.node_count = kNodes;
  problem.stops = Stops();
  for (Node node = 0; node < kNodes; ++node) {
    AddTwoWay(problem, {node, (node + 1) % kNodes, node == 0 ? 5.0 : 1.0});
    if (node % 2 == 0) problem.stops->nodes.push_back(node * 7 % kNodes);
  }
  const auto optimum = [&] {
    const Solution solution = *Solve(problem, {});
    EXPECT_EQ(solution.status, Status::kOptimal);
    EXPECT_EQ(solution.tour.size(), kNodes / 2);
    return solution.cost;
  };
  EXPECT_EQ(optimum(), kNodes + 4);
  problem.open = true;
  EXPECT_EQ(optimum(), kNodes - 2);
  problem.start = 100;
  problem.end = 102;
  EXPECT_EQ(optimum(), kNodes + 2);
}

TEST(StopsTest, TinyAndHugeCostsAddUpExactly) {
  const Solution solution = *Solve(Street({0, 1, 2, 3}, {0.1, 12.7, 1e12}), {});
  EXPECT_EQ(solution.status, Status::kOptimal);
  EXPECT_EQ(solution.cost, 2'000'000'000'025.6);
}

TEST(StopsTest, AHugeCostOffTheRouteBlursNothing) {
  const Solution solution = *Solve(Street({0, 1, 2}, {0.1, 12.7, 1e30}), {});
  EXPECT_EQ(solution.status, Status::kOptimal);
  EXPECT_EQ(solution.cost, 25.6);
}

TEST(StopsTest, RoadsMayBeFree) {
  const Solution solution = *Solve(Street({0, 3, 1}, {0, 0, 0}), {});
  EXPECT_EQ(solution.status, Status::kOptimal);
  EXPECT_EQ(solution.cost, 0);
  EXPECT_THAT(solution.path, testing::Contains(3));
}

TEST(StopsTest, RefusesAWarmStartWithALegThatCannotBeDriven) {
  Problem problem = Street({0, 4});
  AddOneWay(problem, {2, 4});
  problem.open = true;
  problem.initial_tour = {4, 0};
  EXPECT_EQ(Solve(problem, {}).status().message(),
            R"(initial_tour[0]: no way leads from "Island" to "Mill")");
}

TEST(StopsTest, StopsAtOnePlaceAreServedTogetherWhenFirstPassed) {
  // The island is now a flat at the cross, and a ring road keeps that from being a dead end.
  for (const bool ring : {false, true}) {
    Problem problem = Street({0, 3, 4, 2, 1});
    AddTwoWay(problem, {1, 4, 0});
    if (ring) AddTwoWay(problem, {4, 3, 100});
    problem.initial_tour = problem.stops->nodes;
    const Solution solution = *Solve(problem, Iterations(0));
    EXPECT_THAT(solution.tour, ElementsAre(0, 1, 4, 2, 3));
    EXPECT_THAT(solution.leg_costs, ElementsAre(1, 0, 2, 4, 7));
  }
}

// Two-way roads with no cycle. A route through all nodes takes each road twice, and an open one
// saves the way from its start to its end.
struct Tree {
  explicit Tree(Node node_count) : depths(node_count) {
    Random random(node_count);
    problem.node_count = node_count;
    problem.stops = Stops{.nodes = {}, .all = true};
    for (Node node = 1; node < node_count; ++node) {
      const Node parent = node - 1 - random.Below(std::min<Node>(node, 20));
      const double cost = 1 + random.Below(100);
      AddTwoWay(problem, {parent, node, cost});
      depths[node] = depths[parent] + cost;
      round_trip += 2 * cost;
    }
  }

  Problem problem;
  std::vector<double> depths;
  double round_trip = 0;
};

// These have too many stops for a search of all legs.

TEST(ManyStopsTest, TheBoundHoldsAndIsClose) {
  for (const bool open : {false, true}) {
    Tree tree(1100);
    tree.problem.start = 0;
    tree.problem.open = open;
    const double best = tree.round_trip - (open ? std::ranges::max(tree.depths) : 0);
    Options options = Iterations(5000);
    options.target_gap = 0.08;
    const Solution solution = *Solve(tree.problem, options);
    EXPECT_LE(solution.lower_bound, best);
    EXPECT_GE(solution.cost, best);
    EXPECT_GE(solution.lower_bound, 0.92 * solution.cost);
    EXPECT_EQ(solution.path.back() == 0, !open);
  }
}

TEST(ManyStopsTest, AOneWayRingIsProvenOptimal) {
  Problem problem;
  problem.node_count = 2400;
  problem.stops.emplace();
  for (Node node = 0; node < 2400; ++node) AddOneWay(problem, {node, (node + 1) % 2400});
  for (Node node = 0; node < 1200; ++node) problem.stops->nodes.push_back(node * 14 % 2400);
  problem.initial_tour = problem.stops->nodes;
  const Solution solution = *Solve(problem, Iterations(1'000'000));
  EXPECT_EQ(solution.status, Status::kOptimal);
  EXPECT_EQ(solution.cost, 2400);
  EXPECT_EQ(solution.path.size(), 2401);
}

TEST(ManyStopsTest, ASeedRepeats) {
  Problem problem = Tree(1100).problem;
  problem.open = true;
  EXPECT_EQ(Solve(problem, Iterations(20))->path, Solve(problem, Iterations(20))->path);
}

TEST(ManyStopsTest, DeadEndsNeedNoSearch) {
  const Tree tree(20'000);
  const Solution solution = *Solve(tree.problem, Iterations(0));
  EXPECT_EQ(solution.status, Status::kOptimal);
  EXPECT_EQ(solution.cost, tree.round_trip);
}

TEST(ManyStopsTest, HousesInARowNeedNoSearch) {
  // Two streets lead from the depot to the square. A third, one-way, leads back.
  constexpr Node kDepot = 0, kSquare = 1, kHouses = 5000;
  constexpr double kStreet = kHouses + 1, kPark = 2000;
  Problem problem;
  problem.node_count = 2;
  problem.start = kDepot;
  problem.stops.emplace();
  const auto build = [&](Node from, Node to, double park, auto add) {
    for (Node house = 0; house < kHouses; ++house) {
      add(problem, {from, problem.node_count, 1 + (house == kHouses / 3 ? park : 0)});
      problem.stops->nodes.push_back(from = problem.node_count++);
    }
    add(problem, {from, to, 1});
  };
  build(kDepot, kSquare, 0, AddTwoWay);
  build(kDepot, kSquare, kPark, AddTwoWay);
  build(kSquare, kDepot, 0, AddOneWay);
  const Solution solution = *Solve(problem, Iterations(100));
  EXPECT_EQ(solution.status, Status::kOptimal);
  // The street with the park is served from both ends.
  EXPECT_EQ(solution.cost, 2 * kStreet + 2 * (kStreet - 1));

  // An open route drives each street once, and ends at the last house.
  problem.open = true;
  const Solution open = *Solve(problem, Iterations(1000));
  EXPECT_EQ(open.status, Status::kOptimal);
  EXPECT_EQ(open.cost, 3 * kStreet + kPark - 1);
}

TEST(ManyStopsTest, AnOpenRouteSavesTheLongestDrivesOfItsFreeEnds) {
  // Each junction of a one-way ring has three doors.
  constexpr Node kJunctions = 900, kDoors = 3, kRingCost = 100;
  Problem problem;
  problem.node_count = kJunctions;
  problem.open = true;
  problem.stops.emplace();
  for (Node junction = 0; junction < kJunctions; ++junction) {
    AddOneWay(problem, {junction, (junction + 1) % kJunctions, kRingCost});
    for (Node door = 1; door <= kDoors; ++door) {
      problem.stops->nodes.push_back(problem.node_count);
      AddTwoWay(problem, {junction, problem.node_count++, static_cast<double>(door)});
    }
  }
  const double driving = kJunctions * (kRingCost + 2 * (1 + 2 + 3)) - kRingCost;
  for (int ends = 0; ends < 3; ++ends) {
    problem.start = ends == 1 ? std::optional<Node>(0) : std::nullopt;
    problem.end = ends == 2 ? std::optional<Node>(0) : std::nullopt;
    const Solution solution = *Solve(problem, Iterations(100'000));
    EXPECT_EQ(solution.status, Status::kOptimal) << ends;
    EXPECT_EQ(solution.cost, driving - (ends == 0 ? 2 : 1) * kDoors) << ends;
  }
}

TEST(ManyStopsTest, ClumpsGetAGoodRouteAndACloseBoundWhateverTheEnds) {
  // Streets of ten houses stand on a square grid, with a long road to each neighbour.
  constexpr Node kSide = 16, kHouses = 10, kRoad = 1000;
  Problem problem;
  problem.node_count = kSide * kSide * kHouses;
  problem.stops = Stops{.nodes = {}, .all = true};
  Random random(1);
  for (Node street = 0; street < kSide * kSide; ++street) {
    const Node first = street * kHouses;
    for (Node house = 0; house < kHouses; ++house) {
      AddTwoWay(problem, {first + house, first + (house + 1) % kHouses, 1.0 + random.Below(9)});
    }
    for (const Node next : {street % kSide + 1 < kSide ? street + 1 : kNoNode, street + kSide}) {
      if (next >= kSide * kSide) continue;
      AddTwoWay(problem, {first + random.Below(kHouses), next * kHouses + random.Below(kHouses),
                          1.0 * kRoad + random.Below(kRoad)});
    }
  }
  for (const bool open : {false, true}) {
    problem.start = 7;
    problem.open = open;
    Options options = Iterations(30'000);
    options.target_gap = 0.02;
    const Solution solution = *Solve(problem, options);
    EXPECT_EQ(solution.tour.front(), 7);
    EXPECT_GE(solution.lower_bound, 0.98 * solution.cost) << open;
  }
}

TEST(ManyStopsTest, TownsFarApartGetAGoodRouteAndACloseBoundWhateverTheEnds) {
  constexpr Node kWidth = 10'000;
  for (const Node towns : {2, 7}) {
    Random random(towns);
    Problem problem;
    for (Node place = 0; place < 2100; ++place) {
      Random of_town(place % towns);
      problem.places.push_back({.x = of_town.Below(50 * kWidth) + random.Below(kWidth),
                                .y = of_town.Below(50 * kWidth) + random.Below(kWidth)});
    }
    for (const bool open : {false, true}) {
      problem.open = open;
      Options options = Iterations(30'000);
      options.target_gap = 0.02;
      const Solution solution = *Solve(problem, options);
      EXPECT_GE(solution.lower_bound, 0.98 * solution.cost) << towns << " " << open;
    }
  }
}

TEST(ManyStopsTest, PointsOnAGridGetATrueAndCloseBound) {
  Problem problem;
  for (int i = 0; i < 40 * 30; ++i) problem.places.push_back({.x = i % 40, .y = i / 40});
  Options options = Iterations(20'000);
  options.target_gap = 0.02;
  const Solution solution = *Solve(problem, options);
  EXPECT_LE(solution.lower_bound, 1200);
  EXPECT_GE(solution.lower_bound, 0.98 * solution.cost);
  EXPECT_EQ(std::set(solution.tour.begin(), solution.tour.end()).size(), 1200);
}

TEST(ManyStopsTest, ATextbookSearchImprovesAWarmStart) {
  Problem problem = Tree(2100).problem;
  problem.open = true;
  problem.initial_tour = Solve(problem, Iterations(0))->tour;
  std::reverse(problem.initial_tour.begin() + 100, problem.initial_tour.begin() + 200);
  Options options = Iterations(5);
  options.algorithm = Algorithm::kTsSag;
  EXPECT_LT(Solve(problem, options)->cost, Solve(problem, Iterations(0))->cost);
}

TEST(ManyStopsTest, AMatrixThatWouldNotFitIsRefusedBeforeAnyRoute) {
  Options options;
  options.algorithm = Algorithm::kTsCi;
  Observer observer;
  observer.on_improvement = [](const Solution&) { ADD_FAILURE(); };
  EXPECT_TRUE(absl::IsResourceExhausted(Solve(Tree(9000).problem, options, {}, observer).status()));
}

}  // namespace
}  // namespace arctour
