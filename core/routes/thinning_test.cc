#include "core/routes/thinning.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "core/routes/coarse_route.h"

namespace arctour {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::Gt;
using testing::Lt;

TEST(Thinning, APlaceThatIsSlowToLeaveStandsForNoNeighbour) {
  const Ends ends = {3, false, {}, {}};
  // Place 2 lies just beyond place 0, down a long one-way road. The way back may be known or not.
  for (const Node next : {0, 1}) {
    Thinning thinning(ends);
    const std::vector<NearLeg> outs = {{0, 2, 1}, {0, 1, 10}, {1, 0, 20}, {2, next, 500}};
    thinning.Thin(outs, {}, 2);
    EXPECT_THAT(thinning.left(), ElementsAre(0, 2));
    ASSERT_EQ(thinning.drops().size(), 1);
    EXPECT_EQ(thinning.drops().front().cost, 15);
  }
}

constexpr Node kPlaces = 3000;

// Those of an even plane, but that the last few, between the clumps, are so many times as long.
std::vector<NearLeg> Drops(Node clumps, double stretch) {
  std::vector<NearLeg> drops;
  for (Node left = kPlaces - 1; left >= 4; --left) {
    const double cost = 1e6 / std::sqrt(left) * (left < clumps ? stretch : 1);
    drops.push_back({left, 0, static_cast<Cost>(cost)});
  }
  return drops;
}

TEST(CoarseLevel, IsSizedByTheClumps) {
  EXPECT_EQ(CoarseLevelSize(Drops(0, 1), kPlaces, true), 0);
  EXPECT_EQ(CoarseLevelSize(Drops(20, 20), kPlaces, false), kPlaces / 10);
  EXPECT_THAT(CoarseLevelSize(Drops(150, 20), kPlaces, false), AllOf(Gt(450), Lt(700)));
  EXPECT_EQ(CoarseLevelSize(Drops(500, 100), kPlaces, false), kPlaces / 3);
}

TEST(CoarseLevel, PaysAmongFaintClumpsIfTheyAreTownsOrPoints) {
  EXPECT_FALSE(IsClumped(Drops(20, 3.5), kPlaces));
  EXPECT_GT(CoarseLevelSize(Drops(20, 3.5), kPlaces, false), 0);
  EXPECT_EQ(CoarseLevelSize(Drops(400, 4), kPlaces, false), 0);
  EXPECT_GT(CoarseLevelSize(Drops(400, 4), kPlaces, true), 0);
}

}  // namespace
}  // namespace arctour
