#include "core/bounds/branching.h"

#include <gtest/gtest.h>

#include <set>

#include "core/bounds/annealing.h"
#include "core/cuts/test_cuts.h"
#include "core/graph/test_graphs.h"

namespace arctour {
namespace {

// Prices that no annealing would give: the promises must hold all the same.
Prices RandomPrices(Node n, Random& random) {
  Prices prices;
  for (Node i = random.Below(2 * n); i > 0; --i) {
    prices.cuts.push_back({std::make_shared<Cut>(RandomCut(n, random)), 200 * random.Fraction()});
  }
  return prices;
}

TEST(Branching, ListsEveryTourUnderItsCeilingAtAnyPrices) {
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Node n = 3 + random.Below(5);
    const Graph graph = TestGraph(static_cast<Family>(seed % 4), n, 4, true, random);
    const Relaxation relaxation = *Relax(graph, RandomPrices(n, random), kNeverStop);
    ASSERT_LE(relaxation.bound(), HeldKarp(graph));

    const Cost ceiling = HeldKarp(graph) + random.Below(600);
    Branching tree(graph, relaxation, ceiling * relaxation.scale - relaxation.fine_bound);
    std::set<std::vector<Node>> listed;
    while (!tree.done()) {
      if (const auto tour = tree.Step(kNeverStop)) listed.insert(*tour);
    }
    std::vector<Node> order = FirstNodes(n);
    do {
      ASSERT_TRUE(graph.TourCost(order) > ceiling || listed.contains(order));
    } while (std::next_permutation(order.begin() + 1, order.end()));
  }
}

TEST(Relax, WithKeptPricesItsTermsAddUpToATourAndNoneIsNegative) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Node n = 3 + random.Below(30);
    const Graph graph = TestGraph(static_cast<Family>(seed % 4), n, 4, true, random);
    Prices prices = RandomPrices(n, random);
    prices.tour = FirstNodes(n);
    for (Node node = 0; node < n; ++node) prices.heads.push_back(500 * random.Fraction());
    const Relaxation relaxation = *Relax(graph, prices, kNeverStop, Heads::kKept);
    Cost expected = relaxation.fine_bound;
    for (Node tail = 0; tail < n; ++tail) {
      expected += relaxation.reduced[graph.Find(tail, (tail + 1) % n)];
    }
    for (const auto& [cut, price] : relaxation.prices.cuts) {
      Cost beyond = -cut->exits;
      for (const Border& border : cut->borders) {
        beyond += std::ranges::count_if(border.tails, [&](Node node) {
          return std::ranges::count(border.tails, (node + 1) % n) == 0;
        });
      }
      ASSERT_GE(beyond, 0);
      expected += relaxation.FinePrice(price) * beyond;
    }
    ASSERT_EQ(graph.TourCost(prices.tour) * relaxation.scale, expected);
    ASSERT_GE(std::ranges::min(relaxation.reduced), 0);
  }
}

TEST(Annealing, ClosesMostOfTheAssignmentsGapOnClusters) {
  Cost optima = 0, plain = 0, priced = 0;
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const Graph graph = TestGraph(Family::kPlane, 12, 12, true, random);
    const Cost optimum = HeldKarp(graph);
    const double average_arc = static_cast<double>(optimum) / 12;
    Prices prices;
    Anneal(graph, {average_arc, average_arc / 200, 0.75, 20}, prices, kNeverStop);
    const Cost bound = Relax(graph, prices, kNeverStop)->bound();
    EXPECT_LE(bound, optimum);
    optima += optimum;
    plain += Relax(graph, {}, kNeverStop)->bound();
    priced += bound;
  }
  EXPECT_LT(plain, optima * 70 / 100);
  EXPECT_GT(priced, optima * 99 / 100);
}

TEST(Annealing, CombsRaiseTheBoundBeyondSubtoursInThePlane) {
  Cost subtours = 0, combs = 0;
  for (int seed = 0; seed < 5; ++seed) {
    Random random(seed);
    const Graph graph = TestGraph(Family::kPlane, 300, 10, true, random);
    Prices prices;
    Anneal(graph, {100, 1, 0.75, 20}, prices, kNeverStop);
    const auto bound = [&](bool with_combs) {
      Prices finer = prices;
      Anneal(graph, {5, 0.3, 0.8, 40, with_combs}, finer, kNeverStop);
      return Relax(graph, finer, kNeverStop)->bound();
    };
    subtours += bound(false);
    combs += bound(true);
  }
  EXPECT_GT(combs, subtours + subtours / 500);
}

}  // namespace
}  // namespace arctour
