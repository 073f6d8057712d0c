#include <gmock/gmock.h>

#include "core/osm/drawn_map.h"

namespace arctour {
namespace {

// One who may not turn from s at x drives on to a dead end, and comes back. The nearest is n.
DrawnMap Crossing() {
  DrawnMap map(R"(
       n
w      x   e

       s)");
  return map.Ways("sx wx nx ex");
}

TEST(Restrictions, ABannedTurnIsDrivenRound) {
  DrawnMap map = Crossing().Restrict("sx", "x", "wx", "restriction=no_left_turn");
  EXPECT_EQ(map.Route("sw"), "sxnxw");
  EXPECT_EQ(map.Route("ws"), "wxs");
  EXPECT_EQ(map.Route("se"), "sxe");
}

TEST(Restrictions, AnOnlyTurnBansAllOthers) {
  DrawnMap map = Crossing().Restrict("sx", "x", "ex", "restriction=only_right_turn");
  EXPECT_EQ(map.Route("sw"), "sxexw");
  EXPECT_EQ(map.Route("sn"), "sxexn");
  EXPECT_EQ(map.Route("nw"), "nxw");
}

TEST(Restrictions, NoEntryAndNoExitHaveSeveralWays) {
  EXPECT_EQ(Crossing().Restrict("sx nx", "x", "wx", "restriction=no_entry").Route("sw"), "sxexw");
  EXPECT_EQ(Crossing().Restrict("sx", "x", "wx nx", "restriction=no_exit").Route("sw"), "sxexw");
}

TEST(Restrictions, BindTheModesThatTheyName) {
  struct Binding {
    const char* tags;
    bool car, bicycle, foot;
  };
  for (const auto& [tags, car, bicycle, foot] : std::initializer_list<Binding>{
           {"restriction=no_left_turn", true, true, false},
           {"restriction=no_left_turn except=psv;bicycle", true, false, false},
           {"restriction=no_left_turn except=motorcar", false, true, false},
           {"restriction:motorcar=no_left_turn", true, false, false},
           {"restriction:bicycle=no_left_turn", false, true, false},
           {"restriction:hgv=no_left_turn", false, false, false},
           {"type=restriction:motorcar restriction=no_left_turn", true, false, false},
           {"restriction:foot=no_left_turn", false, false, true},
           {"restriction=no_right_turn_on_red", false, false, false},
           {"restriction:conditional=no_left_turn@(07:00-09:00)", false, false, false}}) {
    DrawnMap map = Crossing().Restrict("sx", "x", "wx", tags);
    EXPECT_EQ(map.For(TravelMode::kCar).Route("sw") != "sxw", car) << tags;
    EXPECT_EQ(map.For(TravelMode::kBicycle).Route("sw") != "sxw", bicycle) << tags;
    EXPECT_EQ(map.For(TravelMode::kFoot).Route("sw") != "sxw", foot) << tags;
  }
}

TEST(Restrictions, AStopInTheJunctionIsNoWayRoundABan) {
  DrawnMap map = Crossing().Restrict("sx", "x", "wx", "restriction=no_left_turn");
  EXPECT_EQ(map.Route("sxw"), "sxnxw");
  EXPECT_EQ(map.Route("xw"), "xw");
}

TEST(Restrictions, OneWithAMissingMemberIsCounted) {
  DrawnMap map = Crossing().Restrict("sx", "x", "yz", "restriction=only_straight_on");
  EXPECT_EQ(map.Route("sw"), "sxw");
  EXPECT_THAT(map.notes(), testing::HasSubstr("1 turn restriction of 1 left out"));
}

TEST(Restrictions, NoUTurnAlongAWayLeavesItsOtherTurns) {
  DrawnMap map("a x b\n  c");
  map.Ways("axb xc").Restrict("axb", "x", "axb", "restriction=no_u_turn");
  EXPECT_EQ(map.Route("ab"), "axb");
}

// Two carriageways, and a street that crosses both. Routes are the shortest.
DrawnMap Median() {
  DrawnMap map(R"(
      n

a     b        c
      m
f     e        d
      s)");
  return map.For(TravelMode::kCar, true).Ways("ab bc cd de ef nb bm me es");
}

TEST(Restrictions, ABanViaWaysBindsOnlyThoseWhoCameThatWay) {
  for (const char* via : {"bm me", "me bm"}) {
    DrawnMap map = Median().Restrict("ab", via, "ef", "restriction=no_u_turn");
    EXPECT_EQ(map.Route("af"), "abmesef");
    EXPECT_EQ(map.Route("as"), "abmes");
    EXPECT_EQ(map.Route("nf"), "nbmef");
    EXPECT_EQ(map.Route("am"), "abm");
  }
}

TEST(Restrictions, AnOnlyTurnViaWaysMustBeFollowedToItsEnd) {
  DrawnMap map = Median().Restrict("ab", "bm me", "es", "restriction=only_straight_on");
  EXPECT_EQ(map.Route("an"), "abmesembn");
  EXPECT_EQ(map.Route("nf"), "nbmef");
}

TEST(Restrictions, OverlappingBansAllHold) {
  DrawnMap map = Median()
                     .Restrict("ab", "bm me", "ef", "restriction=no_u_turn")
                     .Restrict("bm", "me", "es", "restriction=no_straight_on")
                     .Restrict("me", "e", "de", "restriction=no_left_turn");
  EXPECT_EQ(map.Route("af"), "abnbmef");
  EXPECT_EQ(map.Route("as"), "abnbmefes");
}

}  // namespace
}  // namespace arctour
