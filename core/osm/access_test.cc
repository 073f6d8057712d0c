// Access, one-way streets, barriers, ferries and speeds, each on a tiny map.

#include <gmock/gmock.h>

#include "core/osm/drawn_map.h"
#include "core/osm/tags.h"

namespace arctour {
namespace {

using enum TravelMode;

// The way b-m-c is a short cut. The way round is long enough to lose at any speed.
DrawnMap ShortCut(TravelMode mode, const std::string& way_tags, const std::string& node_tags = "") {
  DrawnMap map("a b m c d" + std::string(200, '\n') + "  e   f");
  map.For(mode).Ways("ab cd befc").Way("bmc", way_tags).Tag('m', node_tags);
  return map;
}

// In which directions the short cut is taken: "both", "forward", "backward" or "none".
std::string Use(TravelMode mode, const std::string& way_tags, const std::string& node_tags = "") {
  DrawnMap map = ShortCut(mode, way_tags, node_tags);
  Problem problem = map.Round("ad");
  const std::string there = map.Drive(problem).nodes;
  std::swap(problem.places[0], problem.places[1]);
  const std::string back = map.Drive(problem).nodes;
  EXPECT_THAT(there, testing::AnyOf("abmcd", "abefcd"));
  EXPECT_THAT(back, testing::AnyOf("dcmba", "dcfeba"));
  if (there == "abmcd") return back == "dcmba" ? "both" : "forward";
  return back == "dcmba" ? "backward" : "none";
}

struct TagCase {
  const char *tags, *car, *bicycle, *foot;
};

void ExpectUses(std::initializer_list<TagCase> cases, bool on_node = false) {
  for (const auto& [tags, car, bicycle, foot] : cases) {
    for (const auto& [mode, expected] :
         {std::pair(kCar, car), {kBicycle, bicycle}, {kFoot, foot}}) {
      EXPECT_EQ(Use(mode, on_node ? "" : tags, on_node ? tags : ""), expected)
          << tags << ", mode " << static_cast<int>(mode);
    }
  }
}

TEST(Access, EachKindOfWayHasItsDefault) {
  ExpectUses({{"highway=trunk", "both", "both", "both"},
              {"highway=trunk motorroad=yes", "both", "none", "none"},
              {"highway=service", "both", "both", "both"},
              {"highway=service service=emergency_access", "none", "both", "both"},
              {"highway=track", "none", "both", "both"},
              {"highway=path", "none", "both", "both"},
              {"highway=cycleway", "none", "both", "none"},
              {"highway=footway", "none", "none", "both"},
              {"highway=pedestrian", "none", "none", "both"},
              {"highway=steps", "none", "none", "both"},
              {"highway=construction", "none", "none", "none"},
              {"highway=service area=yes", "none", "none", "both"}});
}

TEST(Access, TheMostSpecificTagWins) {
  ExpectUses({{"access=no", "none", "none", "none"},
              {"access=private", "none", "none", "none"},
              {"access=no foot=yes", "none", "none", "both"},
              {"vehicle=no", "none", "none", "both"},
              {"vehicle=no bicycle=designated", "none", "both", "both"},
              {"motor_vehicle=agricultural", "none", "both", "both"},
              {"motor_vehicle=no motorcar=permissive", "both", "both", "both"},
              {"access=yes motorcar=no", "none", "both", "both"},
              {"motor_vehicle=forestry;yes", "both", "both", "both"},
              {"bicycle=use_sidepath", "both", "none", "both"},
              {"motor_vehicle:backward=no", "forward", "both", "both"},
              {"highway=track access=yes", "both", "both", "both"},
              {"highway=footway access=yes", "none", "none", "both"},
              {"highway=footway bicycle=yes", "none", "both", "both"},
              {"highway=footway bicycle=dismount", "none", "both", "both"}});
}

TEST(Access, ACarMustFit) {
  ExpectUses({{"maxheight=1.8", "none", "both", "both"},
              {"maxheight=3.5", "both", "both", "both"},
              {"maxheight=default", "both", "both", "both"},
              {"maxwidth=1.5", "none", "both", "both"},
              {"maxweight=1.5", "none", "both", "both"},
              {"smoothness=impassable", "none", "none", "both"}});
}

TEST(Access, OneWayStreetsBindVehicles) {
  ExpectUses({{"oneway=yes", "forward", "forward", "both"},
              {"oneway=1", "forward", "forward", "both"},
              {"oneway=true", "forward", "forward", "both"},
              {"oneway=-1", "backward", "backward", "both"},
              {"oneway=reversible", "none", "none", "both"},
              {"oneway=alternating", "both", "both", "both"},
              {"junction=roundabout", "forward", "forward", "both"},
              {"junction=roundabout oneway=no", "both", "both", "both"},
              {"highway=motorway", "forward", "none", "none"},
              {"oneway=yes oneway:bicycle=no", "forward", "both", "both"},
              {"oneway=yes cycleway=opposite_lane", "forward", "both", "both"},
              {"oneway=yes cycleway:left=lane cycleway:left:oneway=-1", "forward", "both", "both"},
              {"oneway:motor_vehicle=yes", "forward", "both", "both"},
              {"oneway:foot=yes", "both", "both", "forward"}});
}

TEST(Access, BarriersStopSomeModes) {
  ExpectUses({{"barrier=bollard", "none", "both", "both"},
              {"barrier=bollard motor_vehicle=yes", "both", "both", "both"},
              {"barrier=gate", "both", "both", "both"},
              {"barrier=gate access=private", "none", "none", "none"},
              {"barrier=gate locked=yes", "none", "none", "none"},
              {"barrier=stile", "none", "none", "both"},
              {"barrier=wall", "none", "none", "none"},
              {"barrier=toll_booth", "both", "both", "both"},
              {"barrier=kerb kerb=lowered", "both", "both", "both"},
              {"barrier=height_restrictor maxheight=1.9", "none", "both", "both"},
              {"highway=crossing bicycle=no", "both", "both", "both"}},
             true);
}

TEST(Access, FerriesCarryWhomTheyAllow) {
  ExpectUses({{"route=ferry", "both", "both", "both"},
              {"route=ferry motor_vehicle=no", "none", "both", "both"}});
}

TEST(Access, LocalStreetsAreNoShortCut) {
  ExpectUses({{"access=destination", "none", "none", "none"},
              {"motor_vehicle=delivery", "none", "both", "both"}});
  DrawnMap map = ShortCut(kCar, "access=destination");
  EXPECT_EQ(map.Route("am"), "abm");
  EXPECT_EQ(map.Route("md"), "mcd");
  EXPECT_EQ(map.Route("bc"), "befc");
}

TEST(Access, LocalStreetsAreNoShortCutAcrossARing) {
  DrawnMap ring("a        1 b 3        e\n\n           m\n\nd        2 c 4        f");
  ring.Way("abefcda").Way("bmc", "access=destination");
  EXPECT_EQ(ring.Route("12"), "ad");
  EXPECT_EQ(ring.Route("34"), "ef");
}

TEST(Access, APublicStreetBehindALocalOneIsServed) {
  DrawnMap map("a         b c d\n\n          e");
  map.Ways("ab be cd").Way("bc", "access=destination");
  EXPECT_EQ(map.Route("ada"), "abcdcba");
}

double SecondsFor100Metres(TravelMode mode, const std::string& tags, const std::string& node = "") {
  return DrawnMap("a    m    b").For(mode).Way("amb", tags).Tag('m', node).Drive("ab").cost;
}

TEST(Speeds, FollowTheKindOfWayItsLimitAndItsSurface) {
  EXPECT_EQ(SecondsFor100Metres(kCar, "highway=residential"), 14.4);
  EXPECT_EQ(SecondsFor100Metres(kCar, "highway=motorway"), 4);
  EXPECT_EQ(SecondsFor100Metres(kCar, "maxspeed=50"), 9);
  EXPECT_EQ(SecondsFor100Metres(kCar, "maxspeed=30 maxspeed:forward=DE:urban"), 9);
  EXPECT_EQ(SecondsFor100Metres(kCar, "maxspeed=signals"), 14.4);
  EXPECT_EQ(SecondsFor100Metres(kCar, "maxspeed=50 surface=mud"), 36);
  EXPECT_EQ(SecondsFor100Metres(kCar, "", "highway=traffic_signals"), 16.4);
  EXPECT_EQ(SecondsFor100Metres(kCar, "", "highway=stop direction=backward"), 14.4);
  EXPECT_EQ(SecondsFor100Metres(kCar, "", "barrier=gate"), 74.4);
  EXPECT_EQ(SecondsFor100Metres(kCar, "route=ferry duration=00:20"), 1200);
  EXPECT_EQ(SecondsFor100Metres(kBicycle, "maxspeed=50"), 24);
  EXPECT_EQ(SecondsFor100Metres(kBicycle, "bicycle=dismount"), 90);
  EXPECT_EQ(SecondsFor100Metres(kFoot, ""), 72);
}

TEST(Speeds, ATurnAcrossTheTrafficTakesLonger) {
  for (const bool keep_left : {false, true}) {
    DrawnMap map("  b     r s\n\na x c   u t\n\n  d");
    map.Ways("axc bxd").Way(keep_left ? "rstur" : "rutsr", "junction=roundabout");
    const double straight = map.Drive("db").cost;
    EXPECT_NEAR(map.Drive("da").cost - straight, keep_left ? 2 : 7, 0.01);
    EXPECT_NEAR(map.Drive("dc").cost - straight, keep_left ? 7 : 2, 0.01);
    EXPECT_EQ((*map.Prepare())->facts().left_hand_traffic, keep_left);
  }
}

TEST(Speeds, TheShortestWayCostsMetresAndStillHasItsTime) {
  DrawnMap map("a         b\nc         d");
  map.Way("ab", "highway=living_street").Way("acdb", "highway=primary");
  EXPECT_EQ(map.Route("ab"), "acdb");
  const DrawnMap::Driven shortest = map.For(kCar, true).Drive("ab");
  EXPECT_EQ(shortest.nodes, "ab");
  EXPECT_EQ(shortest.cost, 100);
  EXPECT_EQ(shortest.trip.distance, 100);
  EXPECT_EQ(shortest.trip.duration, 36);
  EXPECT_EQ((*NetworkLegs(map.Round("ab")))->Table(true, [] { return false; })->durations[1], 36);
}

TEST(Tags, QuantitiesAreReadInTheirUnits) {
  using testing::DoubleNear, testing::Optional;
  EXPECT_THAT(osm::ParseKmPerHour("30 mph"), Optional(DoubleNear(48.28, 0.01)));
  EXPECT_THAT(osm::ParseMetres("6'6\""), Optional(DoubleNear(1.98, 0.01)));
  EXPECT_EQ(osm::ParseMetres("2,1 m"), 2.1);
  EXPECT_EQ(osm::ParseTonnes("3500 kg"), 3.5);
  EXPECT_EQ(osm::ParseSeconds("20"), 1200);
  EXPECT_EQ(osm::ParseSeconds("01:02:03"), 3723);
  EXPECT_EQ(osm::ParseSeconds("P1DT1H30M"), 91800);
  for (const char* nonsense : {"", "0", "-5", ".", "fast", "5 furlongs", "P", "PT", "1:2:3:4"}) {
    EXPECT_EQ(osm::ParseKmPerHour(nonsense), std::nullopt) << nonsense;
    EXPECT_EQ(osm::ParseSeconds(nonsense), std::nullopt) << nonsense;
  }
}

}  // namespace
}  // namespace arctour
