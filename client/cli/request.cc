#include "client/cli/request.h"

#include "core/formats/read.h"
#include "core/formats/route_input.h"
#include "core/model/validate.h"

namespace arctour::cli {
namespace {

Options Override(Options options, const SearchArguments& search) {
  if (search.time_limit) options.time_limit = Seconds(*search.time_limit);
  if (search.stall_limit) options.stall_limit = Seconds(*search.stall_limit);
  if (search.iterations) options.iteration_limit = search.iterations;
  if (search.target_cost) options.target_cost = search.target_cost;
  if (search.target_gap) options.target_gap = search.target_gap;
  if (search.until_settled) options.until_settled = true;
  options.seed = search.seed.value_or(options.seed);
  options.threads = search.threads.value_or(options.threads);
  options.algorithm = search.algorithm.value_or(options.algorithm);
  return options;
}

RouteInput RouteOf(const ProblemArguments& arguments) {
  RouteInput route;
  if (arguments.start) route.start = {*arguments.start, "--start"};
  if (arguments.end) route.end = {*arguments.end, "--end"};
  route.open = arguments.open;
  route.all_stops = arguments.stops == "all";
  if (arguments.stops) route.stops = Input::File(*arguments.stops);
  if (arguments.initial_tour) route.initial_tour = Input::File(*arguments.initial_tour);
  if (arguments.coordinates) route.coordinates = Input::File(*arguments.coordinates);
  if (arguments.rules) route.rules = Input::File(*arguments.rules);
  route.u_turn_cost = arguments.u_turn_cost;
  route.kerb = arguments.kerb;
  return route;
}

}  // namespace

absl::StatusOr<ProblemFile> LoadRequest(const ProblemArguments& arguments,
                                        const SearchArguments& search) {
  // A bad flag should not have to wait for a large file.
  if (absl::Status status = Validate(Override({}, search)); !status.ok()) return status;
  if ((arguments.file == "-") + (arguments.stops == "-") + (arguments.initial_tour == "-") +
          (arguments.coordinates == "-") + (arguments.rules == "-") >
      1) {
    return absl::InvalidArgumentError("only one file can be standard input");
  }
  absl::StatusOr<ProblemFile> file = ReadProblemFile(Input::File(arguments.file), arguments.read);
  if (!file.ok()) return file;
  file->options = Override(file->options, search);
  if (!IsOnNetwork(file->problem) && (arguments.u_turn_cost > 0 || arguments.kerb))
    return absl::InvalidArgumentError("--u-turn-cost and --kerb need a --network");
  if (IsOnNetwork(file->problem) && arguments.stops)
    return absl::InvalidArgumentError(
        "--stops does not go with --network, where FILE has the stops");
  absl::Status status = ReadRoute(RouteOf(arguments), arguments.read, *file);
  if (!status.ok()) return status;
  return file;
}

}  // namespace arctour::cli
