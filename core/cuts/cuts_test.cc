#include <gtest/gtest.h>

#include <algorithm>

#include "core/cuts/combs.h"
#include "core/cuts/flow.h"
#include "core/cuts/parity_cuts.h"
#include "core/cuts/subtour_cuts.h"
#include "core/cuts/test_cuts.h"

namespace arctour {
namespace {

// Two triangles of half edges, joined by three whole ones, of which one may pass further nodes. It
// leaves every set once or more.
Flow Prism(Node further = 0) {
  std::vector<Edge> arcs;
  const auto join = [&](Node one, Node other) {
    arcs.insert(arcs.end(), {{one, other, 0.5}, {other, one, 0.5}});
  };
  for (Node node = 0; node < 6; ++node) arcs.push_back({node, node / 3 * 3 + (node + 1) % 3, 0.5});
  join(0, 3);
  join(1, 4);
  for (Node node = 5; node < 5 + further; ++node) join(node, node + 1);
  join(5 + further, 2);
  std::ranges::sort(arcs, {}, &Edge::one);
  return {6 + further, arcs};
}

// The fewest exits that any tour has, by Held and Karp's recursion.
int FewestExits(const Cut& cut, Node n) {
  std::vector<std::vector<int>> exits(n, std::vector<int>(n));
  for (const Border& border : cut.borders) {
    for (const Node tail : border.tails) {
      for (int& count : exits[tail]) ++count;
      for (const Node head : border.inside()) --exits[tail][head];
    }
  }
  constexpr int kNever = 1000;
  std::vector<int> fewest(n << n, kNever);
  fewest[0] = 0;
  for (Node entered = 0; entered < 1U << n; entered += 2) {
    for (Node tail = 0; tail < n; ++tail) {
      for (Node head = 0; head < n && fewest[entered * n + tail] < kNever; ++head) {
        if ((entered >> head & 1) != 0) continue;
        int& next = fewest[(entered | 1U << head) * n + head];
        next = std::min(next, fewest[entered * n + tail] + exits[tail][head]);
      }
    }
  }
  return fewest[((1U << n) - 1) * n];
}

// The count that cut.h describes.
int CountOf(const Parity& parity, std::span<const Node> tour) {
  const auto in = [](const NodeSet& set, Node node) { return std::ranges::count(set, node); };
  int count = 0;
  for (std::size_t i = 0; i < tour.size(); ++i) {
    const Node tail = tour[i], head = tour[(i + 1) % tour.size()];
    auto truths = in(parity.outs, tail) + in(parity.ins, head);
    for (const NodeSet& set : parity.sets) truths += in(set, tail) * in(set, head);
    count += static_cast<int>(truths % 2);
  }
  for (const NodeSet& set : parity.sets) count += ExitsOf(Cut::Leaving(set), tour) - 1;
  return count;
}

void ExpectTrueParity(const Cut& cut, Node n) {
  if (!cut.parity) {
    EXPECT_EQ(cut.borders.size(), 1);
    return;
  }
  Random random(1);
  for (int i = 0; i < 20; ++i) {
    const std::vector<Node> tour = ShuffledNodes(n, random);
    ASSERT_EQ(CountOf(*cut.parity, tour), 2 * (ExitsOf(cut, tour) - cut.exits) + 1);
  }
}

void ExpectSound(const std::vector<Cut>& cuts, const Flow& flow) {
  for (const Cut& cut : cuts) {
    EXPECT_LT(flow.Exits(cut), cut.exits - kHair);
    EXPECT_GE(FewestExits(cut, flow.node_count()), cut.exits);
    ExpectTrueParity(cut, flow.node_count());
  }
}

TEST(Cuts, SubtourCutsAreFoundJustIfSomeSetIsLeftLessThanOnce) {
  int broken = 0;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Node n = 4 + random.Below(5);
    const Flow flow = RandomFlow(n, random);
    double fewest = 1;
    for (Node mask = 1; mask + 1 < 1U << n; ++mask) {
      Border border;
      for (Node node = 0; node < n; ++node) {
        if ((mask >> node & 1) != 0) border.tails.push_back(node);
      }
      fewest = std::min(fewest, flow.Exits(border));
    }
    const std::vector<Cut> cuts = FindSubtourCuts(flow.support(), kNeverStop);
    EXPECT_EQ(cuts.empty(), fewest > 1 - kHair);
    ExpectSound(cuts, flow);
    broken += cuts.empty() ? 0 : 1;
  }
  EXPECT_GT(broken, 50);
  EXPECT_LT(broken, 250);
}

TEST(Cuts, APrismBreaksABlossomAndNoSubtourCut) {
  Random random(1);
  EXPECT_TRUE(FindSubtourCuts(Prism().support(), kNeverStop).empty());
  const std::vector<Cut> combs = FindCombs(Prism().support(), random, kNeverStop);
  ASSERT_FALSE(combs.empty());
  EXPECT_EQ(combs.front().exits, 5);
  EXPECT_DOUBLE_EQ(Prism().Exits(combs.front()), 4.5);
}

TEST(Cuts, ACombsParityTellsItsSpareExitsWhateverItsTeeth) {
  for (Node seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Node n = 6 + seed % 10;
    ExpectTrueParity(RandomComb(n, random), n);
  }
}

TEST(Cuts, AToothThatHoldsMostNodesKeepsItsParity) {
  Random random(1);
  const std::vector<Cut> combs = FindCombs(Prism(10).support(), random, kNeverStop);
  ASSERT_FALSE(combs.empty());
  for (const Cut& comb : combs) ExpectTrueParity(comb, 16);
}

TEST(Cuts, ParityCutsSeeWhatTheSupportHides) {
  // The support is the mean of two tours, but the flow is no mean of tours.
  const Flow flow = MeanOf(4, {{{0, 1}, {2, 3}}, {{0, 2, 1, 3}}});
  Random random(1);
  EXPECT_TRUE(FindSubtourCuts(flow.support(), kNeverStop).empty());
  EXPECT_TRUE(FindCombs(flow.support(), random, kNeverStop).empty());
  const std::vector<Cut> cuts = FindParityCuts(flow, SmallSets(flow), 10, random);
  EXPECT_FALSE(cuts.empty());
  ExpectSound(cuts, flow);
}

TEST(Cuts, EveryTourObeysEachCutThatAFlowBreaks) {
  std::size_t combs = 0, parity_cuts = 0;
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Node n = 6 + random.Below(3);
    const Flow flow = RandomFlow(n, random);
    std::vector<Cut> cuts = FindCombs(flow.support(), random, kNeverStop);
    combs += cuts.size();
    ExpectSound(cuts, flow);
    if (!FindSubtourCuts(flow.support(), kNeverStop).empty()) continue;
    cuts = FindParityCuts(flow, SmallSets(flow), 3, random);
    parity_cuts += cuts.size();
    ExpectSound(cuts, flow);
  }
  EXPECT_GT(combs, 10);
  EXPECT_GT(parity_cuts, 100);
}

}  // namespace
}  // namespace arctour
