#include "core/bounds/branching.h"

#include <gtest/gtest.h>

#include <set>

#include "core/bounds/annealing.h"
#include "core/graph/test_graphs.h"

namespace arctour {
namespace {

// Prices that no annealing would give: the promises must hold all the same.
Prices RandomPrices(Node n, Random& random) {
  Prices prices;
  for (Node i = random.Below(2 * n); i > 0; --i) {
    std::vector<Node> nodes(n);
    std::iota(nodes.begin(), nodes.end(), 0);
    random.Shuffle(nodes);
    nodes.resize(1 + random.Below(n - 1));
    prices.subtours.push_back({nodes, 200 * random.Fraction()});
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
    std::vector<Node> order(n);
    std::iota(order.begin(), order.end(), 0);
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
    prices.tour.resize(n);
    std::iota(prices.tour.begin(), prices.tour.end(), 0);
    for (Node node = 0; node < n; ++node) prices.heads.push_back(500 * random.Fraction());
    const Relaxation relaxation = *Relax(graph, prices, kNeverStop, Heads::kKept);
    Cost expected = relaxation.fine_bound;
    for (Node tail = 0; tail < n; ++tail) {
      expected += relaxation.reduced[graph.Find(tail, (tail + 1) % n)];
    }
    for (const Subtour& subtour : relaxation.prices.subtours) {
      const auto exits = std::ranges::count_if(subtour.nodes, [&](Node node) {
        return std::ranges::count(subtour.nodes, (node + 1) % n) == 0;
      });
      expected += relaxation.FinePrice(subtour) * (exits - 1);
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

}  // namespace
}  // namespace arctour
