// The moves and the crossover, held against the cost summed again.

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <functional>

#include "core/bounds/annealing.h"
#include "core/graph/test_graphs.h"
#include "core/search/elite_pool.h"
#include "core/search/flow_rounding.h"
#include "core/search/tabu_search.h"
#include "core/search/tour_sampler.h"

namespace arctour {
namespace {

constexpr Parts kAllParts;

Candidates CandidatesOf(const Graph& graph, Random& random) {
  std::vector<Node> planted = FirstNodes(graph.node_count());
  return *Candidates::Choose(graph, *Relax(graph, {}, kNeverStop), planted, {}, 8, random,
                             kNeverStop);
}

Graph MiddlingGraph(Random& random) {
  const auto family = static_cast<Family>(random.Below(4));
  return TestGraph(family, 3 + random.Below(40), 8, true, random);
}

TEST(TabuSearch, KeepsATourOfTheCostThatItClaims) {
  int improved = 0;
  EXPECT_TRUE(rc::check([&](std::uint64_t seed) {
    Random random(seed);
    const Graph graph = MiddlingGraph(random);
    const Candidates candidates = CandidatesOf(graph, random);
    Cover tour(candidates.graph(), candidates.GivenTour());
    TabuSearch search(candidates, kAllParts);
    search.Descend(tour, kNeverStop);
    for (int i = 0; i < 20; ++i) {
      const Cost before = tour.cost();
      search.Iterate(tour, random);
      RC_ASSERT(tour.cost() <= before);
      RC_ASSERT(IsTour(graph, candidates.FullOrder(tour.arcs()), tour.cost()));
      improved += tour.cost() < before ? 1 : 0;
    }
  }));
  EXPECT_GT(improved, 10);
}

TEST(FlowRounding, GivesCheaperToursThanNoiseAndEachSeedItsOwn) {
  constexpr Node kNodes = 1000;
  Random random(1);
  const Graph graph = TestGraph(Family::kPlane, kNodes, 10, true, random);
  const double arc = 1.3 * static_cast<double>(Relax(graph, {}, kNeverStop)->bound()) / kNodes;
  Prices prices;
  Anneal(graph, {0.7 * arc, 0.012 * arc, 0.75, 16}, prices, kNeverStop);
  std::vector<Node> planted = FirstNodes(kNodes);
  std::ranges::rotate(planted, planted.begin() + kNodes / 3);  // So that the numbers change.
  const Candidates candidates = *Candidates::Choose(graph, *Relax(graph, prices, kNeverStop),
                                                    planted, {}, 8, random, kNeverStop);
  EXPECT_FALSE(FlowRounding::Of(candidates, {}, arc, kNeverStop).has_value());
  const std::optional<FlowRounding> rounding =
      FlowRounding::Of(candidates, prices, arc, kNeverStop);
  ASSERT_TRUE(rounding.has_value());
  const auto draw = [&](std::uint64_t seed, const FlowRounding* by) {
    return TourSampler(candidates, kAllParts, arc, by)
        .Draw(Random(seed), TourSampler::Noise::kUsual, kNeverStop)
        .value();
  };
  std::vector<std::vector<Arc>> tours;
  Cost rounded = 0, noisy = 0;
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const Cover tour = draw(seed, &*rounding);
    ASSERT_TRUE(IsTour(graph, candidates.FullOrder(tour.arcs()), tour.cost()));
    EXPECT_EQ(std::ranges::count(tours, tour.arcs()), 0);
    tours.push_back(tour.arcs());
    rounded += tour.cost();
    noisy += draw(seed, nullptr).cost();
  }
  EXPECT_LT(rounded, noisy);
  EXPECT_EQ(draw(0, &*rounding).arcs(), tours.front());
}

TEST(EjectionChain, NeverTakesATabuArc) {
  Random random(1);
  const Graph graph = TestGraph(Family::kPlane, 60, 8, true, random);
  const Candidates candidates = CandidatesOf(graph, random);
  const Cover tour(candidates.graph(), candidates.GivenTour());
  TabuList tabu(candidates.graph().arc_count());
  EjectionChain chain(candidates, tabu);
  int links = 0;
  for (Node i = 0; i < 300; ++i) {
    for (const Link link : chain.Kick(tour, i % 60, random)) {
      ASSERT_FALSE(tabu.Holds(link.arc));
      if (++links % 3 == 0) tabu.Add(link.arc);
    }
  }
  EXPECT_GT(links, 30);
}

// Takes the move from each node of the planted tour, with some arcs tabu. Returns how many it took.
template <typename Move>
int CheckMovesGainAndKeepATour() {
  int taken = 0;
  EXPECT_TRUE(rc::check([&](std::uint64_t seed) {
    Random random(seed);
    const Graph graph = MiddlingGraph(random);
    const Candidates candidates = CandidatesOf(graph, random);
    Cover tour(candidates.graph(), candidates.GivenTour());
    TabuList tabu(candidates.graph().arc_count());
    for (int i = 0; i < 10; ++i) tabu.Add(random.Below(candidates.graph().arc_count()));
    Move move(candidates, tabu);
    for (Node node = 0; node < tour.node_count(); ++node) {
      const Cost before = tour.cost();
      const std::span<const Link> exchange = move.Improve(tour, node);
      if (exchange.empty()) continue;
      ++taken;
      for (const Link link : exchange) RC_ASSERT(tabu.Allows(link.arc));
      tour.Apply(exchange);
      RC_ASSERT(tour.cost() < before);
      RC_ASSERT(IsTour(graph, candidates.FullOrder(tour.arcs()), tour.cost()));
    }
  }));
  return taken;
}

TEST(Reversal, GainsWithoutATabuArc) { EXPECT_GT(CheckMovesGainAndKeepATour<Reversal>(), 20); }

TEST(DoubleBridge, GainsWithoutATabuArc) {
  EXPECT_GT(CheckMovesGainAndKeepATour<DoubleBridge>(), 20);
}

TEST(HeadTrades, FindsWhatAPlainScanFinds) {
  int found = 0;
  EXPECT_TRUE(rc::check([&](std::uint64_t seed) {
    Random random(seed);
    // No row is longer than the scan looks, and floats hold these costs exactly.
    const Graph full = TestGraph(Family::kOneWay, 4 + random.Below(6), 4, true, random);
    const Candidates candidates = CandidatesOf(full, random);
    const Graph& graph = candidates.graph();
    EliteTour tour(graph, candidates.GivenTour());
    const Node inside = 2 + random.Below(graph.node_count() - 3);
    std::vector<HeadTrades::Opening> openings;
    for (Node node = 0; node < inside; ++node) {
      tour.previous[node] = kNoNode;
      openings.push_back({node, (node + 1) % inside, static_cast<float>(random.Below(100))});
    }
    const auto added = [&](const HeadTrades::Opening& opening, Node taken) {
      const Node other = tour.previous[taken];
      const Arc out = graph.Find(opening.tail, taken), back = graph.Find(other, opening.head);
      if (out == kNoArc || back == kNoArc) return kInfiniteCost;
      return graph.cost(out) + graph.cost(back) - graph.cost(tour.arcs[other]) -
             static_cast<Cost>(opening.saved);
    };
    Cost least = kInfiniteCost;
    for (const HeadTrades::Opening& opening : openings) {
      for (Node taken = inside; taken < graph.node_count(); ++taken) {
        least = std::min(least, added(opening, taken));
      }
    }
    const auto trade =
        HeadTrades(candidates).Cheapest(openings, {tour.previous.data(), tour.entry_costs.data()});
    RC_ASSERT((trade ? added(openings[trade->opening], trade->taken_head) : kInfiniteCost) ==
              least);
    found += trade ? 1 : 0;
  }));
  EXPECT_GT(found, 20);
}

// Makes a child of each graft that `pair` and `draw` give. Returns how many it made.
template <typename AnyGrafts>
int CheckEveryChildIsATourOfTheCostThatItClaims(auto pair, auto draw) {
  int children = 0;
  EXPECT_TRUE(rc::check([&](std::uint64_t seed) {
    Random random(seed);
    const Graph graph = MiddlingGraph(random);
    const Candidates candidates = CandidatesOf(graph, random);
    const std::optional<Cover> drawn = TourSampler(candidates, kAllParts, 500)
                                           .Draw(random, TourSampler::Noise::kUsual, kNeverStop);
    RC_PRE(drawn.has_value());
    const EliteTour parent(candidates.graph(), drawn->arcs());
    const EliteTour donor(candidates.graph(), candidates.GivenTour());
    AnyGrafts grafts(candidates);
    const HeadTrades trades(candidates);
    EdgeAssembly assembly(candidates, trades, kAllParts);
    assembly.SetParent(parent);
    for (int pairing = 0; pairing < 4; ++pairing) {
      pair(grafts, parent, donor, pairing % 2 == 1);
      // The first pairings are left unfinished.
      for (int left = pairing < 2 ? 1 : 100; left > 0; --left) {
        const std::span<const Link> graft = draw(grafts, random);
        if (graft.empty()) break;
        const EdgeAssembly::Child* child = assembly.MakeChild(graft, kMaxTourCost);
        if (child == nullptr) continue;
        ++children;
        EliteTour tour = parent;
        tour.Apply(candidates.graph(), child->exchange);
        const EliteTour afresh(candidates.graph(), tour.arcs);
        RC_ASSERT(IsTour(graph, candidates.FullOrder(tour.arcs), parent.cost - child->gain));
        RC_ASSERT(tour.cost == afresh.cost && tour.places == afresh.places &&
                  tour.previous == afresh.previous && tour.entry_costs == afresh.entry_costs);
      }
    }
  }));
  return children;
}

TEST(EdgeAssembly, EveryChildIsATourOfTheCostThatItClaims) {
  const auto pair = std::mem_fn(&Grafts::Pair);
  const auto draw = std::mem_fn(&Grafts::Draw);
  EXPECT_GT(CheckEveryChildIsATourOfTheCostThatItClaims<Grafts>(pair, draw), 100);
}

TEST(EdgeAssembly, SoIsEveryChildOfAShortGraft) {
  const auto pair = std::mem_fn(&Grafts::Pair);
  const auto draw = std::mem_fn(&Grafts::DrawShort);
  EXPECT_GT(CheckEveryChildIsATourOfTheCostThatItClaims<Grafts>(pair, draw), 100);
}

TEST(EdgeAssembly, SoIsEveryChildOfATwoWayGraft) {
  const auto pair = [](TwoWayGrafts& grafts, const EliteTour& parent, const EliteTour& donor,
                       bool /*backwards*/) { grafts.Pair(parent, donor); };
  const auto draw = [](TwoWayGrafts& grafts, Random& random) {
    return grafts.Draw(random, kMaxTourCost);
  };
  EXPECT_GT(CheckEveryChildIsATourOfTheCostThatItClaims<TwoWayGrafts>(pair, draw), 50);
}

TEST(TwoWayGrafts, TakeOverAReversalFromADonorThatDrivesTheOtherWayRound) {
  std::vector<Cost> table(100, 1);
  for (std::size_t node = 0; node < 10; ++node) table[11 * node] = kInfiniteCost;
  const Graph graph = Graph::OfTable(10, table);
  Random random(1);
  const std::vector<Node> own = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
  const std::vector<std::vector<Node>> others = {{9, 8, 7, 6, 5, 2, 3, 4, 1, 0}};
  const Candidates candidates =
      *Candidates::Choose(graph, *Relax(graph, {}, kNeverStop), own, others, 1, random, kNeverStop);
  const EliteTour parent(candidates.graph(), candidates.GivenTour());
  const EliteTour donor(candidates.graph(), candidates.ArcsOfFull(others.front()));
  TwoWayGrafts grafts(candidates);
  grafts.Pair(parent, donor);
  Cover child(candidates.graph(), parent.arcs);
  child.Apply(grafts.Draw(random, 0));
  EXPECT_EQ(candidates.FullOrder(child.arcs()), std::vector<Node>({0, 1, 4, 3, 2, 5, 6, 7, 8, 9}));
  EXPECT_TRUE(grafts.Draw(random, 0).empty());
}

TEST(ElitePool, ImprovesTheSameWayWhateverTheCrew) {
  Random random(1);
  const Graph graph = TestGraph(Family::kPlane, 150, 10, true, random);
  const Candidates candidates = CandidatesOf(graph, random);
  std::vector<EliteTour> tours;
  TourSampler sampler(candidates, kAllParts, 150);
  for (int i = 0; i < 8; ++i) {
    if (const auto tour = sampler.Draw(Random(i), TourSampler::Noise::kUsual, kNeverStop))
      tours.emplace_back(candidates.graph(), tour->arcs());
  }
  const auto breed = [&](std::uint32_t threads) {
    Crew crew(threads);
    const HeadTrades trades(candidates);
    ElitePool pool(candidates, trades, kAllParts, 150, crew);
    for (const EliteTour& tour : tours) pool.Add(tour);
    const Cost before = pool.best().cost;
    Random own(2);
    for (int generation = 0; generation < 30; ++generation) pool.Breed(0.01, own, kNeverStop);
    EXPECT_LT(pool.best().cost, before);
    return pool.best().order;
  };
  EXPECT_EQ(breed(1), breed(3));
}

}  // namespace
}  // namespace arctour
