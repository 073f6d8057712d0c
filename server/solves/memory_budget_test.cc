#include "server/solves/memory_budget.h"

#include <gtest/gtest.h>

#include <utility>

namespace arctour {
namespace {

TEST(MemoryBudgetTest, TellsNeverFromNotNow) {
  MemoryBudget budget(100);
  Reservation first(budget), second(budget);
  EXPECT_TRUE(absl::IsResourceExhausted(first.Resize(101)));
  EXPECT_TRUE(first.Resize(60).ok());
  EXPECT_TRUE(absl::IsUnavailable(second.Resize(41)));
  EXPECT_EQ(budget.reserved(), 60);
  EXPECT_TRUE(first.Resize(59).ok());
  EXPECT_TRUE(second.Resize(41).ok());
}

TEST(MemoryBudgetTest, WaitingForWhatLastsIsPointless) {
  MemoryBudget budget(100);
  Reservation network(budget), job(budget);
  ASSERT_TRUE(network.Resize(60).ok());
  budget.set_lasting(60);
  EXPECT_TRUE(absl::IsResourceExhausted(job.Resize(41)));
  EXPECT_TRUE(job.Resize(40).ok());
}

TEST(MemoryBudgetTest, AReservationIsGivenBackOnce) {
  MemoryBudget budget(100);
  {
    Reservation first(budget), second(budget);
    ASSERT_TRUE(first.Resize(10).ok() && second.Resize(20).ok());
    second = std::move(first);
    EXPECT_EQ(budget.reserved(), 10);
    const Reservation third = std::move(second);
    EXPECT_EQ(budget.reserved(), 10);
  }
  EXPECT_EQ(budget.reserved(), 0);
}

}  // namespace
}  // namespace arctour
