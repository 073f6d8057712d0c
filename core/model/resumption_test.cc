#include "core/model/resumption.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace arctour {
namespace {

Solution TourOf(double cost, double bound, double seconds) {
  Solution solution;
  solution.status = Status::kFeasible;
  solution.tour = {1, 0};
  solution.cost = cost;
  solution.lower_bound = bound;
  solution.elapsed = Seconds(seconds);
  solution.iterations = 30;
  return solution;
}

TEST(ResumptionTest, TheNextRunGetsWhatIsLeft) {
  Options options;
  options.iteration_limit = 50;
  Resumption resumption(options, {0, 1});
  EXPECT_THAT(resumption.initial_tour(), ::testing::ElementsAre(0, 1));
  for (const int left : {20, 0}) {
    resumption.Offer(TourOf(9, 5, 1));
    resumption.NextRun();
    EXPECT_EQ(resumption.options().iteration_limit, left);
  }
  EXPECT_FALSE(resumption.options().time_limit);
  EXPECT_THAT(resumption.initial_tour(), ::testing::ElementsAre(1, 0));
}

TEST(ResumptionTest, CostsOnlyFallAndBoundsOnlyRise) {
  Resumption resumption({}, {});
  EXPECT_TRUE(resumption.Offer(TourOf(9, 5, 4)));
  resumption.NextRun();
  EXPECT_EQ(resumption.options().time_limit, Seconds(6));
  EXPECT_FALSE(resumption.Offer(TourOf(9, 0, 1)));
  const Solution result = resumption.Complete(TourOf(8, 2, 6));
  EXPECT_EQ(result.lower_bound, 5);
  EXPECT_EQ(result.elapsed, Seconds(10));
}

TEST(ResumptionTest, ARunWithNoTourCostsNoTime) {
  Resumption resumption({}, {});
  resumption.Note({{}, 0, Seconds(9), 0});
  resumption.NextRun();
  EXPECT_EQ(EffectiveTimeLimit(resumption.options()), Seconds(10));
}

}  // namespace
}  // namespace arctour
