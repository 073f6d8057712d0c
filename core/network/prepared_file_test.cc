// The files in version-1/ are never made again: they stand for what users have stored.

#include "core/network/prepared_file.h"

#include <gmock/gmock.h>

#include <sstream>

#include "core/network/network.h"
#include "core/network/network_legs.h"
#include "core/network/scratch_file.h"

namespace arctour {
namespace {

using testing::HasSubstr;

// A car's shortest ways. There is no U-turn from 1 by 2 and 5 to 6, and 1-6 is for local traffic.
//
//              7
//              | 20 m
//   1 - 60 m - 2 - 90 m - 3
//   :          | 20 m     | Mühlweg
//   6 -------- 5 -------- 4
//              | 10 m
//              8
constexpr const char* kStoredMap = ARCTOUR_VERSION_1 "/map.network";
// mill → bay → zoo → mill, at 1.5, 2.25 and 4.
constexpr const char* kStoredArcs = ARCTOUR_VERSION_1 "/arcs.network";

std::string BytesOf(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

std::string RefusalOf(const std::string& bytes) {
  const ScratchFile file("bad.network", bytes);
  const absl::Status status = Network::Open(file.path).status();
  EXPECT_EQ(status.code(), absl::StatusCode::kInvalidArgument);
  EXPECT_THAT(std::string(status.message()), HasSubstr(file.path));
  return std::string(status.message());
}

TEST(PreparedFile, AMapOfVersion1StillGivesItsRoutes) {
  Problem problem;
  problem.network = Network::Open(kStoredMap).value();
  EXPECT_EQ(problem.network->facts().profile, "car");
  EXPECT_EQ(problem.network->facts().cost_unit, "metres");
  constexpr double kDegreesPerMetre = 1 / 111195.08;
  for (const auto& [east, north] : {std::pair(10, 5), {10, -25}, {155, -10}}) {
    problem.places.push_back(
        {.latitude = north * kDegreesPerMetre, .longitude = 20 + east * kDegreesPerMetre});
  }
  problem.places.push_back({.node = "8"});
  const std::unique_ptr<LegSource> legs = NetworkLegs(problem).value();
  EXPECT_THAT(
      legs->Table(false, [] { return false; })->costs,
      testing::ElementsAre(0, 140, 150, 80, 120, 0, 150, 60, 150, 150, 0, 110, 80, 60, 110, 0));
  Solution solution;
  legs->Describe(std::vector<Node>{0, 2}, solution);
  EXPECT_EQ(solution.trip->waypoints[2].street, "Mühlweg");
  EXPECT_EQ(solution.trip->line.x.size(), 4);
  EXPECT_NEAR(solution.trip->duration, 150 / (25 / 3.6), 0.1);
}

TEST(PreparedFile, AnArcListOfVersion1StillGivesItsCosts) {
  Problem problem;
  problem.network = Network::Open(kStoredArcs).value();
  problem.places = {{.node = "zoo"}, {.node = "bay"}};
  EXPECT_THAT(NetworkLegs(problem).value()->Table(false, [] { return false; })->costs,
              testing::ElementsAre(0, 5.5, 2.25, 0));
}

TEST(PreparedFile, ADraftIsSavedAsItWasRead) {
  network::Draft draft;
  const auto copy = [](auto& to, const auto& from) { to.assign(from.begin(), from.end()); };
  network::Draft::Zip(copy, draft, Network::Open(kStoredMap).value()->contents());
  const ScratchFile file("saved.network", "an older file");
  ASSERT_TRUE(Network(network::ContentsOf(std::move(draft))).Save(file.path).ok());
  EXPECT_EQ(BytesOf(file.path), BytesOf(kStoredMap));
}

TEST(PreparedFile, AnyDamageIsRefusedByName) {
  const std::string whole = BytesOf(kStoredArcs);
  for (std::size_t i = 0; i < whole.size(); ++i) {
    std::string damaged = whole;
    damaged[i] ^= 4;
    EXPECT_THAT(RefusalOf(damaged), HasSubstr("damaged")) << i;
    EXPECT_THAT(RefusalOf(whole.substr(0, i)),
                HasSubstr(i < 8 ? "not a prepared network" : "cut off"))
        << i;
  }
  EXPECT_THAT(RefusalOf(whole + "\n"), HasSubstr("damaged"));
  EXPECT_EQ(Network::Open("no-such.network").status().code(), absl::StatusCode::kNotFound);
}

TEST(PreparedFile, OverwritingItHarmsNoNetwork) {
  const ScratchFile file("live.network", BytesOf(kStoredMap));
  const Network copied(network::ReadPreparedFile(file.path).value());
  const Network mapped(network::ReadPreparedFile(file.path, 0).value());
  const Bounds world = {-180, -90, 180, 90};
  EXPECT_EQ(mapped.StreetsWithin(world, 100)->streets.size(), 7);
  std::ofstream(file.path) << "short";
  EXPECT_EQ(copied.StreetsWithin(world, 100)->streets.size(), 7);
  EXPECT_EQ(mapped.StreetsWithin(world, 100).status().code(), absl::StatusCode::kUnavailable);
}

}  // namespace
}  // namespace arctour
