#include "core/matrix/short_cuts.h"

#include <gtest/gtest.h>

#include "core/graph/test_graphs.h"

namespace arctour {
namespace {

// Houses in streets. Each has a stay that is part of all its legs, and a few legs are off or
// missing.
struct Houses {
  static constexpr Node kSize = 150;

  Houses(Cost unit, Random& random) {
    const Graph streets = StreetMatrix(kSize, random);
    const std::uint32_t longest_stay = random.Below(2) == 0 ? 1 : 5;
    const std::uint32_t wanted_eighths = random.Below(4) == 0 ? 2 : 7;
    for (Node node = 0; node < kSize; ++node) {
      sites.push_back({node, unit * random.Below(longest_stay)});
      wanted.push_back(random.Below(8) < wanted_eighths);
    }
    for (const Site& from : sites) {
      for (const Site& to : sites) {
        const Arc arc = streets.Find(from.node, to.node);
        table.push_back(arc == kNoArc ? Matrix::kMissing : unit * streets.cost(arc) + to.stay);
      }
    }
    for (Node faults = random.Below(6); faults > 0; --faults) {
      Cost& leg = table[random.Below(table.size())];
      leg = std::min(leg + (random.Below(4) == 0 ? Matrix::kMissing : 1), Matrix::kMissing);
    }
  }

  Cost Leg(Node from, Node to) const { return table[from * kSize + to]; }

  bool IsShortCut(Node via) const {
    for (Node from = 0; from < kSize; ++from) {
      for (Node to = 0; to < kSize; ++to) {
        if (std::max(Leg(from, via), Leg(via, to)) == Matrix::kMissing) continue;
        if (from == to && !wanted[from]) continue;
        const Cost direct = from == to ? sites[from].stay : Leg(from, to);
        if (Leg(from, via) + Leg(via, to) - sites[via].stay < direct) return true;
      }
    }
    return false;
  }

  std::vector<Site> sites;
  std::vector<bool> wanted;
  std::vector<Cost> table;
};

TEST(ShortCuts, AreThoseThatAllSumsShowOrMoreAmongHugeCosts) {
  std::array<int, 2> answers = {};
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool huge = seed % 5 == 0;
    const Houses houses(huge ? 1'000'000'007 : 1, random);
    const Matrix matrix(Houses::kSize, std::bind_front(&Houses::Leg, &houses));
    Packed legs = *Packed::Of(matrix, houses.sites, kNeverStop);
    ASSERT_EQ(legs.exact(), !huge);
    const std::vector<bool> found = *FindShortCuts(legs, houses.wanted, kNeverStop);
    for (Node via = 0; via < Houses::kSize; ++via) {
      if (!houses.wanted[via]) continue;
      ASSERT_EQ(found[via], houses.IsShortCut(via) || (huge && found[via])) << via;
      ++answers[found[via]];
    }
  }
  EXPECT_GT(std::ranges::min(answers), 1000);
}

}  // namespace
}  // namespace arctour
