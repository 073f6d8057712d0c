// The defaults for access follow the worldwide table of the OpenStreetMap wiki's page "OSM tags for
// routing/Access restrictions". A car's speeds are close to OSRM's, so that times can be compared.

#include "core/osm/profile.h"

namespace arctour::osm {
namespace {

using enum Entry;
using enum network::StreetClass;

constexpr double kBlocks = Profile::kBlocks;

}  // namespace

// clang-format off

Profile CarProfile() {
  return {
      .name = "car",
      .modes = {"motorcar", "motor_vehicle", "vehicle"},
      .is_motor = true,
      .highways = {
          {"motorway",       90, kMotorway},
          {"motorway_link",  45, kMotorway},
          {"trunk",          85, kTrunk},
          {"trunk_link",     40, kTrunk},
          {"primary",        65, kPrimary},
          {"primary_link",   30, kPrimary},
          {"secondary",      55, kSecondary},
          {"secondary_link", 25, kSecondary},
          {"tertiary",       40, kTertiary},
          {"tertiary_link",  20, kTertiary},
          {"unclassified",   25, kStreet},
          {"residential",    25, kStreet},
          {"living_street",  10, kStreet},
          {"road",           10, kStreet},
          {"service",        15, kService},
          {"track",          10, kPath, kIfAllowed},
          {"pedestrian",     10, kPath, kIfNamed},
          {"busway",         10, kPath, kIfNamed},
          {"path",           10, kPath, kIfNamed},
          {"cycleway",       10, kPath, kIfNamed},
          {"footway",        10, kPath, kIfNamed},
      },
      .share_of_limit = 0.8,
      .top_speeds = {
          {"compacted", 80}, {"fine_gravel", 80}, {"paving_stones", 60}, {"sett", 40},
          {"unpaved", 40}, {"gravel", 40}, {"ground", 40}, {"dirt", 40}, {"grass", 40},
          {"cobblestone", 30}, {"earth", 20}, {"sand", 20}, {"mud", 10},
          {"grade1", 60}, {"grade2", 40}, {"grade3", 30}, {"grade4", 25}, {"grade5", 20},
          {"bad", 40}, {"very_bad", 20}, {"horrible", 10}, {"very_horrible", 5}, {"impassable", 0},
      },
      .height = 2.0, .width = 1.9, .length = 4.8, .tonnes = 2.0,
      .barriers = {
          {"no", 0}, {"entrance", 0}, {"arch", 0}, {"sally_port", 0}, {"cattle_grid", 0},
          {"height_restrictor", 0}, {"toll_booth", 0}, {"border_control", 0},
          {"gate", 60}, {"lift_gate", 60}, {"swing_gate", 60}, {"sliding_gate", 60},
      },
      .other_barriers = kBlocks,
      .delays = {{"traffic_signals", 2}, {"stop", 2}, {"give_way", 1}},
      .near_turns = {0, 0.2, 2, 6.5, 7.5},
      .far_turns = {0, 1.5, 7, 9.5, 9.5},
      .u_turn_seconds = 27.5,
  };
}

Profile BicycleProfile() {
  return {
      .name = "bicycle",
      .modes = {"bicycle", "vehicle"},
      .highways = {
          {"motorway",       15, kMotorway, kIfNamed},
          {"motorway_link",  15, kMotorway, kIfNamed},
          {"trunk",          15, kTrunk},
          {"trunk_link",     15, kTrunk},
          {"primary",        15, kPrimary},
          {"primary_link",   15, kPrimary},
          {"secondary",      15, kSecondary},
          {"secondary_link", 15, kSecondary},
          {"tertiary",       15, kTertiary},
          {"tertiary_link",  15, kTertiary},
          {"unclassified",   15, kStreet},
          {"residential",    15, kStreet},
          {"living_street",  12, kStreet},
          {"road",           15, kStreet},
          {"service",        15, kService},
          {"cycleway",       15, kPath},
          {"track",          12, kPath},
          {"path",           12, kPath},
          {"busway",         15, kPath, kIfNamed},
          {"pedestrian",     10, kPath, kIfNamed},
          {"footway",        10, kPath, kIfNamed},
          {"bridleway",       8, kPath, kIfNamed},
          {"steps",           2, kPath, kIfNamed},
      },
      .top_speeds = {
          {"sett", 10}, {"unpaved", 10}, {"gravel", 10}, {"ground", 10}, {"dirt", 8}, {"earth", 8},
          {"cobblestone", 7}, {"grass", 6}, {"sand", 3}, {"mud", 3},
          {"grade3", 10}, {"grade4", 8}, {"grade5", 6},
          {"very_bad", 8}, {"horrible", 5}, {"very_horrible", 3}, {"impassable", 0},
      },
      .pushing_km_per_hour = 4,
      .barriers = {
          {"wall", kBlocks}, {"fence", kBlocks}, {"hedge", kBlocks}, {"yes", kBlocks},
          {"stile", kBlocks}, {"turnstile", kBlocks}, {"full-height_turnstile", kBlocks},
          {"kissing_gate", kBlocks}, {"gate", 10}, {"cycle_barrier", 5},
      },
      .delays = {{"traffic_signals", 2}, {"stop", 2}},
      .near_turns = {0, 0.5, 1.5, 3, 5},
      .far_turns = {0, 1, 3, 5, 6},
      .u_turn_seconds = 6,
  };
}

Profile FootProfile() {
  return {
      .name = "foot",
      .modes = {"foot"},
      .is_vehicle = false,
      .highways = {
          {"motorway",       5, kMotorway, kIfNamed},
          {"motorway_link",  5, kMotorway, kIfNamed},
          {"trunk",          5, kTrunk},
          {"trunk_link",     5, kTrunk},
          {"primary",        5, kPrimary},
          {"primary_link",   5, kPrimary},
          {"secondary",      5, kSecondary},
          {"secondary_link", 5, kSecondary},
          {"tertiary",       5, kTertiary},
          {"tertiary_link",  5, kTertiary},
          {"unclassified",   5, kStreet},
          {"residential",    5, kStreet},
          {"living_street",  5, kStreet},
          {"road",           5, kStreet},
          {"service",        5, kService},
          {"pedestrian",     5, kPath},
          {"footway",        5, kPath},
          {"path",           5, kPath},
          {"track",          5, kPath},
          {"platform",       5, kPath},
          {"corridor",       5, kPath},
          {"steps",        2.5, kPath},
          {"cycleway",       5, kPath, kIfNamed},
          {"bridleway",      5, kPath, kIfNamed},
          {"busway",         5, kPath, kIfNamed},
      },
      .top_speeds = {{"sand", 2.5}, {"mud", 2.5}},
      .barriers = {{"wall", kBlocks}, {"fence", kBlocks}, {"hedge", kBlocks}, {"yes", kBlocks}},
      .delays = {{"traffic_signals", 2}},
  };
}

// clang-format on

}  // namespace arctour::osm
