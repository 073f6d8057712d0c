#include <algorithm>
#include <cmath>

#include "client/cli/commands.h"
#include "client/cli/local_network.h"
#include "client/cli/report.h"
#include "client/cli/request.h"
#include "client/cli/timetable.h"
#include "client/cli/trace.h"
#include "core/formats/json/syntax.h"
#include "core/formats/read.h"
#include "core/formats/text/text.h"
#include "core/model/naming.h"
#include "core/model/validate.h"

namespace arctour::cli {
namespace {

using formats::Concat;

// Sums in another order differ by less than this share.
constexpr double kCostTolerance = 1e-12;

absl::StatusOr<double> TrueCost(const Problem& problem, const NodeFile& claim) {
  const absl::StatusOr<Trace> trace = TraceTour(problem, claim.nodes, claim.path);
  if (!trace.ok()) return trace.status();
  if (claim.cost && std::abs(*claim.cost - trace->cost) > kCostTolerance * trace->cost) {
    return absl::InvalidArgumentError(Concat("the cost is ", trace->cost, ", not ", *claim.cost));
  }
  for (std::size_t i = 0; i < std::min(claim.arrivals.size(), trace->arrivals.size()); ++i) {
    const double arrival = trace->arrivals[i];
    if (std::abs(claim.arrivals[i] - arrival) <= kTimeTolerance * arrival) continue;
    return absl::InvalidArgumentError(Concat("service at ", NameOf(problem, claim.nodes[i]),
                                             " begins at ", arrival, ", not at ",
                                             claim.arrivals[i]));
  }
  return trace->cost;
}

std::string Json(const absl::StatusOr<double>& cost) {
  if (cost.ok()) return Concat(R"({"valid":true,"cost":)", *cost, R"(,"fault":null})", "\n");
  std::string json = R"({"valid":false,"cost":null,"fault":)";
  formats::AppendJsonString(json, std::string(cost.status().message()));
  return json + "}\n";
}

}  // namespace

ExitCode RunCheck(const CheckArguments& arguments) {
  if (arguments.tour == "-" && (arguments.problem.file == "-" || arguments.problem.stops == "-" ||
                                arguments.problem.rules == "-")) {
    return Complain(absl::InvalidArgumentError("only one file can be standard input"));
  }
  absl::StatusOr<ProblemFile> file = LoadRequest(WithoutNetworkFlags(arguments.problem));
  if (!file.ok()) return Complain(file.status());
  for (const std::string& note : file->notes) Say("note: " + note);
  if (const absl::Status status = Validate(file->problem); !status.ok()) return Complain(status);
  const absl::StatusOr<NodeFile> claim =
      ReadNodes(Input::File(arguments.tour), file->problem, arguments.problem.read);
  if (!claim.ok()) return Complain(claim.status());
  for (const std::string& note : claim->notes) Say("note: " + note);
  const auto network = OpenLocalNetwork(arguments.problem, /*quiet=*/false);
  if (!network.ok()) return Complain(network.status());
  file->problem.network = *network;
  if (IsOnNetwork(file->problem) && !*network)
    return Complain(absl::InvalidArgumentError("the places are on a network: give --network FILE"));

  const absl::StatusOr<double> cost = TrueCost(file->problem, *claim);
  if (arguments.json) Print(Json(cost));
  if (!cost.ok()) {
    Say("invalid: " + std::string(cost.status().message()));
    return ExitCode::kBadInput;
  }
  if (!arguments.json) Print(Concat("valid: cost ", *cost, "\n"));
  return ExitCode::kOk;
}

}  // namespace arctour::cli
