#include "core/textbook/tabu_search.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <tuple>
#include <vector>

namespace arctour::textbook {
namespace {

using ::testing::HasSubstr;
using Order = std::vector<Node>;

struct Instance {
  Graph graph;
  Order tour;
};

struct Shape {
  Node nodes;
  unsigned percent_linked;   // Of the pairs of nodes.
  unsigned percent_two_way;  // Of the links.
  Cost cost_count;           // Few costs make many ties.
};

Instance RandomInstance(const Shape& shape, unsigned seed) {
  std::mt19937_64 random(seed);
  Order tour(shape.nodes), tails, heads;
  std::iota(tour.begin(), tour.end(), 0);
  std::shuffle(tour.begin(), tour.end(), random);
  std::vector<Cost> costs;
  const auto add_arc = [&](Node tail, Node head) {
    tails.push_back(tail);
    heads.push_back(head);
    costs.push_back(1 + static_cast<Cost>(random() % shape.cost_count));
  };
  for (Node i = 0; i < shape.nodes; ++i) {
    for (Node j = i + 1; j < shape.nodes; ++j) {
      const bool closes_tour = j - i == shape.nodes - 1, planted = j == i + 1 || closes_tour;
      if (!planted && random() % 100 >= shape.percent_linked) continue;
      const bool backward = planted ? closes_tour : random() % 2 == 0;
      const Node tail = tour[backward ? j : i], head = tour[backward ? i : j];
      add_arc(tail, head);
      if (shape.nodes == 2 || random() % 100 < shape.percent_two_way) add_arc(head, tail);
    }
  }
  return {Graph(shape.nodes, tails, heads, costs), tour};
}

Monitor StartFrom(const Instance& instance, StopRules rules, Monitor::Listeners listeners = {}) {
  Monitor monitor(std::move(rules), std::move(listeners));
  monitor.OfferTour(instance.tour, instance.graph.TourCost(instance.tour));
  return monitor;
}

StopRules IterationLimit(std::uint64_t limit) {
  StopRules rules;
  rules.iteration_limit = limit;
  return rules;
}

// The tour after each iteration.
std::vector<Order> Walk(Algorithm algorithm, const Instance& instance, std::size_t iterations) {
  Monitor monitor = StartFrom(instance, {});
  const auto neighbourhood = MakeNeighbourhood(algorithm, instance.graph, monitor);
  TourTable tour(instance.graph, instance.tour);
  std::vector<Order> walk;
  while (walk.size() < iterations) {
    MoveChoice choice(tour, monitor.best_cost());
    neighbourhood->Scan(tour, choice, monitor);
    if (!choice.move()) break;
    tour.Apply(*choice.move());
    walk.push_back(tour.Order());
    EXPECT_EQ(tour.cost(), instance.graph.TourCost(walk.back()));
    monitor.OfferTour(walk.back(), tour.cost());
  }
  return walk;
}

// The rules of docs/algorithms.md with no book-keeping: each neighbour is written out and summed.
class BruteForce {
 public:
  // How often each rule decided a move.
  struct Tally {
    int worsening = 0, cheapest_was_tabu = 0, aspiration = 0, all_tabu = 0;
  };

  BruteForce(const Instance& instance, Tally& tally)
      : graph_(instance.graph), tour_(instance.tour), tally_(tally) {}

  std::vector<Order> Walk(Algorithm algorithm, std::size_t iterations) {
    std::vector<Order> walk;
    best_cost_ = graph_.TourCost(tour_);
    while (walk.size() < iterations) {
      std::vector<Neighbour> all = algorithm == Algorithm::kTs3Opt ? Swaps() : Reversals();
      std::erase_if(all, [](const Neighbour& next) { return next.cost == kInfiniteCost; });
      if (all.empty()) break;
      MoveToBestOf(all);
      walk.push_back(tour_);
    }
    return walk;
  }

 private:
  using Link = std::pair<Node, Node>;
  struct Neighbour {
    Order tour;
    Cost cost;
    std::vector<Link> cut, added;
  };

  Link ArcAt(std::size_t i) const { return {tour_[i], tour_[(i + 1) % tour_.size()]}; }

  std::vector<Neighbour> Reversals() const {
    std::vector<Neighbour> all;
    const std::size_t n = tour_.size();
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j) {
        const auto [a, after_a] = ArcAt(i);
        const auto [b, after_b] = ArcAt(j);
        if (b == a || b == after_a) continue;
        Order next = tour_;
        if (j < i) std::ranges::rotate(next, next.begin() + i);
        std::reverse(std::ranges::find(next, after_a), std::ranges::find(next, b) + 1);
        all.push_back(
            {next, graph_.TourCost(next), {ArcAt(i), ArcAt(j)}, {{a, b}, {after_a, after_b}}});
      }
    }
    return all;
  }

  std::vector<Neighbour> Swaps() const {
    std::vector<Neighbour> all;
    const std::size_t n = tour_.size();
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = i + 1; j < n; ++j) {
        for (std::size_t k = j + 1; k < n; ++k) {
          Order next = tour_;
          std::rotate(next.begin() + i + 1, next.begin() + j + 1, next.begin() + k + 1);
          const Link a = ArcAt(i), b = ArcAt(j), c = ArcAt(k);
          all.push_back({next,
                         graph_.TourCost(next),
                         {a, b, c},
                         {{a.first, b.second}, {c.first, a.second}, {b.first, c.second}}});
        }
      }
    }
    return all;
  }

  // How many more arcs must be added before the move is free.
  std::size_t Wait(const Neighbour& next) const {
    for (std::size_t age = 0; age < std::min<std::size_t>(50, added_.size()); ++age) {
      const auto [u, v] = added_[added_.size() - 1 - age];
      for (const Link& cut : next.cut) {
        if (cut == Link(u, v) || cut == Link(v, u)) return 50 - age;
      }
    }
    return 0;
  }

  void MoveToBestOf(const std::vector<Neighbour>& all) {
    const Neighbour& next = *std::ranges::min_element(all, {}, [&](const Neighbour& one) {
      return std::pair(one.cost < best_cost_ ? 0 : Wait(one), one.cost);
    });
    tally_.worsening += next.cost > graph_.TourCost(tour_);
    tally_.cheapest_was_tabu += next.cost > std::ranges::min(all, {}, &Neighbour::cost).cost;
    if (Wait(next) > 0) ++(next.cost < best_cost_ ? tally_.aspiration : tally_.all_tabu);
    tour_ = next.tour;
    best_cost_ = std::min(best_cost_, next.cost);
    added_.insert(added_.end(), next.added.begin(), next.added.end());
  }

  const Graph& graph_;
  Order tour_;
  Tally& tally_;
  Cost best_cost_ = 0;
  std::vector<Link> added_;  // Every arc ever added, oldest first.
};

template <typename T>
T Pick(T low, T high) {
  return *rc::gen::resize(100, rc::gen::inRange<T>(low, high + 1));
}

// From all ties up to the dearest costs that a search may be given.
Cost PickCostCount(Node nodes) { return *rc::gen::element<Cost>(2, 1000, kMaxTourCost / nodes); }

TEST(TabuSearch, SagAndCiMakeTheSameMovesOnSparseGraphs) {
  EXPECT_TRUE(rc::check([] {
    const Node nodes = Pick<Node>(20, 70);
    const Shape shape = {nodes, Pick(10U, 25U), Pick(90U, 100U), PickCostCount(nodes)};
    const Instance instance = RandomInstance(shape, Pick(0U, 1000000U));
    const std::vector<Order> walk = Walk(Algorithm::kTsSag, instance, 60);
    RC_ASSERT(walk == Walk(Algorithm::kTsCi, instance, 60));
    RC_PRE(walk.size() == 60);
  }));
}

class EachSearch : public testing::TestWithParam<Algorithm> {};

INSTANTIATE_TEST_SUITE_P(TabuSearch, EachSearch,
                         testing::Values(Algorithm::kTsSag, Algorithm::kTsCi, Algorithm::kTs3Opt),
                         [](const auto& info) {
                           if (info.param == Algorithm::kTsSag) return "TsSag";
                           return info.param == Algorithm::kTsCi ? "TsCi" : "Ts3Opt";
                         });

TEST_P(EachSearch, PicksTheMoveThatBruteForcePicks) {
  BruteForce::Tally tally;
  EXPECT_TRUE(rc::check([&] {
    const Node nodes = Pick<Node>(2, 10);
    const Shape shape = {nodes, Pick(30U, 100U), Pick(60U, 100U), PickCostCount(nodes)};
    const Instance instance = RandomInstance(shape, Pick(0U, 1000000U));
    RC_ASSERT(Walk(GetParam(), instance, 30) == BruteForce(instance, tally).Walk(GetParam(), 30));
  }));
  EXPECT_GT(tally.worsening, 0);
  EXPECT_GT(tally.cheapest_was_tabu, 0);
  EXPECT_GT(tally.aspiration, 0);
  EXPECT_GT(tally.all_tabu, 0);
}

// Only a tour of more than 50 arcs lets the length of the list decide.
TEST_P(EachSearch, FreesAnArcAfterFiftyMoreHaveBeenAdded) {
  const Instance instance = RandomInstance({56, 30, 100, 1000}, 1);
  BruteForce::Tally tally;
  const std::size_t iterations = GetParam() == Algorithm::kTs3Opt ? 25 : 60;
  EXPECT_EQ(Walk(GetParam(), instance, iterations),
            BruteForce(instance, tally).Walk(GetParam(), iterations));
}

TEST_P(EachSearch, KeepsTheBestTourOfItsWalk) {
  const Instance instance = RandomInstance({60, 20, 100, 1000}, 2);
  Monitor monitor = StartFrom(instance, IterationLimit(100));
  RunTabuSearch(GetParam(), instance.graph, monitor);
  const auto cost = [&](const Order& tour) { return instance.graph.TourCost(tour); };
  EXPECT_EQ(monitor.best_tour(), std::ranges::min(Walk(GetParam(), instance, 100), {}, cost));
  EXPECT_EQ(monitor.best_cost(), cost(monitor.best_tour()));
  EXPECT_LT(monitor.best_cost(), cost(instance.tour));
  EXPECT_EQ(monitor.iterations(), 100U);
  EXPECT_EQ(monitor.stop_reason(), StopReason::kIterationLimit);
}

TEST_P(EachSearch, SaysSoWhenNoMoveExists) {
  for (const Node nodes : {2, 3, 12}) {
    const Instance ring = RandomInstance({nodes, 0, 0, 1000}, 3);
    Monitor monitor = StartFrom(ring, IterationLimit(5));
    RunTabuSearch(GetParam(), ring.graph, monitor);
    EXPECT_EQ(monitor.stop_reason(), StopReason::kNoMove);
    EXPECT_EQ(monitor.best_tour(), ring.tour);
    EXPECT_EQ(monitor.iterations(), 0U);
  }
}

TEST_P(EachSearch, BreaksOffAScanWhenCancelled) {
  const Instance instance = RandomInstance({30, 100, 100, 1000}, 4);
  std::stop_source cancel;
  StopRules rules;
  rules.cancel = cancel.get_token();
  Monitor monitor = StartFrom(instance, rules);
  const auto neighbourhood = MakeNeighbourhood(GetParam(), instance.graph, monitor);
  const TourTable tour(instance.graph, instance.tour);
  MoveChoice choice(tour, monitor.best_cost());
  cancel.request_stop();
  neighbourhood->Scan(tour, choice, monitor);
  EXPECT_FALSE(choice.move().has_value());
  EXPECT_EQ(monitor.stop_reason(), StopReason::kCancelled);
}

TEST(TabuSearch, AnUnfinishedIterationMakesNoMove) {
  // One iteration takes some 10¹⁰ steps, and the first heartbeat cancels it.
  const Instance instance = RandomInstance({4000, 1, 100, 1000}, 5);
  for (const Algorithm algorithm : {Algorithm::kTsCi, Algorithm::kTs3Opt}) {
    std::stop_source cancel;
    StopRules rules;
    rules.cancel = cancel.get_token();
    Monitor::Listeners listeners;
    listeners.on_progress = [&](const Monitor&) { cancel.request_stop(); };
    Monitor monitor = StartFrom(instance, rules, listeners);
    RunTabuSearch(algorithm, instance.graph, monitor);
    EXPECT_EQ(monitor.stop_reason(), StopReason::kCancelled);
    EXPECT_EQ(monitor.iterations(), 0U);
    EXPECT_EQ(monitor.best_tour(), instance.tour);
  }
}

TEST(TabuSearch, RefusesAMatrixThatWouldNotFit) {
  for (const Algorithm algorithm : {Algorithm::kTsCi, Algorithm::kTs3Opt}) {
    EXPECT_TRUE(CheckMatrixFits(algorithm, 8192).ok());
    const absl::Status refusal = CheckMatrixFits(algorithm, 8193);
    EXPECT_EQ(refusal.code(), absl::StatusCode::kResourceExhausted);
    EXPECT_THAT(std::string(refusal.message()), HasSubstr("limit is 8192 nodes (512 MiB)"));
  }
  EXPECT_TRUE(CheckMatrixFits(Algorithm::kTsSag, 1000000).ok());
  EXPECT_TRUE(CheckMatrixFits(Algorithm::kAuto, 1000000).ok());
}

}  // namespace
}  // namespace arctour::textbook
