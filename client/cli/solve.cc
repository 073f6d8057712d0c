#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include "client/cli/commands.h"
#include "client/cli/connection.h"
#include "client/cli/interrupt.h"
#include "client/cli/local_network.h"
#include "client/cli/progress_display.h"
#include "client/cli/report.h"
#include "client/cli/request.h"
#include "client/cli/trace.h"
#include "core/formats/write.h"
#include "core/model/outline.h"
#include "server/in_process_server.h"

namespace arctour::cli {
namespace {

// An interrupted solve ends with an improvement, which has no path and no leg costs. Where the
// user would miss those, the arcs are kept to work them out. A map's streets need them too.
bool NeedsArcsAfterwards(const ReportArguments& report, const Problem& problem) {
  return problem.stops || !problem.rules.empty() ||
         std::ranges::any_of(report.outputs, [](const std::string& path) {
           return OutputFormatOf(path) == OutputFormat::kCsv;
         });
}

void FillInLegs(const Problem& problem, Solution& solution) {
  if ((problem.tails.empty() && problem.places.empty()) || solution.tour.empty() ||
      !solution.leg_costs.empty())
    return;
  if (absl::StatusOr<Trace> trace = TraceTour(problem, solution.tour); trace.ok()) {
    solution.path = std::move(trace->path);
    solution.leg_costs = std::move(trace->leg_costs);
  }
}

// The same on a network, where only the solver can follow the streets. It is asked for the tour as
// it is.
void FillInTrip(const Client& client, Problem problem, Solution& solution) {
  if (solution.tour.empty() || !solution.leg_costs.empty()) return;
  problem.initial_tour = solution.tour;
  problem.attributes = {};
  Options as_it_is;
  as_it_is.iteration_limit = 0;
  absl::StatusOr<Solution> traced = client.Solve(std::move(problem), as_it_is);
  if (!traced.ok() || traced->tour != solution.tour) return;
  traced->status = solution.status;
  traced->lower_bound = std::min(solution.lower_bound, traced->cost);
  traced->elapsed = solution.elapsed;
  traced->iterations = solution.iterations;
  traced->stop_reason = solution.stop_reason;
  solution = *std::move(traced);
}

// "seconds", "metres", or nothing if it is not known.
std::string CostUnitOn(const Client& client, const std::string& network) {
  constexpr Seconds kPatience{1};  // It is only for the progress display.
  for (NetworkSummary& known :
       client.ListNetworks(kPatience).value_or(std::vector<NetworkSummary>())) {
    if (known.name == network) return std::move(known.cost_unit);
  }
  return "";
}

// Solves, and shows what happens meanwhile. `kept` names the nodes.
absl::StatusOr<Solution> Watch(const Client& client, ProblemFile request, const Problem& kept,
                               const ReportArguments& report, std::stop_token cancel) {
  const bool asks_unit = IsOnNetwork(kept) && !report.quiet;
  ProgressDisplay display(report, request.options,
                          asks_unit ? CostUnitOn(client, kept.network_name) : "");
  for (const std::string& note : request.notes) display.Note("note: " + note);
  absl::StatusCode last_cause = absl::StatusCode::kOk;
  SolveEvents events;
  events.on_queued = [&](std::uint32_t jobs_ahead) { display.ShowQueued(jobs_ahead); };
  events.on_progress = [&](const Progress& progress) { display.Show(progress); };
  events.on_improvement = [&](const Solution& improvement) {
    display.Show(improvement);
    if (report.json_lines) Print(SolutionJson(kept, improvement));
  };
  events.on_retry = [&](const absl::Status& cause) {
    if (std::exchange(last_cause, cause.code()) == cause.code()) return;
    display.Note("trying again: " + std::string(cause.message()));
  };
  return client.Solve(std::move(request.problem), request.options, std::move(cancel), events);
}

}  // namespace

ExitCode RunSolve(const SolveArguments& arguments) {
  absl::StatusOr<Client> client;
  if (arguments.connection.server) {
    client = Connect(arguments.connection);
    if (!client.ok()) return Complain(client.status());
  }
  const bool is_local = !arguments.connection.server;
  absl::StatusOr<ProblemFile> request = LoadRequest(
      is_local ? WithoutNetworkFlags(arguments.problem) : arguments.problem, arguments.search);
  if (!request.ok()) return Complain(request.status());
  Problem& problem = request->problem;
  const absl::Status writable = CheckOutputs(arguments.report, arguments.problem, problem);
  if (!writable.ok()) return Complain(writable);
  const Problem kept =
      NeedsArcsAfterwards(arguments.report, problem) ? problem : OutlineOf(problem);

  problem
      .attributes = {};  // Addresses are for the user's own files, and need not leave the machine.

  std::unique_ptr<InProcessServer> own_server;
  std::shared_ptr<const Network> network;
  if (is_local) {
    const auto opened = OpenLocalNetwork(arguments.problem, arguments.report.quiet);
    if (!opened.ok()) return Complain(opened.status());
    network = *opened;
    std::map<std::string, std::shared_ptr<const Network>> networks;
    if (network) networks.emplace(problem.network_name, network);
    own_server =
        std::make_unique<InProcessServer>(std::max(request->options.threads, 1u), networks);
    ClientOptions once;
    once.retry_for = Seconds(0);
    if (arguments.connection.deadline) once.deadline = Seconds(*arguments.connection.deadline);
    client = Client(own_server->channel(), once);
    problem.coordinates = {};  // Only a real server's dashboard has a use for them.
  }

  const Interrupt interrupt;
  absl::StatusOr<Solution> solution =
      Watch(*client, *std::move(request), kept, arguments.report, interrupt.token());
  if (!solution.ok()) return Complain(solution.status());
  IsOnNetwork(kept) ? FillInTrip(*client, kept, *solution) : FillInLegs(kept, *solution);
  return Report(arguments.report, kept, *std::move(solution), {}, StreetsOf(network));
}

}  // namespace arctour::cli
