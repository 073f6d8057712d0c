// The commands, each in a file of its name.

#pragma once

#include "client/cli/arguments.h"
#include "client/cli/exit_code.h"

namespace arctour::cli {

ExitCode RunSolve(const SolveArguments& arguments);
ExitCode RunPrepare(const PrepareArguments& arguments);
ExitCode RunCheck(const CheckArguments& arguments);
ExitCode RunGenerate(const GenerateArguments& arguments);
ExitCode RunNetworks(const NetworksArguments& arguments);
ExitCode RunHealth(const HealthArguments& arguments);

}  // namespace arctour::cli
