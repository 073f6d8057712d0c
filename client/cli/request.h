// From the command line and the files that it names to what the service is asked.

#pragma once

#include "absl/status/statusor.h"
#include "client/cli/arguments.h"

namespace arctour::cli {

// Reads the problem, and lays the flags over what its file holds.
absl::StatusOr<ProblemFile> LoadRequest(const ProblemArguments& arguments,
                                        const SearchArguments& search = {});

}  // namespace arctour::cli
