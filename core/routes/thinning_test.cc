#include "core/routes/thinning.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace arctour {
namespace {

using testing::ElementsAre;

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

}  // namespace
}  // namespace arctour
