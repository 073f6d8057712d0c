// Snapping and headings, on tiny maps.

#include <gmock/gmock.h>

#include "core/osm/drawn_map.h"

namespace arctour {
namespace {

using testing::HasSubstr;

TEST(Snapping, APlaceGoesToTheNearestPointAlongAStreet) {
  DrawnMap map(R"(
   1
a      b
       c
          2
       d)");
  const DrawnMap::Driven driven = map.Way("abcd", "name=Bend").Drive("12");
  EXPECT_EQ(driven.nodes, "bc");
  EXPECT_EQ(driven.trip.distance, 60);
  EXPECT_NEAR(driven.cost, 60 / (25 / 3.6), 0.1);
  EXPECT_EQ(driven.trip.duration, driven.cost);
  EXPECT_EQ(driven.trip.waypoints[0].distance, 10);
  EXPECT_EQ(driven.trip.waypoints[1].distance, 30);
  EXPECT_EQ(driven.trip.waypoints[1].street, "Bend");
  EXPECT_THAT(driven.trip.attribution, HasSubstr("OpenStreetMap"));
}

TEST(Snapping, APlaceBehindOnAOneWayStreetTakesALap) {
  DrawnMap map("a 1 2 b\n\nd     c");
  map.Way("abcda", "oneway=yes");
  EXPECT_EQ(map.Drive("12").trip.distance, 20);
  EXPECT_EQ(map.Route("21"), "bcda");
  EXPECT_EQ(map.Drive("11").cost, 0);
  EXPECT_EQ(map.Drive("aa").cost, 0);
}

TEST(Snapping, AvoidsIslandsTrapsAndFerries) {
  DrawnMap map(R"(
a 1       b         c

   x 2 3 y  4     5
          t         f)");
  map.Ways("abc xy").Way("bt", "oneway=yes").Way("cf", "route=ferry");
  const Trip trip = map.Drive("12451").trip;
  for (const int stop : {1, 2, 3}) EXPECT_EQ(trip.waypoints[stop].distance, 20) << stop;
  EXPECT_THAT(map.notes(), HasSubstr("2 street segments of 5 cannot be reached"));
  // Places that are all on one island stay there.
  EXPECT_EQ(map.Drive("23").trip.waypoints[0].distance, 0);
}

TEST(Snapping, AFarPlaceIsRefusedByName) {
  DrawnMap map("a 1 b\n\n\n  2");
  Problem problem = map.Way("ab").Round("12");
  problem.places[1].radius = 25;
  absl::Status status = NetworkLegs(problem).status();
  EXPECT_EQ(status.message(), "\"2\" has no usable street within 25 m: the nearest is 30 m away");
  EXPECT_EQ(PlaceWithNoStreet(status), 1);

  std::swap(problem.places[0].latitude, problem.places[0].longitude);
  status = NetworkLegs(problem).status();
  EXPECT_THAT(std::string(status.message()), HasSubstr("look swapped"));
  EXPECT_EQ(PlaceWithNoStreet(status), 0);

  problem.places[0] = {.node = "7"};
  status = NetworkLegs(problem).status();
  EXPECT_EQ(status.message(), "place 0: the network has no node \"7\" on a usable street");
  EXPECT_EQ(PlaceWithNoStreet(status), std::nullopt);
}

// In metres. 2 is on the north side of the street. Round the block is 120 m.
DrawnMap Block() {
  DrawnMap map(R"(
     2
a 1       b   c

          e   d



              f)");
  return map.For(TravelMode::kCar, true).Ways("ab bcdeb df");
}

DrawnMap::Driven DriveWith(DrawnMap map, const std::string& places, double u_turn_cost,
                           Kerb kerb = Kerb::kEither) {
  Problem problem = map.Round(places);
  problem.u_turn_cost = u_turn_cost;
  problem.kerb = kerb;
  return map.Drive(problem);
}

TEST(Headings, TurningRoundAtAStopHasItsCost) {
  EXPECT_EQ(DriveWith(Block(), "121", 0).cost, 60);
  const DrawnMap::Driven paid = DriveWith(Block(), "121", 25.5);
  EXPECT_EQ(paid.cost, 85.5);
  EXPECT_EQ(paid.trip.distance, 60);
  for (const double u_turn_cost : {500.0, HUGE_VAL}) {
    const DrawnMap::Driven round = DriveWith(Block(), "121", u_turn_cost);
    EXPECT_EQ(round.cost, 280);
    EXPECT_EQ(round.trip.distance, 280);
  }
}

TEST(Headings, TheEndOfADeadEndAlwaysLetsOneTurn) {
  EXPECT_EQ(DriveWith(Block(), "dfd", 7).cost, 87);
  EXPECT_EQ(DriveWith(Block(), "dfd", HUGE_VAL).cost, 80);
}

TEST(Headings, DrivingStraightThroughAJunctionIsNoUTurn) {
  EXPECT_EQ(DriveWith(Block(), "abc", 1000).cost, 140);
  EXPECT_EQ(DriveWith(Block(), "cba", 1000).cost, 140);
  EXPECT_EQ(DriveWith(Block(), "aba", 5).cost, 205);
}

TEST(Headings, TheKerbDecidesFromWhereOneComes) {
  EXPECT_EQ(DriveWith(Block(), "12", 0, Kerb::kLeft).cost, 30);
  EXPECT_EQ(DriveWith(Block(), "12", 0, Kerb::kRight).cost, 250);
  EXPECT_EQ(DriveWith(Block(), "c2", 0, Kerb::kRight).cost, 90);

  DrawnMap map = Block();
  Problem problem = map.Round("12");
  problem.kerb = Kerb::kRight;
  problem.places[1].kerb = Kerb::kLeft;
  EXPECT_EQ(map.Drive(problem).cost, 30);
}

TEST(Headings, AOneWayStreetIsServedOnBothSides) {
  DrawnMap map("    2\na 1   b\n\nd     c");
  map.For(TravelMode::kCar, true).Way("abcda", "oneway=yes");
  EXPECT_EQ(DriveWith(map, "12", HUGE_VAL, Kerb::kRight).cost, 20);
}

}  // namespace
}  // namespace arctour
