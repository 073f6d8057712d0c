#include "client/cli/request.h"

#include "core/formats/node_names.h"
#include "core/formats/read.h"
#include "core/formats/text.h"
#include "core/model/validate.h"

namespace arctour::cli {
namespace {

Options Override(Options options, const SearchArguments& search) {
  if (search.time_limit) options.time_limit = Seconds(*search.time_limit);
  if (search.stall_limit) options.stall_limit = Seconds(*search.stall_limit);
  if (search.iterations) options.iteration_limit = search.iterations;
  if (search.target_cost) options.target_cost = search.target_cost;
  if (search.target_gap) options.target_gap = search.target_gap;
  options.seed = search.seed.value_or(options.seed);
  options.threads = search.threads.value_or(options.threads);
  options.algorithm = search.algorithm.value_or(options.algorithm);
  return options;
}

absl::Status SetEnds(const ProblemArguments& arguments, Problem& problem) {
  problem.open = problem.open || arguments.open;
  if (!arguments.start && !arguments.end) return absl::OkStatus();
  const formats::NodeNames names(problem);
  const auto set = [&](const char* flag, const auto& name, std::optional<Node>& node) {
    if (!name) return absl::OkStatus();
    node = names.Find(*name);
    if (node) return absl::OkStatus();
    return absl::InvalidArgumentError(formats::Concat(flag, ": ", names.Explain(*name)));
  };
  absl::Status status = set("--start", arguments.start, problem.start);
  status.Update(set("--end", arguments.end, problem.end));
  return status;
}

absl::Status ReadSideFiles(const ProblemArguments& arguments, Problem& problem) {
  const auto read_nodes = [&](const std::string& path, std::vector<Node>& nodes) {
    absl::StatusOr<NodeFile> file = ReadNodes(Input::File(path), problem, arguments.read);
    if (file.ok()) nodes = std::move(file->nodes);
    return file.status();
  };
  absl::Status status;
  if (arguments.stops) {
    problem.stops.emplace().all = *arguments.stops == "all";
    if (!problem.stops->all) status = read_nodes(*arguments.stops, problem.stops->nodes);
  }
  if (status.ok() && arguments.initial_tour) {
    status = read_nodes(*arguments.initial_tour, problem.initial_tour);
  }
  if (!status.ok() || !arguments.coordinates) return status;
  absl::StatusOr<Coordinates> coordinates =
      ReadCoordinates(Input::File(*arguments.coordinates), problem, arguments.read);
  if (!coordinates.ok()) return coordinates.status();
  problem.coordinates = *std::move(coordinates);
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<ProblemFile> LoadRequest(const ProblemArguments& arguments,
                                        const SearchArguments& search) {
  // A bad flag should not have to wait for a large file.
  if (absl::Status status = Validate(Override({}, search)); !status.ok()) return status;
  if ((arguments.file == "-") + (arguments.stops == "-") + (arguments.initial_tour == "-") +
          (arguments.coordinates == "-") >
      1) {
    return absl::InvalidArgumentError("only one file can be standard input");
  }
  absl::StatusOr<ProblemFile> file = ReadProblemFile(Input::File(arguments.file), arguments.read);
  if (!file.ok()) return file;
  file->options = Override(file->options, search);
  if (absl::Status status = SetEnds(arguments, file->problem); !status.ok()) return status;
  if (absl::Status status = ReadSideFiles(arguments, file->problem); !status.ok()) return status;
  return file;
}

}  // namespace arctour::cli
