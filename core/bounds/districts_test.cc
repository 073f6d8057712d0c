#include "core/bounds/districts.h"

#include <gtest/gtest.h>

#include <cmath>

#include "core/bounds/annealing.h"
#include "core/graph/test_graphs.h"

namespace arctour {
namespace {

constexpr Cost kHouses = 40, kStep = 10;

// Towns along a line, each a row of houses from one of these points on.
Graph Towns(const std::vector<Cost>& starts) {
  std::vector<Cost> points;
  for (const Cost start : starts) {
    for (Cost house = 0; house < kHouses; ++house) points.push_back(start + kStep * house);
  }
  return LineMatrix(points);
}

// The cooling alone is far too cold to price a town.
void ExpectCloseBound(const Graph& graph, Cost best) {
  const double arc = static_cast<double>(best) / graph.node_count();
  Prices prices = PriceDistricts(graph, arc, kNeverStop);
  Anneal(graph, {0.03 * arc, 0.005 * arc, 0.65, 16}, prices, kNeverStop);
  const Cost bound = Relax(graph, prices, kNeverStop)->bound();
  EXPECT_LE(bound, best);
  EXPECT_GT(bound, best - best / 100);
}

TEST(Districts, AnEvenSpreadHasNone) {
  EXPECT_TRUE(PriceDistricts(Towns({0}), 2 * kStep, kNeverStop).heads.empty());
}

TEST(Districts, TownsArePricedThoughTheTourPassesSomeTwice) {
  const Graph graph = Towns({0, 30'000, 100'000, 400'000});
  ExpectCloseBound(graph, 2 * (400'000 + kStep * (kHouses - 1)));
}

TEST(Districts, ATownOfMostNodesIsPricedByTheRest) {
  const Graph graph = Towns({0, 400, 800, 200'000});
  ExpectCloseBound(graph, 2 * (200'000 + kStep * (kHouses - 1)));
  const Prices prices = PriceDistricts(graph, 1000, kNeverStop);
  ASSERT_FALSE(prices.cuts.empty());
  for (const PricedCut& priced : prices.cuts) EXPECT_EQ(priced.cut->size(), kHouses);
}

TEST(Districts, AnOpenRoutesGateJoinsNoTowns) {
  const Graph towns = Towns({0, 100'000, 250'000});
  constexpr Cost kLength = 250'000 + kStep * (kHouses - 1);
  for (const bool free_start : {false, true}) {
    ExpectCloseBound(WithGate(towns, free_start, true), kLength);
  }
  ExpectCloseBound(WithFreeWay(towns, 0, true), kLength);
}

TEST(Districts, TooManyAreTakenTogether) {
  // Two rows of lone houses, each a thousand times as far from the next as the average arc claims.
  std::vector<Cost> points(150);
  for (Cost house = 0; house < 150; ++house) points[house] = 1000 * house + house / 75 * 1'000'000;
  const Prices prices = PriceDistricts(LineMatrix(points), 1, kNeverStop);
  ASSERT_EQ(prices.cuts.size(), 2);
  for (const PricedCut& priced : prices.cuts) EXPECT_EQ(priced.cut->size(), 75);
}

TEST(Districts, AnyGraphWithATourGetsTruePrices) {
  int priced = 0;
  for (int seed = 0; seed < 600; ++seed) {
    Random random(seed);
    Graph graph = seed % 2 == 0 ? SmallTestGraph(9, random) : ClumpedMatrix(9, random);
    if (seed % 6 == 1) graph = WithGate(graph, random.Below(2) == 0, random.Below(2) == 0);
    const Cost best = HeldKarp(graph);
    if (best == kInfiniteCost) continue;
    const Prices prices = PriceDistricts(graph, 20 * random.Fraction(), kNeverStop);
    priced += prices.cuts.empty() ? 0 : 1;
    for (const double head : prices.heads) ASSERT_TRUE(std::isfinite(head)) << seed;
    ASSERT_LE(Relax(graph, prices, kNeverStop)->bound(), best) << seed;
  }
  EXPECT_GT(priced, 200);
}

}  // namespace
}  // namespace arctour
