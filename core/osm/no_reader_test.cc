#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "core/osm/load_network.h"

namespace arctour {
namespace {

using ::testing::HasSubstr;

TEST(WithoutLibosmium, AMapIsRefusedWithTheNameOfTheOption) {
  const absl::Status status = LoadNetwork(ARCTOUR_EXAMPLES "/town.osm").status();
  EXPECT_EQ(status.code(), absl::StatusCode::kUnimplemented);
  EXPECT_THAT(status.message(), HasSubstr("town.osm is an OpenStreetMap file"));
  EXPECT_THAT(status.message(), HasSubstr("ARCTOUR_BUILD_OSM_READER=OFF"));
}

TEST(WithoutLibosmium, AnArcListIsStillANetwork) {
  EXPECT_EQ(LoadNetwork(ARCTOUR_EXAMPLES "/town.gr").status(), absl::OkStatus());
}

}  // namespace
}  // namespace arctour
