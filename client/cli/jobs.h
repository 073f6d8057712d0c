// The commands under `arctour jobs`.

#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "client/cli/arguments.h"
#include "client/cli/exit_code.h"
#include "client/cpp/job_client.h"

namespace arctour::cli {

// Each command uses some of these.
struct JobsArguments {
  ConnectionArguments connection;
  ReportArguments report;
  std::string id;
  ProblemArguments problem;
  SearchArguments search;
  std::string idempotency_key;
  std::optional<JobSummary::State> state;
  std::uint64_t limit = UINT64_MAX;
};

using JobsCommand = ExitCode(const JobClient& jobs, const JobsArguments& arguments);

JobsCommand SubmitJob, GetJob, WatchJob, CancelJob, DeleteJob, ListJobs;

// Connects, and runs `command`.
ExitCode RunJobs(JobsCommand* command, const JobsArguments& arguments);

}  // namespace arctour::cli
