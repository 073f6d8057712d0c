// From places to points of the streets.

#pragma once

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "core/model/problem.h"
#include "core/network/contents.h"

namespace arctour::network {

inline constexpr std::uint32_t kNoSegment = std::numeric_limits<std::uint32_t>::max();
// The key of a status's payload that holds the index of a place with no street near it.
inline constexpr std::string_view kNoStreetPayload = "arctour/place-with-no-street";

// The point that stands for a place.
struct Spot {
  std::uint32_t segment = kNoSegment;  // None only for a node of an arc list that has no arcs.
  double share = 0;                    // Of the segment's length that lies before the point.
  Node junction = kNoNode;             // If the point is one.
  // With coordinates.
  Position at{};
  Offset direction{};  // Of the segment there.
  Offset to_place{};
  double distance = 0;  // To the place, in metres.
};

// Whether the route is known to finish at this place.
bool IsFixedEnd(const Problem& problem, Node place);

// Each place goes to its node, or else to the nearest point of a street that the route can reach
// and leave. Places keep to one island where they can, and to a small one only if it is the
// nearest for them all.
absl::StatusOr<std::vector<Spot>> SnapPlaces(const Contents& network, const Problem& problem);

}  // namespace arctour::network
