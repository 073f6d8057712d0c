// From the command line to a client of some server.

#pragma once

#include "absl/status/statusor.h"
#include "client/cli/arguments.h"
#include "client/cpp/client.h"

namespace arctour::cli {

inline constexpr char kLocalServer[] = "localhost:50051";

// With no --server, that is kLocalServer. The token is --token-file's, else $ARCTOUR_TOKEN.
absl::StatusOr<Client> Connect(const ConnectionArguments& arguments);

}  // namespace arctour::cli
