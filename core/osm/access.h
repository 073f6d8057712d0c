// What a profile makes of the tags of a way, a node or a turn restriction.

#pragma once

#include <array>
#include <optional>

#include "core/osm/profile.h"
#include "core/osm/tags.h"

namespace arctour::osm {

// Each array holds the direction of the way's nodes, and then the opposite one.
struct WayUse {
  std::array<float, 2> km_per_hour = {0, 0};   // 0 if it is closed.
  float seconds = 0;                           // Unless 0, what all of a ferry's way takes.
  std::array<bool, 2> local = {false, false};  // Whether it is closed to through traffic.
  network::StreetClass street_class = network::StreetClass::kStreet;

  bool closed() const { return km_per_hour[0] == 0 && km_per_hour[1] == 0; }
};

// Nothing if the way is no road or ferry at all.
std::optional<WayUse> UseOfWay(const Profile& profile, const Tags& tags);

struct NodeUse {
  std::array<float, 2> seconds = {0, 0};
  bool is_barrier = false, blocks = false;
};

// Nothing if the node is passed like any other.
std::optional<NodeUse> UseOfNode(const Profile& profile, const Tags& tags);

// The value, such as "no_left_turn", of a relation's restriction if it binds the profile at all
// times. Otherwise it is empty.
std::string_view RestrictionFor(const Profile& profile, const Tags& tags);

// `degrees` are positive across the oncoming traffic.
double TurnSeconds(const Profile& profile, double degrees);

}  // namespace arctour::osm
