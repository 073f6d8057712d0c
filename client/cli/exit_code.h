// How the program ends.

#pragma once

#include <string_view>

#include "absl/status/status.h"
#include "core/model/solution.h"

namespace arctour::cli {

enum class ExitCode {
  kOk = 0,
  kFault = 1,  // Not the user's doing: a full disk, or a bug.
  kBadInput = 2,
  kInfeasible = 3,
  kNoTourFound = 4,
  kNoService = 5,
};

ExitCode ExitCodeOf(Status status);

// Prints "arctour: message" on standard error.
void Say(std::string_view message);

// Says what went wrong, and gives its exit code.
ExitCode Complain(const absl::Status& error);

}  // namespace arctour::cli
