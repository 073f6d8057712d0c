#include "server/store/store.h"

#include <gtest/gtest.h>

namespace arctour {
namespace {

TEST(StoreTest, AJobTooLargeForARowIsRefusedWithoutAskingTheDatabase) {
  const auto store = Store::Open("sqlite:/dev/null/jobs.db");
  v1::SubmitJobRequest request;
  EXPECT_TRUE(absl::IsUnavailable((*store)->Add("a", request, 1).status()));
  request.mutable_problem()->add_labels()->resize(999'999'994);
  const absl::Status status = (*store)->Add("a", std::move(request), 1).status();
  EXPECT_TRUE(absl::IsResourceExhausted(status));
  EXPECT_TRUE(std::string(status.message()).starts_with("the problem takes 1000000000 bytes"))
      << status;
}

}  // namespace
}  // namespace arctour
