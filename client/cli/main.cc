// The arctour command: its flags, and nothing else. This is the one file that includes CLI11, which
// is slow to compile.

#include <CLI/CLI.hpp>
#include <charconv>
#include <cmath>
#include <limits>
#include <memory>

#include "client/cli/commands.h"
#include "client/cli/connection.h"
#include "client/cli/jobs.h"
#include "core/formats/option_words.h"
#include "core/formats/text/words.h"

namespace arctour::cli {
namespace {

using formats::Concat;
using formats::Quote;

// Adds flags under one heading of a command's help. Numbers are parsed here because CLI11 would
// read "010" as 8, "-1" as 2⁶⁴ - 1, and "nan" as a time limit.
class Flags {
 public:
  Flags(CLI::App& command, std::string heading) : command_(command), heading_(std::move(heading)) {}

  CLI::Option* Switch(const std::string& name, bool& value, const std::string& help) {
    return command_.add_flag(name, value, help)->group(heading_);
  }

  template <typename Value>
  CLI::Option* Text(const std::string& name, const std::string& kind, Value& value,
                    const std::string& help) {
    return Add(name, kind, help, [&value](const std::string& text) { value = text; });
  }

  template <typename Integer, typename Value>
  CLI::Option* Whole(const std::string& name, Integer least, Value& value,
                     const std::string& help) {
    return Add(name, "N", help, [name, least, &value](const std::string& text) {
      Integer number = 0;
      const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
      if (error != std::errc() || end != text.data() + text.size() || number < least) {
        throw CLI::ValidationError(name, Concat(Quote(text), " is not a whole number from ", least,
                                                " to ", std::numeric_limits<Integer>::max()));
      }
      value = number;
    });
  }

  template <typename Value>
  CLI::Option* Real(const std::string& name, const std::string& kind, Value& value,
                    const std::string& help, bool any_sign = false) {
    return Add(name, kind, help, [name, any_sign, &value](const std::string& text) {
      const std::optional<double> number = formats::ParseReal(text);
      if (!number || std::isinf(*number) || (*number < 0 && !any_sign)) {
        throw CLI::ValidationError(
            name, Concat(Quote(text), " is not a number", any_sign ? "" : " of 0 or more"));
      }
      const double parsed = *number;  // `value` may be optional, or not.
      value = parsed;
    });
  }

  CLI::Option* CostOrInfinity(const std::string& name, std::optional<double>& value,
                              const std::string& help) {
    return Add(name, "COST|inf", help, [name, &value](const std::string& text) {
      value = formats::ParseReal(text);
      if (!(value >= 0))
        throw CLI::ValidationError(name, Quote(text) + " is neither a number of 0 or more nor inf");
    });
  }

  template <typename Choice, typename Value>
  CLI::Option* OneOf(const std::string& name, const formats::Choices<Choice>& choices, Value& value,
                     const std::string& help) {
    std::string names;
    for (const auto& choice : choices) names += (names.empty() ? "" : "|") + choice.first;
    return Add(name, names, help, [name, names, choices, &value](const std::string& text) {
      for (const auto& [word, choice] : choices) {
        if (word != formats::Lower(text)) continue;
        value = choice;
        return;
      }
      throw CLI::ValidationError(name, Concat(Quote(text), " is not one of ", names));
    });
  }

 private:
  CLI::Option* Add(const std::string& name, const std::string& kind, const std::string& help,
                   const std::function<void(const std::string&)>& take) {
    return command_.add_option_function<std::string>(name, take, help)
        ->type_name(kind)
        ->group(heading_);
  }

  CLI::App& command_;
  std::string heading_;
};

constexpr std::uint64_t kZero = 0, kOne = 1;

void AddRouteFlags(CLI::App& command, ProblemArguments& problem) {
  command
      .add_option("FILE", problem.file,
                  "Arcs, a matrix or places: CSV, .xlsx, JSON, GeoJSON, GraphML, Matrix Market, "
                  "TSPLIB or DIMACS, gzipped or not; - is standard input")
      ->required()
      ->type_name("");
  Flags route(command, "Route");
  route.Text("--stops", "FILE|all", problem.stops,
             "Visit these, and pass any node or arc again as needed");
  route.Text("--start", "NODE", problem.start, "The first node");
  route.Text("--end", "NODE", problem.end, "The last node; one other than --start implies --open");
  route.Switch("--open", problem.open, "Do not return to the first node");
  route.Text("--rules", "FILE", problem.rules,
             "A table of node, and any of earliest, latest, service, after and skip_cost");
  route.Text("--network", "FILE|NAME", problem.read.network,
             "Follow the streets of this map or prepared file; with --server, a network's name");
  route.CostOrInfinity("--u-turn-cost", problem.u_turn_cost,
                       "On a network, the cost of leaving a stop the way one came (0)");
  route.OneOf("--kerb", formats::KerbWords(), problem.kerb,
              "On a network, the side of the vehicle that each stop must be on");
}

void AddReadingFlags(CLI::App& command, ReadOptions& read) {
  Flags file(command, "Reading");
  file.OneOf("--format", formats::FormatWords(), read.format, "The format of FILE");
  file.Text("--sheet", "NAME", read.sheet, "The sheet of a workbook; by default, the first");
  auto* undirected = file.Switch("--undirected", read.undirected, "Add the reverse of every arc");
  file.Switch("--directed", read.directed,
              "Each row or cell is one arc, whatever the file suggests")
      ->excludes(undirected);
  file.Text("--from-column", "COLUMN", read.from_column,
            "The column of the arcs' first nodes: a name, or a number from 1");
  file.Text("--to-column", "COLUMN", read.to_column, "The column of the nodes that they lead to");
  auto* cost = file.Text("--cost-column", "COLUMN", read.cost_column,
                         "The column of costs; in a routing service's reply, duration or distance");
  auto* reverse = file.Text("--reverse-cost-column", "COLUMN", read.reverse_cost_column,
                            "The cost of the way back; a negative cost then means no arc");
  file.Text("--duration-column", "COLUMN", read.duration_column,
            "The time that each arc takes, for the rules; by default, its cost");
  file.Switch("--unit-costs", read.unit_costs, "Every arc of an arc list costs 1")
      ->excludes(cost)
      ->excludes(reverse);
  file.Text("--node-column", "NAME", read.node_column,
            "The column of nodes in a table of stops, rules, a tour or coordinates");
  file.Switch("--planar", read.planar, "The coordinates are not longitude and latitude");
  file.Real("--missing", "COST", read.missing, "A cost that stands for no arc, such as -1", true);
  file.OneOf("--separator", formats::SeparatorWords(), read.separator,
             "What separates the cells of a CSV file");
  file.OneOf("--decimal", formats::DecimalMarkWords(), read.decimal_mark,
             "The decimal mark of a CSV file");
  file.Text("--encoding", "NAME", read.encoding,
            "For text that is not UTF-8, UTF-16 or Windows-1252");
  const ReadLimits limits;
  file.Whole("--max-bytes", kOne, read.limits.max_bytes,
             Concat("The largest file to read, also once unpacked (", limits.max_bytes, ")"));
  file.Whole("--max-line-bytes", kOne, read.limits.max_line_bytes,
             Concat("The longest line to read (", limits.max_line_bytes, ")"));
  file.Whole("--max-nodes", kOne, read.limits.max_nodes,
             Concat("The most nodes to read (", limits.max_nodes, ")"));
  file.Whole("--max-arcs", kOne, read.limits.max_arcs,
             Concat("The most arcs to read (", limits.max_arcs, ")"));
}

void AddProblemFlags(CLI::App& command, ProblemArguments& problem) {
  AddRouteFlags(command, problem);
  AddReadingFlags(command, problem.read);
}

// With AddProblemFlags, these are all that a request holds.
void AddSearchFlags(CLI::App& command, ProblemArguments& problem, SearchArguments& search) {
  Flags flags(command, "Search");
  flags.Real("--time-limit", "SECONDS", search.time_limit,
             "Stop after this long (10, or no limit if only --iterations is given)");
  flags.Whole("--iterations", kZero, search.iterations,
              "Stop after N iterations, with the same tour every time; 0 is the first tour");
  flags.Real("--stall-limit", "SECONDS", search.stall_limit,
             "Stop after this long with no better tour");
  flags.Real("--target-cost", "COST", search.target_cost, "Stop at a tour this cheap");
  flags.Real("--target-gap", "SHARE", search.target_gap, "Stop at this proven gap; 0.01 is 1%");
  flags.Switch("--until-settled", search.until_settled,
               "Stop when more time is unlikely to give a better tour");
  flags.Whole("--seed", kZero, search.seed, "The seed of the search's random choices (0)");
  flags.Whole("--threads", 1u, search.threads, "How many threads to search with (1)");
  flags.OneOf<Algorithm>("--algorithm",
                         {{"auto", Algorithm::kAuto},
                          {"ts-sag", Algorithm::kTsSag},
                          {"ts-ci", Algorithm::kTsCi},
                          {"ts-3opt", Algorithm::kTs3Opt}},
                         search.algorithm,
                         "Use auto; the others are simple tabu searches, kept for comparison");
  flags.Text("--initial-tour", "FILE", problem.initial_tour,
             "A warm start: the answer is never worse");
  Flags file(command, "Reading");
  file.Text("--coordinates", "FILE", problem.coordinates,
            "Where the nodes lie, for maps: DIMACS .co, a table or GeoJSON");
}

void AddReportFlags(CLI::App& command, ReportArguments& report) {
  Flags flags(command, "Output");
  auto* json = flags.Switch("--json", report.json, "Print the result as one JSON object");
  flags
      .Switch("--json-lines", report.json_lines,
              "Print a JSON object for each better tour, and the result last")
      ->excludes(json);
  command
      .add_option("-o,--output", report.outputs,
                  "Write a .tour, .csv, .json, .geojson, .gpx or .svg file; may be repeated")
      ->allow_extra_args(false)
      ->type_name("FILE")
      ->group("Output");
  auto* progress =
      flags.Switch("--progress", report.progress, "Show progress even with no terminal");
  flags.Switch("-q,--quiet", report.quiet, "Show no progress and no notes")->excludes(progress);
}

// `fallback` says what happens with no --server.
void AddConnectionFlags(CLI::App& command, ConnectionArguments& connection,
                        const std::string& fallback) {
  Flags flags(command, "Server");
  flags.Text("--server", "HOST:PORT", connection.server, "By default, " + fallback)
      ->envname("ARCTOUR_SERVER");
  flags.Text("--token-file", "FILE", connection.token_file,
             "Holds a bearer token; by default, $ARCTOUR_TOKEN does");
  flags.Switch("--tls", connection.tls, "Use TLS; the flags below imply it");
  flags.Text("--tls-ca-file", "FILE", connection.tls_ca,
             "Whom to trust; by default, the system's roots");
  auto* cert = flags.Text("--tls-cert-file", "FILE", connection.tls_cert,
                          "A client certificate, for mutual TLS");
  cert->needs(flags.Text("--tls-key-file", "FILE", connection.tls_key, "Its key")->needs(cert));
  flags.Text("--tls-server-name", "NAME", connection.tls_server_name,
             "The name on the server's certificate, if not its host's");
}

void AddSolve(CLI::App& app, ExitCode& code) {
  auto arguments = std::make_shared<SolveArguments>();
  CLI::App& command =
      *app.add_subcommand("solve", "Find the cheapest tour, or a route through stops");
  AddProblemFlags(command, arguments->problem);
  AddSearchFlags(command, arguments->problem, arguments->search);
  AddReportFlags(command, arguments->report);
  AddConnectionFlags(command, arguments->connection, "this process does the work");
  Flags flags(command, "Server");
  flags.Real("--retry-for", "SECONDS", arguments->connection.retry_for,
             "How long to keep trying a server that is busy or out of reach (10)");
  flags.Real("--deadline", "SECONDS", arguments->connection.deadline,
             "The longest that the whole call may take, with any wait in a queue");
  command.callback([arguments, &code] { code = RunSolve(*arguments); });
}

void AddJobs(CLI::App& app, ExitCode& code) {
  using enum JobSummary::State;
  auto arguments = std::make_shared<JobsArguments>();
  CLI::App& jobs = *app.add_subcommand("jobs", "Hand a solve to a server, and come back to it");
  jobs.require_subcommand(1);
  const auto add = [&](const char* name, const char* help, JobsCommand* run) -> CLI::App& {
    CLI::App& command = *jobs.add_subcommand(name, help);
    if (run != SubmitJob && run != ListJobs) {
      command.add_option("ID", arguments->id, "The job")->required()->type_name("");
    }
    if (run == GetJob || run == WatchJob) {
      AddReportFlags(command, arguments->report);
    } else {
      Flags(command, "Output").Switch("--json", arguments->report.json, "Print one JSON object");
    }
    AddConnectionFlags(command, arguments->connection, kLocalServer);
    Flags(command, "Server")
        .Real("--retry-for", "SECONDS", arguments->connection.retry_for,
              "How long to keep trying a server that is busy or out of reach (10)");
    command.callback([arguments, run, &code] { code = RunJobs(run, *arguments); });
    return command;
  };
  CLI::App& submit = add("submit", "Store a job, and print its id", SubmitJob);
  AddProblemFlags(submit, arguments->problem);
  AddSearchFlags(submit, arguments->problem, arguments->search);
  Flags(submit, "Output").Switch("-q,--quiet", arguments->report.quiet, "Show no notes");
  Flags(submit, "Server")
      .Text("--idempotency-key", "KEY", arguments->idempotency_key,
            "Submitting again with this key gives the same job");
  add("get", "Print a job's state, and its best tour so far", GetJob);
  add("watch", "Follow a job to its result", WatchJob);
  add("cancel", "End a job, and keep its best tour", CancelJob);
  add("delete", "Forget a job, and stop it if it runs", DeleteJob);
  Flags list(add("list", "List the jobs, newest first", ListJobs), "Output");
  list.OneOf<JobSummary::State>("--state",
                                {{"queued", kQueued},
                                 {"running", kRunning},
                                 {"done", kDone},
                                 {"cancelled", kCancelled},
                                 {"failed", kFailed}},
                                arguments->state, "Only these");
  list.Whole("--limit", kOne, arguments->limit, "Only the newest N");
}

void AddCheck(CLI::App& app, ExitCode& code) {
  auto arguments = std::make_shared<CheckArguments>();
  CLI::App& command = *app.add_subcommand("check", "Verify a tour, and print its cost");
  AddProblemFlags(command, arguments->problem);
  command
      .add_option("TOUR", arguments->tour,
                  "One node a line, or a .tour, .csv or .json result; - is standard input")
      ->required()
      ->type_name("");
  Flags(command, "Reading")
      .Text("--coordinates", "FILE", arguments->problem.coordinates,
            "Where the nodes of a --network that is an arc list lie");
  Flags(command, "Output")
      .Switch("--json", arguments->json, "Print the verdict as one JSON object");
  command.callback([arguments, &code] { code = RunCheck(*arguments); });
}

void AddPrepare(CLI::App& app, ExitCode& code) {
  auto arguments = std::make_shared<PrepareArguments>();
  PrepareOptions& options = arguments->options;
  CLI::App& command =
      *app.add_subcommand("prepare", "Turn a map into a network, once for all solves");
  command
      .add_option("MAP", arguments->map,
                  "OpenStreetMap (.osm.pbf, .osm or .osm.gz), or an arc list")
      ->required()
      ->type_name("");
  Flags flags(command, "Options");
  flags.Text("-o,--output", "FILE", arguments->output, "The prepared file")->required();
  flags.OneOf<TravelMode>(
      "--profile",
      {{"car", TravelMode::kCar}, {"bicycle", TravelMode::kBicycle}, {"foot", TravelMode::kFoot}},
      options.profile, "Who travels (car)");
  flags.Switch("--shortest", options.shortest, "Costs are metres, and not seconds");
  flags.Switch("-q,--quiet", arguments->quiet, "Show no progress and no notes");
  Flags(command, "Reading")
      .Text("--coordinates", "FILE", options.coordinates, "Where the nodes of an arc list lie");
  AddReadingFlags(command, options.read);
  command.callback([arguments, &code] { code = RunPrepare(*arguments); });
}

void AddGenerate(CLI::App& app, ExitCode& code) {
  auto arguments = std::make_shared<GenerateArguments>();
  CLI::App& command = *app.add_subcommand("generate", "Write a made-up problem from a seed");
  command
      .add_option("KIND", arguments->kind,
                  "oneway and twoway are random graphs, town is a made-up street graph, knn joins "
                  "its junctions to their nearest, doors is a delivery round in it, and map is a "
                  "town as an OpenStreetMap file")
      ->required()
      ->type_name("")
      ->check(CLI::IsMember({"oneway", "twoway", "town", "knn", "doors", "map"}));
  Flags flags(command, "Options");
  flags.Whole("--nodes", 1u, arguments->nodes, "How many nodes, or junctions of a town (1000)");
  flags.Whole(
      "--degree", 1u, arguments->degree,
      "Arcs out of each node; for knn, how many nearest; for doors, how many a street (10)");
  flags.Whole("--stops", 0u, arguments->stops,
              "How many stops (one junction in 20; on a map, one node in 50)");
  flags.Whole("--seed", kZero, arguments->seed, "The same seed gives the same bytes (0)");
  flags.Text("-o,--output", "FILE", arguments->output,
             "A .gr or .csv file, or for a map .osm; the planted tour, stops and coordinates go "
             "beside it. By default "
             "the graph alone is printed");
  command.callback([arguments, &code] { code = RunGenerate(*arguments); });
}

void AddNetworks(CLI::App& app, ExitCode& code) {
  auto arguments = std::make_shared<NetworksArguments>();
  CLI::App& command = *app.add_subcommand("networks", "List the networks that a server has loaded");
  Flags(command, "Output").Switch("--json", arguments->json, "Print one JSON object");
  AddConnectionFlags(command, arguments->connection, kLocalServer);
  Flags(command, "Server")
      .Real("--timeout", "SECONDS", arguments->timeout, "How long to wait for the answer (5)");
  command.callback([arguments, &code] { code = RunNetworks(*arguments); });
}

void AddHealth(CLI::App& app, ExitCode& code) {
  auto arguments = std::make_shared<HealthArguments>();
  CLI::App& command = *app.add_subcommand("health", "Ask whether a server takes work");
  AddConnectionFlags(command, arguments->connection, kLocalServer);
  Flags(command, "Server")
      .Real("--timeout", "SECONDS", arguments->timeout, "How long to wait for the answer (5)");
  command.callback([arguments, &code] { code = RunHealth(*arguments); });
}

ExitCode Run(int argc, char** argv) {
  CLI::App app("The cheapest route for one vehicle, on a map, a matrix or a directed graph.",
               "arctour");
  app.set_version_flag("--version", "arctour " ARCTOUR_VERSION);
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(32);
  app.footer(
      "Exit codes: 0 a tour, 2 bad usage or input, 3 proven infeasible, 4 no tour found,\n"
      "5 server unreachable, busy, too old or denying access.");
  ExitCode code = ExitCode::kBadInput;
  AddSolve(app, code);
  AddJobs(app, code);
  AddCheck(app, code);
  AddPrepare(app, code);
  AddGenerate(app, code);
  AddNetworks(app, code);
  AddHealth(app, code);
  try {
    app.parse(argc, argv);
    if (app.get_subcommands().empty()) std::cerr << app.help();
  } catch (const CLI::Success& help_or_version) {
    app.exit(help_or_version);
    return ExitCode::kOk;
  } catch (const CLI::ParseError& error) {
    Say(Concat(error.what(), ". See --help."));
    return ExitCode::kBadInput;
  } catch (const std::bad_alloc&) {
    return Complain(
        absl::ResourceExhaustedError("the problem is too large for the memory at hand"));
  }
  return code;
}

}  // namespace
}  // namespace arctour::cli

int main(int argc, char** argv) { return static_cast<int>(arctour::cli::Run(argc, argv)); }
