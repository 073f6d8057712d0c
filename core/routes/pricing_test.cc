#include "core/routes/pricing.h"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "core/bounds/annealing.h"
#include "core/graph/random.h"
#include "core/roads/dijkstra.h"
#include "core/routes/point_distances.h"
#include "core/routes/road_distances.h"

namespace arctour {
namespace {

// A few stops on a ring road with random streets across it.
struct Town {
  explicit Town(std::uint64_t seed) : random(seed) {
    constexpr Node kNodes = 12;
    std::vector<Node> tails, heads;
    std::vector<Cost> costs;
    for (Node i = 0; i < 3 * kNodes; ++i) {
      tails.push_back(i % kNodes);
      heads.push_back(i < kNodes ? (i + 1) % kNodes : random.Below(kNodes));
      costs.push_back(random.Below(100));
    }
    roads = Graph(kNodes, tails, heads, costs);
    stops.resize(kNodes);
    std::iota(stops.begin(), stops.end(), 0);
    random.Shuffle(stops);
    stops.resize(ends.place_count = 3 + random.Below(3));
    ends.open = random.Below(2) == 0;
    if (random.Below(2) == 0) ends.start = 0;
    if (random.Below(2) == 0) ends.end = 1;

    Frontier frontier(kNodes);
    Shortlist all(ends);
    for (Node a = 0; a < stops.size(); ++a) {
      StartFrom(stops[a], frontier);
      Exhaust(roads, frontier, kNeverStop);
      for (Node b = 0; b < stops.size(); ++b) all.Add(a, b, frontier[stops[b]].distance);
    }
    legs = all.ToGraph();
  }

  // The cheapest tour of all legs; with `listed`, the cheapest that is no tour of those.
  Cost Cheapest(const Graph* listed = nullptr) const {
    std::vector<Node> tour(ends.tour_size());
    std::iota(tour.begin(), tour.end(), 0);
    Cost cheapest = kInfiniteCost;
    do {
      if (listed != nullptr && listed->TourCost(tour) != kInfiniteCost) continue;
      cheapest = std::min(cheapest, legs.TourCost(tour));
    } while (std::next_permutation(tour.begin() + 1, tour.end()));
    return cheapest;
  }

  Random random;
  Graph roads, legs;
  std::vector<Node> stops;
  Ends ends;
};

TEST(PricingTest, RoadsGiveTrueBoundsAtAnyPrices) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    Town town(seed);
    Prices prices;
    for (Node node = 1; node < town.ends.tour_size(); ++node) {
      prices.cuts.push_back(
          {std::make_shared<Cut>(Cut::Leaving({node - 1, node})), 20 * town.random.Fraction()});
    }
    const Relaxation relaxation = *Relax(town.legs, prices, kNeverStop);
    std::vector<Node> route(town.stops.size());
    std::iota(route.begin(), route.end(), 0);
    town.random.Shuffle(route);
    const ScaledGraph scaled = {CostScale::Decimal(0), town.roads, {}};
    Legs legs(scaled, town.roads.Reversed(), town.stops.size());
    RoadDistances distances(town.stops, legs);
    Shortlist shortlist(town.ends);
    const RouteBounds bounds = *PriceLegs(distances, route, town.ends, relaxation.prices,
                                          1 + town.random.Below(4), shortlist, kNeverStop);
    const Graph listed = shortlist.ToGraph();
    RC_ASSERT(std::abs(bounds.any_route - relaxation.bound()) <= 1);
    RC_ASSERT(bounds.any_route <= town.Cheapest());
    RC_ASSERT(bounds.any_route <= bounds.off_the_list);
    RC_ASSERT(bounds.off_the_list <= town.Cheapest(&listed));
  }));
}

TEST(PricingTest, PointsGiveTheBoundOfAllTheirLegs) {
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    constexpr Node kCount = 150;
    Problem problem;
    problem.metric = Metric::kTsplibEuc;
    for (Node i = 0; i < kCount; ++i) {
      const std::uint32_t spread = i % 10 == 0 ? 100'000 : 300;
      problem.places.push_back({.x = random.Below(spread), .y = random.Below(spread)});
    }
    const Points points(problem);
    std::vector<Node> route(kCount);
    std::iota(route.begin(), route.end(), 0);
    PointDistances distances(route, points);
    const Graph legs = *distances.AllLegs(route, 0, kNeverStop);
    Prices prices;
    Anneal(legs, {300, 5, 0.5, 8}, prices, kNeverStop);
    const Relaxation relaxation = *Relax(legs, prices, kNeverStop);
    const Ends ends = {kCount, false, {}, {}};
    Shortlist shortlist(ends);
    const Cost bound =
        PriceLegs(distances, route, ends, relaxation.prices, 2, shortlist, kNeverStop)->any_route;
    EXPECT_LE(std::abs(bound - relaxation.bound()), 1) << seed;
  }
}

TEST(PricingTest, TownsTooLargeToSearchThroughKeepTheirPrices) {
  // Two rows of houses, one apart. Leaving each earns the same, and the route goes back and forth.
  constexpr Node kHouses = 3500, kGap = 1'000'000;
  Problem problem;
  problem.metric = Metric::kTsplibEuc;
  std::array<NodeSet, 2> towns;
  for (Node house = 0; house < 2 * kHouses; ++house) {
    problem.places.push_back({.x = house % kHouses, .y = house / kHouses * kGap});
    towns[house / kHouses].push_back(house);
  }
  Prices prices = {std::vector<double>(2 * kHouses), {}};
  for (const NodeSet& town : towns) {
    prices.cuts.push_back({std::make_shared<Cut>(Cut::Leaving(town)), kGap - 1});
  }
  const Points points(problem);
  std::vector<Node> stops(2 * kHouses);
  std::iota(stops.begin(), stops.end(), 0);
  PointDistances distances(stops, points);
  std::vector<Node> route = stops;
  std::swap(route[100], route[kHouses + 100]);
  const Ends ends = {2 * kHouses, false, {}, {}};
  Shortlist shortlist(ends);
  EXPECT_EQ(PriceLegs(distances, route, ends, prices, 2, shortlist, kNeverStop)->any_route,
            2 * (kGap - 1) + 2 * kHouses);
}

}  // namespace
}  // namespace arctour
