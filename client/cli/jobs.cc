#include "client/cli/jobs.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "absl/time/time.h"
#include "client/cli/connection.h"
#include "client/cli/progress_display.h"
#include "client/cli/report.h"
#include "client/cli/request.h"
#include "client/cpp/old_server.h"
#include "core/formats/write.h"

namespace arctour::cli {
namespace {

using Json = nlohmann::ordered_json;
using State = JobSummary::State;

constexpr std::uint64_t kPageSize = 1000;

std::string CreationOf(const JobSummary& job) {
  return absl::FormatTime("%Y-%m-%dT%H:%M:%SZ", absl::FromChrono(job.created), absl::UTCTimeZone());
}

Json JsonOf(const JobSummary& job) {
  Json object = {{"job_id", job.id},
                 {"state", StateName(job.state)},
                 {"durable", job.durable},
                 {"created", CreationOf(job)},
                 {"nodes", job.node_count},
                 {"arcs", job.arc_count},
                 {"cost", job.progress.cost ? Json(*job.progress.cost) : Json()},
                 {"lower_bound", job.progress.lower_bound},
                 {"seconds", job.progress.elapsed.count()},
                 {"iterations", job.progress.iterations},
                 {"attempts", job.attempts}};
  if (!job.error.empty()) object["error"] = job.error;
  return object;
}

std::string Table(const std::vector<JobSummary>& jobs) {
  constexpr char kRow[] = "%-16s  %-9s  %-20s  %9s  %14s  %7s  %9s\n";
  std::string text =
      absl::StrFormat(kRow, "ID", "STATE", "CREATED", "NODES", "COST", "GAP", "SECONDS");
  for (const JobSummary& job : jobs) {
    const std::optional<double> cost = job.progress.cost;
    text += absl::StrFormat(kRow, job.id, std::string(StateName(job.state)), CreationOf(job),
                            std::to_string(job.node_count), cost ? FormatCost(*cost) : "-",
                            cost ? FormatGap(*cost, job.progress.lower_bound) : "-",
                            absl::StrFormat("%.1f", job.progress.elapsed.count()));
  }
  return text;
}

// The job's state, and then as much as there is of what `arctour solve` would give.
ExitCode Show(const ReportArguments& report, const JobDetails& job) {
  const JobSummary& summary = job.summary;
  const std::string state(StateName(summary.state));
  const bool json = report.json || report.json_lines;
  std::vector<std::pair<std::string, std::string>> members = {{"job_id", summary.id},
                                                              {"state", state}};
  if (!summary.error.empty()) members.emplace_back("error", summary.error);
  if (!json) Print(absl::StrFormat("%-13s%s\n%-13s%s\n", "job", summary.id, "state", state));

  ExitCode code = ExitCode::kOk;
  if (job.solution) {
    code = Report(report, job.outline, *job.solution, members);
  } else {
    if (json) code = Printed(SolutionJson(job.outline, Solution(), members));
    for (const std::string& path : report.outputs)
      Say(path + " is not written, as there is no tour");
  }
  if (summary.state != State::kFailed) return code;
  return Complain(absl::AbortedError("the job failed: " + summary.error));
}

absl::StatusOr<JobDetails> Fetch(const JobClient& jobs, const JobsArguments& arguments) {
  absl::StatusOr<JobDetails> job = jobs.Get(arguments.id, /*with_outline=*/true);
  if (!job.ok()) return job;
  // Of a large call that has ended, the server may have kept the tour and not the names.
  if (job->outline.node_count == 0) {
    Say("the server no longer has the names of this job's nodes, so they count from 0");
    job->outline.node_count = job->summary.node_count;
  }
  absl::Status writable = CheckOutputs(arguments.report, {}, job->outline);
  if (!writable.ok()) return writable;
  return job;
}

absl::StatusOr<Solution> Follow(const JobClient& jobs, const JobDetails& job,
                                const ReportArguments& report) {
  ProgressDisplay display(report, job.summary.options);
  bool retrying = false;
  SolveEvents events;
  events.on_accepted = [&](const std::string&) { retrying = false; };
  events.on_queued = [&](std::uint32_t jobs_ahead) { display.ShowQueued(jobs_ahead); };
  events.on_progress = [&](const Progress& progress) { display.Show(progress); };
  // A replica that is older than the one that stored the job may have taken it.
  const auto is_unfit = [&](const Solution& solution) {
    return !job.outline.rules.empty() && IgnoresRules(solution);
  };
  events.on_improvement = [&](const Solution& improvement) {
    if (is_unfit(improvement)) return;
    display.Show(improvement);
    if (!report.json_lines) return;
    Print(
        SolutionJson(job.outline, improvement, {{"job_id", job.summary.id}, {"state", "running"}}));
  };
  events.on_retry = [&](const absl::Status& cause) {
    if (!std::exchange(retrying, true))
      display.Note("trying again: " + std::string(cause.message()));
  };
  absl::StatusOr<Solution> result = jobs.Watch(job.summary.id, events);
  if (result.ok() && is_unfit(*result)) return TooOldFor("rules");
  return result;
}

}  // namespace

ExitCode SubmitJob(const JobClient& jobs, const JobsArguments& arguments) {
  absl::StatusOr<ProblemFile> request = LoadRequest(arguments.problem, arguments.search);
  if (!request.ok()) return Complain(request.status());
  for (const std::string& note : request->notes) {
    if (!arguments.report.quiet) Say("note: " + note);
  }
  const absl::StatusOr<JobSummary> job =
      jobs.Submit(std::move(request->problem), request->options, arguments.idempotency_key);
  if (!job.ok()) return Complain(job.status());
  return Printed((arguments.report.json ? JsonOf(*job).dump() : job->id) + "\n");
}

ExitCode GetJob(const JobClient& jobs, const JobsArguments& arguments) {
  const absl::StatusOr<JobDetails> job = Fetch(jobs, arguments);
  return job.ok() ? Show(arguments.report, *job) : Complain(job.status());
}

ExitCode WatchJob(const JobClient& jobs, const JobsArguments& arguments) {
  absl::StatusOr<JobDetails> job = Fetch(jobs, arguments);
  if (!job.ok()) return Complain(job.status());
  absl::StatusOr<Solution> result = Follow(jobs, *job, arguments.report);
  if (absl::IsAborted(result.status())) return GetJob(jobs, arguments);
  if (!result.ok()) return Complain(result.status());
  const bool cancelled = result->stop_reason == StopReason::kCancelled;
  job->summary.state = cancelled ? State::kCancelled : State::kDone;
  job->solution = *std::move(result);
  return Show(arguments.report, *job);
}

ExitCode CancelJob(const JobClient& jobs, const JobsArguments& arguments) {
  const absl::StatusOr<JobSummary> job = jobs.Cancel(arguments.id);
  if (!job.ok()) return Complain(job.status());
  if (job->state == State::kRunning)
    Say("the job's server has not stopped it yet, but it will end");
  return Printed(arguments.report.json ? JsonOf(*job).dump() + "\n" : Table({*job}));
}

ExitCode DeleteJob(const JobClient& jobs, const JobsArguments& arguments) {
  if (const absl::Status status = jobs.Delete(arguments.id); !status.ok()) return Complain(status);
  return Printed(arguments.report.json ? Json{{"job_id", arguments.id}}.dump() + "\n" : "");
}

ExitCode ListJobs(const JobClient& jobs, const JobsArguments& arguments) {
  std::vector<JobSummary> all;
  std::string token;
  do {
    const absl::StatusOr<JobPage> page =
        jobs.List(token, std::min(arguments.limit - all.size(), kPageSize), arguments.state);
    if (!page.ok()) return Complain(page.status());
    all.insert(all.end(), page->jobs.begin(), page->jobs.end());
    token = page->next_page_token;
  } while (!token.empty() && all.size() < arguments.limit);
  if (!arguments.report.json) return Printed(Table(all));
  Json list = Json::array();
  for (const JobSummary& job : all) list.push_back(JsonOf(job));
  return Printed(Json{{"jobs", std::move(list)}}.dump() + "\n");
}

ExitCode RunJobs(JobsCommand* command, const JobsArguments& arguments) {
  absl::StatusOr<Client> client = Connect(arguments.connection);
  if (!client.ok()) return Complain(client.status());
  const Seconds retry_for(
      arguments.connection.retry_for.value_or(ClientOptions().retry_for.count()));
  return command(JobClient(*std::move(client), retry_for), arguments);
}

}  // namespace arctour::cli
