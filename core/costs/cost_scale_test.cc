#include "core/costs/cost_scale.h"

#include <gtest/gtest.h>

#include <cfloat>
#include <cmath>

namespace arctour {
namespace {

using Costs = std::vector<double>;

std::vector<Cost> ExactUnits(const Costs& costs, double route_arcs = 100) {
  const CostScale scale(costs, route_arcs);
  EXPECT_TRUE(scale.exact());
  std::vector<Cost> units;
  for (const double cost : costs) {
    units.push_back(scale.ToUnits(cost));
    EXPECT_EQ(scale.ToCaller(units.back()), cost);
  }
  return units;
}

TEST(CostScaleTest, TakesTheCoarsestExactUnit) {
  using Units = std::vector<Cost>;
  EXPECT_EQ(ExactUnits({0, 0}), (Units{0, 0}));
  EXPECT_EQ(ExactUnits({3, 0, 2147483647}), (Units{3, 0, 2147483647}));
  EXPECT_EQ(ExactUnits({0, 1.5, 2, 4}), (Units{0, 3, 4, 8}));
  EXPECT_EQ(ExactUnits({2e15, 3e15}), (Units{2, 3}));
  EXPECT_EQ(ExactUnits({0.1, 12.7, 1e12}), (Units{1, 127, 10'000'000'000'000}));
  EXPECT_EQ(ExactUnits({4.35, 0.000001}), (Units{4'350'000, 1}));
}

TEST(CostScaleTest, IsExactJustWhileTheDearestRouteFits) {
  EXPECT_TRUE(CostScale(Costs{1, 0x1p43}, 1024).exact());
  EXPECT_FALSE(CostScale(Costs{1, 0x1p43 + 1}, 1024).exact());
}

TEST(CostScaleTest, RoundsOtherCostsDownByAUnitAtMost) {
  for (const Costs& costs : {Costs{1.0 / 3, 2}, Costs{1e-7, 5}, Costs{0.1, 1e30}, Costs{7, DBL_MAX},
                             Costs{DBL_TRUE_MIN, DBL_MIN}}) {
    const CostScale scale(costs, 1000);
    EXPECT_FALSE(scale.exact());
    EXPECT_LE(scale.ToUnits(costs[1]) * 1000, kMaxTourCost);
    EXPECT_GE(scale.ToUnits(costs[1]) * 1000, kMaxTourCost / 4);
    for (const double cost : costs) {
      EXPECT_LE(scale.ToCaller(scale.ToUnits(cost)), cost);
      EXPECT_GT(scale.ToCaller(scale.ToUnits(cost) + 1), cost);
    }
  }
}

TEST(CostScaleTest, FindsTheUnitsWithinATarget) {
  const CostScale scale(Costs{0.01, 5}, 10);
  EXPECT_EQ(scale.UnitsWithin(0), 0);
  EXPECT_EQ(scale.UnitsWithin(4.35), 435);
  EXPECT_EQ(scale.UnitsWithin(std::nextafter(4.35, 0)), 434);
  EXPECT_EQ(scale.UnitsWithin(INFINITY), kMaxTourCost);
}

TEST(SumOfTest, LosesNoSmallCosts) {
  EXPECT_EQ(SumOf(Costs{0x1p53, 1, 1}), 0x1p53 + 2);
  EXPECT_EQ(SumOf(Costs{DBL_MAX, DBL_MAX, 1}), INFINITY);
}

}  // namespace
}  // namespace arctour
