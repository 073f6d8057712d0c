// Who may use which ways, and how fast. A profile is data alone; access.h applies it to tags.

#pragma once

#include <string_view>
#include <vector>

#include "core/network/contents.h"

namespace arctour::osm {

// The default of a kind of way, where no access tag speaks.
enum class Entry {
  kOpen,
  kIfAllowed,  // Closed, unless a tag allows it. `access=yes` will do.
  kIfNamed,    // Closed, unless a tag allows this very mode of travel, as `bicycle=yes` does.
};

struct Highway {
  std::string_view value;
  double km_per_hour;
  network::StreetClass street_class;
  Entry entry = Entry::kOpen;
};

// A number for each value of a tag.
struct TagFigure {
  std::string_view value;
  double figure;
};

struct Profile {
  std::string_view name;
  // The keys of access tags, the most specific first. `access` follows them. They also pick the
  // one-way tags and turn restrictions that are meant for this mode of travel.
  std::vector<std::string_view> modes;
  bool is_vehicle = true;  // If so, plain `oneway` and `restriction` tags bind it.
  bool is_motor = false;   // If so, it may use motor roads, and no contraflow lane for bicycles.

  std::vector<Highway> highways;      // No other kind is used.
  double share_of_limit = 0;          // Unless 0, it travels at this share of `maxspeed`.
  std::vector<TagFigure> top_speeds;  // By `surface`, `smoothness` or `tracktype`; 0 closes it.
  double ferry_km_per_hour = 5;       // If a ferry has no `duration`.
  double pushing_km_per_hour = 0;     // Where the access is `dismount`. 0 closes such ways.
  double height = 0, width = 0, length = 0, tonnes = 0;

  // The seconds that a `barrier` takes, or kBlocks. An access tag on it overrules this.
  static constexpr double kBlocks = -1;
  std::vector<TagFigure> barriers;
  double other_barriers = 0;
  std::vector<TagFigure> delays;  // Seconds, by a node's `highway` tag.

  // The seconds for a turn of 0, 45, 90, 135 and 180 degrees: to the side on which one drives, and
  // across the oncoming traffic.
  std::array<double, 5> near_turns{}, far_turns{};
  double u_turn_seconds = 0;  // At a dead end.
};

Profile CarProfile();
Profile BicycleProfile();
Profile FootProfile();

}  // namespace arctour::osm
