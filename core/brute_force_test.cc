// Solve against brute force, on small problems of every kind.

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <random>

#include "core/solve.h"

namespace arctour {
namespace {

using Route = std::vector<Node>;
using Matrix = std::vector<std::vector<double>>;

enum class Costs { kFew, kWhole, kDecimal, kReal, kWithHugeOnes, kKinds };

struct Case {
  Problem problem;
  Options options;
};

double RandomCost(Costs kind, std::mt19937_64& random) {
  const auto number = static_cast<double>(random() % 1000);
  if (kind == Costs::kFew) return std::fmod(number, 3);
  if (kind == Costs::kDecimal) return number / 100;
  if (kind == Costs::kReal) return number / 7;
  if (kind == Costs::kWithHugeOnes && random() % 3 == 0) return random() % 2 ? 1e30 : 1e18;
  return number;
}

Case RandomCase(std::uint64_t seed, bool with_stops, bool with_ends) {
  std::mt19937_64 random(seed);
  Case drawn;
  Problem& problem = drawn.problem;
  const Node n = problem.node_count = 1 + random() % 9;
  const auto kind = static_cast<Costs>(random() % static_cast<int>(Costs::kKinds));
  const bool two_way = random() % 3 == 0;
  const bool dead_ends = with_stops && random() % 3 == 0;
  const std::size_t arcs = n + random() % (dead_ends ? 2 : with_stops ? 3 * n : 2 * n * n);
  for (std::size_t arc = 0; arc < arcs; ++arc) {
    const bool in_tree = dead_ends && arc < n;
    const Node a = in_tree ? arc : random() % n, b = random() % (in_tree ? std::max(a, 1U) : n);
    for (int way = 0; way <= (two_way || in_tree); ++way) {
      problem.tails.push_back(way ? b : a);
      problem.heads.push_back(way ? a : b);
      problem.costs.push_back(RandomCost(kind, random));
    }
  }
  if (with_stops) {
    problem.stops.emplace().all = random() % 4 == 0;
    for (Node count = problem.stops->all ? 0 : 1 + random() % n; count > 0; --count) {
      problem.stops->nodes.push_back(random() % n);
    }
  }
  if (with_ends) {
    if (random() % 2) problem.start = random() % n;
    if (random() % 2) problem.end = random() % n;
    problem.open = random() % 2 && !(problem.end && problem.end == problem.start);
  }
  drawn.options.seed = random();
  if (random() % 4 == 0) drawn.options.algorithm = static_cast<Algorithm>(1 + random() % 3);
  return drawn;
}

// A few junctions, and streets between them with houses in a row. Some houses are up a drive.
Case RandomStreets(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  Case drawn;
  Problem& problem = drawn.problem;
  const auto kind = static_cast<Costs>(random() % static_cast<int>(Costs::kKinds));
  const auto link = [&](Node a, Node b, bool two_way) {
    for (int way = 0; way <= two_way; ++way) {
      problem.tails.push_back(way ? b : a);
      problem.heads.push_back(way ? a : b);
      problem.costs.push_back(RandomCost(kind, random));
    }
  };
  const Node junctions = problem.node_count = 1 + random() % 3;
  std::vector<Node>& stops = problem.stops.emplace().nodes;
  stops.push_back(random() % junctions);
  for (Node street = 0, streets = junctions + random() % 3; street < streets; ++street) {
    const bool two_way = random() % 3 != 0;
    Node kerb = street % junctions;
    for (Node houses = random() % 6; houses > 0; --houses) {
      link(kerb, problem.node_count, two_way);
      kerb = problem.node_count++;
      if (random() % 4 == 0) link(kerb, problem.node_count++, true);
      if (stops.size() < 7 && random() % 5 != 0) stops.push_back(problem.node_count - 1);
    }
    link(kerb, street < junctions ? (street + 1) % junctions : random() % junctions, two_way);
  }
  if (random() % 2) problem.start = stops[random() % stops.size()];
  if (random() % 3 == 0) problem.end = random() % problem.node_count;
  drawn.options.seed = random();
  return drawn;
}

Case RandomStreetsWithFreeEnd(std::uint64_t seed) {
  Case drawn = RandomStreets(seed);
  Problem& problem = drawn.problem;
  problem.start = problem.stops->nodes.front();
  problem.end.reset();
  problem.open = true;
  // Without one of its arcs, a street may have no way back.
  if (const std::size_t arc = seed % (3 * problem.tails.size()); arc < problem.tails.size()) {
    problem.heads[arc] = problem.tails[arc];
  }
  return drawn;
}

Matrix ArcCosts(const Problem& problem) {
  Matrix costs(problem.node_count, std::vector<double>(problem.node_count, INFINITY));
  for (std::size_t i = 0; i < problem.tails.size(); ++i) {
    double& cost = costs[problem.tails[i]][problem.heads[i]];
    cost = std::min(cost, problem.costs[i]);
  }
  for (Node node = 0; node < problem.node_count; ++node) costs[node][node] = 0;
  return costs;
}

// The cost of a leg between any two nodes: with stops, by Floyd and Warshall's algorithm.
Matrix LegCosts(const Problem& problem) {
  Matrix costs = ArcCosts(problem);
  for (Node via = 0; problem.stops && via < problem.node_count; ++via) {
    for (std::vector<double>& row : costs) {
      for (Node to = 0; to < row.size(); ++to) {
        row[to] = std::min(row[to], row[via] + costs[via][to]);
      }
    }
  }
  return costs;
}

// What a route must list, in rising order.
Route Places(const Problem& problem) {
  Route places(problem.node_count);
  std::iota(places.begin(), places.end(), 0);
  if (!problem.stops || problem.stops->all) return places;
  std::erase_if(places, [&](Node node) {
    return node != problem.start && node != problem.end &&
           std::ranges::count(problem.stops->nodes, node) == 0;
  });
  return places;
}

// Tries every order that has all of its legs.
class BruteForce {
 public:
  explicit BruteForce(const Problem& problem)
      : problem_(problem), legs_(LegCosts(problem)), route_(Places(problem)) {
    Extend(0, 0);
  }

  double CostOf(const Route& route) const {
    double cost = IsOpen(problem_) ? 0 : legs_[route.back()][route.front()];
    for (std::size_t i = 1; i < route.size(); ++i) cost += legs_[route[i - 1]][route[i]];
    return cost;
  }

  double best = INFINITY, worst = -1;
  Route worst_route;

 private:
  void Extend(std::size_t size, double cost) {
    const bool open = IsOpen(problem_);
    if (size == route_.size()) {
      if (!open) cost += legs_[route_.back()][route_.front()];
      if (cost == INFINITY || (open && problem_.end && problem_.end != route_.back())) return;
      best = std::min(best, cost);
      if (cost > worst) std::tie(worst, worst_route) = std::tie(cost, route_);
    }
    for (std::size_t i = size; i < (size == 0 && !open ? 1 : route_.size()); ++i) {
      if (size == 0 && open && problem_.start && problem_.start != route_[i]) continue;
      const double leg = size == 0 ? 0 : legs_[route_[size - 1]][route_[i]];
      if (leg == INFINITY) continue;
      std::swap(route_[size], route_[i]);
      Extend(size + 1, cost + leg);
      std::swap(route_[size], route_[i]);
    }
  }

  const Problem& problem_;
  Matrix legs_;
  Route route_;
};

// Sums taken in another order differ in their last bits.
bool AtMost(double a, double b) { return a <= b * (1 + 1e-14); }
bool Same(double a, double b) { return AtMost(a, b) && AtMost(b, a); }

void CheckOrder(const Problem& problem, const Route& route) {
  RC_ASSERT(std::ranges::is_permutation(route, Places(problem)));
  if (IsOpen(problem)) {
    RC_ASSERT(route.front() == problem.start.value_or(route.front()));
    RC_ASSERT(route.back() == problem.end.value_or(route.back()));
  } else {
    const bool listed = problem.stops && !problem.stops->all;
    RC_ASSERT(route.front() == problem.start.value_or(listed ? problem.stops->nodes[0] : 0));
  }
}

// Follows the path, or the route itself, on the problem's own arcs.
void CheckLegs(const Problem& problem, const Solution& solution) {
  Route visits = solution.tour;
  if (!IsOpen(problem)) visits.push_back(visits.front());
  const Route& path = problem.stops ? solution.path : visits;
  const Matrix arcs = ArcCosts(problem);
  RC_ASSERT(solution.leg_costs.size() == visits.size() - 1);
  RC_ASSERT(!path.empty() && path.front() == visits.front());
  std::size_t at = 0;
  double total = 0;
  for (std::size_t leg = 0; leg + 1 < visits.size(); ++leg) {
    double cost = 0;
    for (; path[at] != visits[leg + 1]; ++at) {
      RC_ASSERT(at + 1 < path.size());
      cost += arcs[path[at]][path[at + 1]];
    }
    RC_ASSERT(Same(cost, solution.leg_costs[leg]));
    total += cost;
  }
  RC_ASSERT(at + 1 == path.size() || solution.tour.size() == 1);
  RC_ASSERT(Same(total, solution.cost));
}

// The path passes no stop before the route serves it, but for a fixed end.
void CheckServedWhenFirstPassed(const Problem& problem, const Solution& solution) {
  Route waiting = solution.tour, passed;
  const bool fixed_end = IsOpen(problem) && problem.end;
  if (fixed_end) waiting.pop_back();
  for (const Node node : solution.path) {
    if (std::erase(waiting, node) > 0) passed.push_back(node);
  }
  if (fixed_end) passed.push_back(*problem.end);
  RC_ASSERT(passed == solution.tour);
}

void CheckInfeasible(Case drawn) {
  drawn.options.time_limit = Seconds(60);
  const Solution solution = *Solve(drawn.problem, drawn.options);
  RC_ASSERT(solution.status == Status::kInfeasible);
  RC_ASSERT(solution.tour.empty() && solution.stop_reason == StopReason::kProven);
  RC_ASSERT(!solution.obstacle->nodes.empty());
  for (const Node node : solution.obstacle->nodes) {
    RC_ASSERT(std::ranges::count(Places(drawn.problem), node) == 1);
  }
}

void CheckAgainstBruteForce(Case drawn) {
  const Problem& problem = drawn.problem;
  const BruteForce truth(problem);
  if (truth.best == INFINITY) return CheckInfeasible(drawn);
  if (drawn.options.seed % 3 == 0) drawn.problem.initial_tour = truth.worst_route;
  const bool automatic = drawn.options.algorithm == Algorithm::kAuto;
  drawn.options.iteration_limit = automatic ? 100'000 : 20;

  const bool whole = std::ranges::all_of(
      problem.costs, [](double cost) { return cost < 1000 && cost == std::floor(cost); });
  double last_cost = INFINITY;
  Observer observer;
  observer.on_improvement = [&](const Solution& improvement) {
    CheckOrder(problem, improvement.tour);
    RC_ASSERT(improvement.cost < last_cost);
    // Legs are shortest in rounded costs only.
    RC_ASSERT(AtMost(truth.CostOf(improvement.tour), improvement.cost));
    RC_ASSERT(!whole || truth.CostOf(improvement.tour) == improvement.cost);
    RC_ASSERT(AtMost(improvement.lower_bound, truth.best));
    last_cost = improvement.cost;
  };
  const Solution solution = *Solve(problem, drawn.options, {}, observer);
  CheckOrder(problem, solution.tour);
  CheckLegs(problem, solution);
  if (problem.stops) CheckServedWhenFirstPassed(problem, solution);
  RC_ASSERT(solution.cost <= last_cost && last_cost < INFINITY);
  // Where costs are rounded, an optimal route's bound is raised to its cost.
  const double raised = solution.status == Status::kOptimal ? 1 + 1e-12 : 1;
  RC_ASSERT(AtMost(solution.lower_bound, truth.best * raised));
  RC_ASSERT(solution.status ==
            (solution.lower_bound == solution.cost ? Status::kOptimal : Status::kFeasible));
  if (!automatic) return;
  RC_ASSERT(solution.cost <= truth.best * (1 + 1e-12));
  RC_ASSERT(solution.status == Status::kOptimal);
}

bool Holds(const std::function<Case(std::uint64_t)>& draw) {
  return rc::check([=] {
    const auto seed = *rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<std::uint32_t>()));
    for (std::uint64_t i = 0; i < 10; ++i) {
      CheckAgainstBruteForce(draw(seed * i + i + seed));
    }
  });
}

bool Holds(bool with_stops, bool with_ends) {
  return Holds([=](std::uint64_t seed) { return RandomCase(seed, with_stops, with_ends); });
}

TEST(BruteForceTest, AgreesOnClosedTours) { EXPECT_TRUE(Holds(false, false)); }
TEST(BruteForceTest, AgreesOnEveryMixOfEnds) { EXPECT_TRUE(Holds(false, true)); }
TEST(BruteForceTest, AgreesOnClosedRoutesThroughStops) { EXPECT_TRUE(Holds(true, false)); }
TEST(BruteForceTest, AgreesOnEveryMixOfStopsAndEnds) { EXPECT_TRUE(Holds(true, true)); }
TEST(BruteForceTest, AgreesOnHousesAlongStreets) { EXPECT_TRUE(Holds(RandomStreets)); }
TEST(BruteForceTest, AgreesOnAFreeEndInAStreet) { EXPECT_TRUE(Holds(RandomStreetsWithFreeEnd)); }

}  // namespace
}  // namespace arctour
