// The legs among a problem's places, along the streets of its network.

#pragma once

#include <memory>
#include <optional>

#include "absl/status/statusor.h"
#include "core/model/leg_table.h"
#include "core/model/problem.h"

namespace arctour {

// A place with no `radius` may be this many metres from a street.
inline constexpr double kDefaultRadius = 1000;

// Snaps the places to `problem.network`; stop i is place i. The problem must be valid, and is not
// needed afterwards. A place that is too far from any street, or names a node that the network
// lacks, is InvalidArgument. The work grows with the places, and not with the network.
//
// A visit is a heading on arrival. Its row of the table includes leaving straight on or, at the
// problem's `u_turn_cost`, the way one came. Describe fills in the `trip` if the network has
// coordinates, and never the `path`.
absl::StatusOr<std::unique_ptr<LegSource>> NetworkLegs(const Problem& problem);

// If `status` says that a place has no street near it, the index of that place.
std::optional<Node> PlaceWithNoStreet(const absl::Status& status);

}  // namespace arctour
