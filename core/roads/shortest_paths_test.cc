// Each way of finding distances, against Floyd and Warshall's algorithm.

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cmath>
#include <numeric>

#include "core/graph/random.h"
#include "core/roads/dijkstra.h"
#include "core/roads/distance_rows.h"
#include "core/roads/district.h"
#include "core/roads/nearest_stops.h"
#include "core/roads/path_finder.h"
#include "core/roads/two_way_search.h"

namespace arctour {
namespace {

// A small network of mostly short roads: some one-way, some free of cost, not all joined up.
struct Network {
  explicit Network(std::uint64_t seed) : random(seed) {
    const Node n = 2 + random.Below(60);
    const Node cost_count = random.Below(2) == 0 ? 3 : 1000;
    std::vector<Node> tails, heads;
    std::vector<Cost> costs;
    for (Node count = random.Below(3 * n); count > 0; --count) {
      const Node a = random.Below(n), b = (a + 1 + random.Below(6)) % n;
      for (const bool back : {false, true}) {
        if (random.Below(4) == 0) continue;
        tails.push_back(back ? b : a);
        heads.push_back(back ? a : b);
        costs.push_back(random.Below(cost_count));
      }
    }
    roads = Graph(n, tails, heads, costs);
    truth.assign(n, std::vector<Cost>(n, kInfiniteCost));
    for (Node tail = 0; tail < n; ++tail) {
      truth[tail][tail] = 0;
      for (const Arc arc : roads.OutArcs(tail)) truth[tail][roads.head(arc)] = roads.cost(arc);
    }
    for (Node via = 0; via < n; ++via) {
      for (std::vector<Cost>& row : truth) {
        for (Node to = 0; to < n; ++to) row[to] = std::min(row[to], row[via] + truth[via][to]);
      }
    }
    stops.resize(n);
    std::iota(stops.begin(), stops.end(), 0);
    random.Shuffle(stops);
    stops.resize(1 + random.Below(n));
  }

  // Contracted not at all, in part or in full.
  Hierarchy SomeHierarchy() {
    return *Contract(roads, std::uint64_t{1} << random.Below(12), kNeverStop);
  }

  Random random;
  Graph roads;
  std::vector<std::vector<Cost>> truth;
  std::vector<Node> stops;
};

template <typename Finder>
void CheckPaths(const Network& network, Finder finder) {
  for (const Node from : network.stops) {
    for (const Node to : network.stops) {
      const std::vector<Node> path = finder.Path(from, to);
      Cost cost = path.empty() ? kInfiniteCost : 0;
      for (std::size_t i = 1; i < path.size(); ++i) {
        const Arc arc = network.roads.Find(path[i - 1], path[i]);
        RC_ASSERT(arc != kNoArc);
        cost += network.roads.cost(arc);
      }
      if (!path.empty()) RC_ASSERT(path.front() == from && path.back() == to);
      RC_ASSERT(cost == network.truth[from][to]);
    }
  }
}

TEST(PathFinderTest, FindsAShortestPathOnTheRoadsThemselves) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    Network network(seed);
    CheckPaths(network, PathFinder(network.SomeHierarchy()));
  }));
}

TEST(TwoWaySearchTest, FindsAShortestPath) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    const Network network(seed);
    CheckPaths(network, TwoWaySearch(network.roads, network.roads.Reversed()));
  }));
}

TEST(DistanceRowsTest, GivesEveryDistance) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    Network network(seed);
    const Hierarchy hierarchy = network.SomeHierarchy();
    std::vector<int> visits(network.stops.size());
    const auto check = [&](Node from, std::span<const double> row) {
      ++visits[from];
      for (Node to = 0; to < network.stops.size(); ++to) {
        const Cost distance = std::isinf(row[to]) ? kInfiniteCost : static_cast<Cost>(row[to]);
        RC_ASSERT(distance == network.truth[network.stops[from]][network.stops[to]]);
      }
    };
    RC_ASSERT(DistanceRows(hierarchy, network.stops).ForEach(check, kNeverStop));
    RC_ASSERT(visits == std::vector(network.stops.size(), 1));
  }));
}

TEST(BackboneTest, KeepsTheDistancesBetweenStops) {
  Node nodes = 0, kept = 0;
  EXPECT_TRUE(rc::check([&](std::uint64_t seed) {
    const Network network(seed);
    const std::optional<Backbone> backbone = BackboneOf(network.roads, network.stops, kNeverStop);
    if (!backbone) return;
    nodes += network.roads.node_count();
    kept += backbone->roads.node_count();
    Frontier frontier(backbone->roads.node_count());
    for (Node from = 0; from < network.stops.size(); ++from) {
      StartFrom(backbone->stops[from], frontier);
      Exhaust(backbone->roads, frontier, kNeverStop);
      for (Node to = 0; to < network.stops.size(); ++to) {
        RC_ASSERT(frontier[backbone->stops[to]].distance ==
                  network.truth[network.stops[from]][network.stops[to]]);
      }
    }
  }));
  EXPECT_LT(2 * kept, nodes);
}

TEST(DistrictTest, KeepsTheDistancesBetweenStops) {
  int found = 0;
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    SCOPED_TRACE(seed);
    const Network network(seed);
    const std::vector<Cost>& from_one = network.truth[network.stops.front()];
    std::vector<Node> stops = network.stops;
    std::ranges::sort(stops, {}, [&](Node stop) { return std::pair(from_one[stop], stop); });
    stops.resize(std::min<std::size_t>(stops.size(), 3 + seed % 4));
    const std::optional<District> district =
        FindDistrict(network.roads, network.roads.Reversed(), stops, kNeverStop);
    if (!district) continue;
    ++found;
    Frontier frontier(district->roads.node_count());
    for (Node from = 0; from < stops.size(); ++from) {
      StartFrom(district->stops[from], frontier);
      Exhaust(district->roads, frontier, kNeverStop);
      for (Node to = 0; to < stops.size(); ++to) {
        ASSERT_EQ(frontier[district->stops[to]].distance, network.truth[stops[from]][stops[to]]);
      }
    }
  }
  EXPECT_GT(found, 200);
}

TEST(NearestStopsTest, RanksByDistancePlusPrice) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    Network network(seed);
    const std::vector<Node>& stops = network.stops;
    std::vector<Cost> prices(stops.size());
    for (Cost& price : prices) price = network.random.Below(1 + seed % 2 * 2000);
    std::vector<std::vector<Cost>> found(stops.size());
    NearestStops nearest(network.roads, network.roads.Reversed(), stops, prices, kNeverStop);
    for (Node from = 0; from < stops.size(); ++from) {
      nearest.From(from, [&](Node to, Cost distance) {
        RC_ASSERT(distance == network.truth[stops[from]][stops[to]]);
        found[from].push_back(distance + prices[to]);
        return found[from].size() < 3 ? kInfiniteCost : found[from].back();
      });
      std::vector<Cost> all;
      for (Node to = 0; to < stops.size(); ++to) {
        const Cost distance = network.truth[stops[from]][stops[to]];
        if (to != from && distance != kInfiniteCost) all.push_back(distance + prices[to]);
      }
      std::ranges::sort(all);
      all.resize(std::min<std::size_t>(all.size(), 3));
      RC_ASSERT(found[from] == all);
    }
  }));
}

TEST(ContractTest, LeavesNextToNoCoreOfAStreetGrid) {
  constexpr Node kSide = 30;
  Random random(1);
  std::vector<Node> tails, heads;
  std::vector<Cost> costs;
  for (Node node = 0; node < kSide * kSide; ++node) {
    for (const Node next : {node % kSide + 1 < kSide ? node + 1 : kNoNode, node + kSide}) {
      if (next >= kSide * kSide) continue;
      tails.insert(tails.end(), {node, next});
      heads.insert(heads.end(), {next, node});
      costs.insert(costs.end(), 2, 50 + random.Below(50));
    }
  }
  const Graph grid(kSide * kSide, tails, heads, costs);
  const Hierarchy hierarchy = *Contract(grid, 1'000'000, kNeverStop);
  EXPECT_LT(hierarchy.core_arc_count, grid.arc_count() / 10);
  EXPECT_LT(hierarchy.up.arc_count() + hierarchy.down.arc_count(), 8 * grid.arc_count());
}

}  // namespace
}  // namespace arctour
