// Gives the user an answer: on standard output, in the --output files, and as an exit code.

#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "client/cli/arguments.h"
#include "client/cli/exit_code.h"
#include "core/formats/write.h"
#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour::cli {

// Fails unless each output has a known format, what that format needs, and a place to go that is
// none of the inputs. Call it first, so that no search is lost to a typing error.
absl::Status CheckOutputs(const ReportArguments& report, const ProblemArguments& inputs,
                          const Problem& problem);

// Writes to standard output and flushes it. False if that failed.
bool Print(std::string_view text);
// The same, for all that a command has to print. It says if that failed.
ExitCode Printed(std::string_view text);

// `problem` needs its arcs only for the streets of a map. `members` go first in printed JSON.
ExitCode Report(const ReportArguments& report, const Problem& problem, Solution solution,
                const std::vector<std::pair<std::string, std::string>>& members = {},
                const StreetSource& streets = nullptr);

}  // namespace arctour::cli
