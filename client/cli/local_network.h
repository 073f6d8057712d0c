// The network that --network names when this process does the work.

#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "client/cli/arguments.h"
#include "core/formats/write.h"
#include "core/network/network.h"

namespace arctour::cli {

// The flags for arcs, and --coordinates, describe the network's file. This is what is left for the
// file of places.
ProblemArguments WithoutNetworkFlags(ProblemArguments arguments);

// Opens a prepared file, or prepares a map on the spot. Null without --network.
absl::StatusOr<std::shared_ptr<const Network>> OpenLocalNetwork(const ProblemArguments& arguments,
                                                                bool quiet);

// Empty for null.
StreetSource StreetsOf(std::shared_ptr<const Network> network);

}  // namespace arctour::cli
