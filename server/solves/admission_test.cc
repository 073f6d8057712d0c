#include "server/solves/admission.h"

#include <gtest/gtest.h>

#include "core/construction/clause_search.h"

namespace arctour {
namespace {

TEST(AdmissionTest, TheEstimateCoversTheSatSolverWhereItMayRun) {
  Problem problem;
  problem.node_count = 3000;
  problem.tails.resize(300'000);
  const Bytes sat = ClauseSearch::MostBytes(3000, 300'000);
  EXPECT_GT(EstimateJobBytes(problem, {}), sat);
  problem.initial_tour.resize(3000);
  EXPECT_LT(EstimateJobBytes(problem, {}), sat);
}

TEST(AdmissionTest, TheEstimateCoversTheDetoursOfAnArcList) {
  Problem problem;
  problem.tails.resize(1'000'000);
  problem.node_count = 3100;
  const Bytes without = EstimateJobBytes(problem, {});
  problem.node_count = 3000;
  EXPECT_GT(EstimateJobBytes(problem, {}), without + Bytes{7} * 3000 * 3000);
}

TEST(AdmissionTest, TheEstimateCoversTheTableOfLegsAndTheBeam) {
  Problem problem;
  problem.node_count = 3000;
  problem.places.resize(3000);
  problem.network_name = "town";
  EXPECT_GT(EstimateJobBytes(problem, {}), Bytes{40} * 3000 * 3000);
  problem.u_turn_cost = 20;
  EXPECT_GT(EstimateJobBytes(problem, {}), Bytes{40} * 6000 * 6000);
  problem.rules.resize(1);
  EXPECT_GT(EstimateJobBytes(problem, {}), Bytes{40} * 6000 * 6000 + 150'000'000);
  problem.rules[0].latest = 3600;
  EXPECT_GT(EstimateJobBytes(problem, {}), Bytes{64} * 6000 * 6000);
  problem.places.resize(problem.node_count = 10);
  EXPECT_LT(EstimateJobBytes(problem, {}), 32 * kMiB);
}

}  // namespace
}  // namespace arctour
