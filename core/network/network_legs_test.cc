// Networks of arc lists, against Bellman and Ford's algorithm.

#include "core/network/network_legs.h"

#include <gmock/gmock.h>

#include <numeric>
#include <random>

#include "core/generate/generate.h"
#include "core/network/prepare.h"
#include "core/network/weight_table.h"

namespace arctour {
namespace {

// Its places are these nodes of the graph.
Problem OnNetworkOf(const Problem& graph, const std::vector<Node>& nodes) {
  Problem problem;
  problem.network = network::PrepareArcs(graph, [](double) {});
  for (const Node node : nodes) {
    problem.places.push_back({.node = graph.labels.empty()
                                          ? std::to_string(node + graph.label_offset)
                                          : graph.labels[node]});
  }
  return problem;
}

LegTable TableOf(const Problem& problem) {
  return *NetworkLegs(problem).value()->Table(true, [] { return false; });
}

std::vector<double> CostsFrom(Node source, const Problem& graph) {
  std::vector<double> costs(graph.node_count, HUGE_VAL);
  costs[source] = 0;
  for (bool fell = true; std::exchange(fell, false);) {
    for (std::size_t arc = 0; arc < graph.tails.size(); ++arc) {
      const double cost = costs[graph.tails[arc]] + graph.costs[arc];
      if (cost >= costs[graph.heads[arc]]) continue;
      costs[graph.heads[arc]] = cost;
      fell = true;
    }
  }
  return costs;
}

// Returns the network.
std::shared_ptr<const Network> ExpectShortestLegs(const Problem& graph,
                                                  const std::vector<Node>& nodes) {
  const Problem problem = OnNetworkOf(graph, nodes);
  const LegTable table = TableOf(problem);
  for (std::size_t from = 0; from < nodes.size(); ++from) {
    const std::vector<double> truth = CostsFrom(nodes[from], graph);
    for (std::size_t to = 0; to < nodes.size(); ++to) {
      EXPECT_EQ(table.costs[from * nodes.size() + to], truth[nodes[to]]) << from << " to " << to;
    }
  }
  return problem.network;
}

// With loops, parallel arcs, arcs that cost nothing, and nodes that have no arc.
Problem RandomArcs(Node nodes, std::size_t arcs, std::mt19937& random) {
  Problem graph;
  graph.node_count = nodes;
  for (std::size_t arc = 0; arc < arcs; ++arc) {
    graph.tails.push_back(random() % nodes);
    graph.heads.push_back(random() % nodes);
    graph.costs.push_back(random() % 20);
  }
  return graph;
}

std::vector<Node> RandomNodes(std::size_t count, Node nodes, std::mt19937& random) {
  std::vector<Node> chosen(count);
  for (Node& node : chosen) node = random() % nodes;
  return chosen;
}

// Puts a town whose unit is the metre on the equator.
Problem GeographicTown(Node junctions) {
  Problem town = GenerateTown(junctions, 0, 1);
  town.coordinates.geographic = true;
  for (double& x : town.coordinates.x) x /= 111'195;
  for (double& y : town.coordinates.y) y /= 111'195;
  return town;
}

// Every third junction has an arc to each of the others, which is too dense to contract.
Problem TownWithACore(std::mt19937& random) {
  Problem graph = GeographicTown(700);
  for (Node tail = 0; tail < graph.node_count; tail += 3) {
    for (Node head = 0; head < graph.node_count; head += 3) {
      graph.tails.push_back(tail);
      graph.heads.push_back(head);
      graph.costs.push_back(500 + random() % 2000);
    }
  }
  return graph;
}

TEST(NetworkLegs, AreShortestPathsInAnyGraph) {
  std::mt19937 random(1);
  for (Node nodes = 1; nodes < 80; ++nodes) {
    ExpectShortestLegs(RandomArcs(nodes, nodes * (1 + nodes % 4), random),
                       RandomNodes(20, nodes, random));
  }
}

TEST(NetworkLegs, AreShortestPathsThroughACore) {
  std::mt19937 random(1);
  const Problem graph = TownWithACore(random);
  const std::vector<Node> nodes = RandomNodes(18, graph.node_count, random);
  Problem problem;
  problem.network = ExpectShortestLegs(graph, nodes);
  ASSERT_LT(problem.network->contents().summary().first_core_link,
            problem.network->contents().links.size());

  for (const Node node : nodes) problem.places.push_back({.node = std::to_string(node + 1)});
  std::vector<Node> visits(nodes.size());
  std::iota(visits.begin(), visits.end(), 0);
  Solution solution;
  NetworkLegs(problem).value()->Describe(visits, solution);
  for (std::size_t leg = 0; leg + 1 < nodes.size(); ++leg) {
    EXPECT_EQ(solution.trip->legs[leg].duration, CostsFrom(nodes[leg], graph)[nodes[leg + 1]]);
  }
}

TEST(NetworkLegs, ALimitKeepsEveryWeightWithinIt) {
  std::mt19937 random(1);
  const Problem graph = TownWithACore(random);
  const std::shared_ptr<const Network> network = OnNetworkOf(graph, {}).network;
  std::vector<network::Seeds> ends;
  for (const Node node : RandomNodes(3, graph.node_count, random)) ends.push_back({{node, 0}});
  std::vector<std::vector<double>> truth;
  truth.reserve(ends.size());
  for (const network::Seeds& end : ends) truth.push_back(CostsFrom(end[0].state, graph));
  const double units = network->contents().summary().units_per_cost;
  for (int limit = 0; limit < 2000; limit += 20) {
    const auto check = [&](std::size_t from, std::span<double> row) {
      for (std::size_t to = 0; to < ends.size(); ++to) {
        const double cost = truth[from][ends[to][0].state];
        EXPECT_TRUE(cost <= limit ? row[to] == cost * units : row[to] >= cost * units) << limit;
      }
    };
    ForEachRow(network->contents(), ends, ends, limit * units, check, kNeverStop);
  }
}

TEST(NetworkLegs, FindALongWayRoundBetweenNearPlaces) {
  // Nodes 0 and 1 are neighbours, but the street between them is one-way, and the rest is far.
  constexpr Node kNodes = 400;
  Problem ring;
  ring.node_count = kNodes;
  ring.coordinates.geographic = true;
  for (Node node = 0; node < kNodes; ++node) {
    ring.tails.push_back(node);
    ring.heads.push_back((node + 1) % kNodes);
    ring.costs.push_back(1 + node % 7);
    ring.coordinates.x.push_back(std::cos(node * 6.283 / kNodes));
    ring.coordinates.y.push_back(std::sin(node * 6.283 / kNodes));
  }
  ExpectShortestLegs(ring, {0, 1, 2});
}

TEST(NetworkLegs, KeepTheCallersDecimalsAndLabels) {
  Problem graph;
  graph.node_count = 3;
  graph.labels = {"mill", "Zoo", "bay"};
  graph.tails = {0, 1, 2};
  graph.heads = {1, 2, 0};
  graph.costs = {0.1, 0.2, 1234.56789};
  EXPECT_THAT(TableOf(OnNetworkOf(graph, {0, 2})).costs,
              testing::ElementsAre(0, 0.3, 1234.56789, 0));
  graph.costs = {1.0 / 3, 1e30, 1e-9};
  EXPECT_THAT(TableOf(OnNetworkOf(graph, {0, 1})).costs, testing::ElementsAre(0, 1.0 / 3, 1e30, 0));
}

TEST(NetworkLegs, APlacePartWayAlongAnArcPaysItsShare) {
  Problem graph;
  graph.node_count = 2;
  graph.tails = {0, 1};
  graph.heads = {1, 0};
  graph.costs = {1, 10};
  graph.coordinates = {{0, 0.01}, {0, 0}, true};
  Problem problem = OnNetworkOf(graph, {0});
  problem.places.push_back({.latitude = 0.001, .longitude = 0.0025});
  EXPECT_THAT(TableOf(problem).costs, testing::ElementsAre(0, 0.25, 2.5, 0));

  problem.u_turn_cost = 3;
  const LegTable table = TableOf(problem);
  ASSERT_THAT(table.stop_of, testing::ElementsAre(0, 1, 1));
  const std::size_t outward = table.costs[1] == 0.25 ? 1 : 2;
  EXPECT_EQ(table.costs[3 * outward], 5.5);
  EXPECT_EQ(table.durations[3 * outward], 2.5);
  EXPECT_EQ(table.costs[3 - outward], 8.5);
}

TEST(NetworkLegs, SnapToTheNearestOfAllStreets) {
  const Problem town = GeographicTown(600);
  const Coordinates& at = town.coordinates;
  Problem problem = OnNetworkOf(town, {});
  std::mt19937 random(1);
  std::uniform_real_distribution<double> degrees(0, 0.02);
  for (int i = 0; i < 40; ++i)
    problem.places.push_back({.latitude = degrees(random), .longitude = degrees(random)});
  Solution solution;
  NetworkLegs(problem).value()->Describe(std::vector<Node>{0}, solution);
  for (std::size_t i = 0; i < problem.places.size(); ++i) {
    double least = HUGE_VAL;
    for (std::size_t arc = 0; arc < town.tails.size(); ++arc) {
      const Node a = town.tails[arc], b = town.heads[arc];
      const double x = *problem.places[i].longitude - at.x[a],
                   y = *problem.places[i].latitude - at.y[a];
      const double dx = at.x[b] - at.x[a], dy = at.y[b] - at.y[a];
      const double share = std::clamp((x * dx + y * dy) / (dx * dx + dy * dy), 0.0, 1.0);
      least = std::min(least, 111'195 * std::hypot(x - share * dx, y - share * dy));
    }
    EXPECT_NEAR(solution.trip->waypoints[i].distance, least, 0.2);
  }
}

TEST(NetworkLegs, GiveUpWhenAsked) {
  EXPECT_FALSE(NetworkLegs(OnNetworkOf(GeographicTown(50), {1, 2})).value()->Table(false, [] {
    return true;
  }));
}

TEST(Network, ListsTheStreetsInABox) {
  const Problem town = GeographicTown(600);
  const std::shared_ptr<const Network> network = OnNetworkOf(town, {}).network;
  const Bounds box = {0.004, 0.005, 0.015, 0.012};
  const StreetMap all = network->StreetsWithin(*network->facts().bounds, 10'000).value();
  std::size_t arcs = 0, inside = 0;
  for (const auto& [street_class, name, one_way, line] : all.streets) {
    arcs += one_way ? 1 : 2;
    const auto [west, east] = std::ranges::minmax(line.x);
    const auto [south, north] = std::ranges::minmax(line.y);
    inside += west <= box.east && east >= box.west && south <= box.north && north >= box.south;
  }
  EXPECT_EQ(arcs, town.tails.size());
  EXPECT_FALSE(all.thinned);
  EXPECT_EQ(network->StreetsWithin(box, 10'000)->streets.size(), inside);
  EXPECT_EQ(network->StreetsWithin(box, 10)->streets.size(), 10);
  EXPECT_TRUE(network->StreetsWithin(box, 10)->thinned);
}

}  // namespace
}  // namespace arctour
