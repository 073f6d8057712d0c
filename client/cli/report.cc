#include "client/cli/report.h"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "client/cli/summary.h"
#include "core/formats/text/text.h"
#include "core/formats/write.h"
#include "core/model/places.h"

namespace arctour::cli {
namespace {

namespace fs = std::filesystem;
using formats::Concat;

// Why `path` cannot be an output, or nothing.
std::string FindFault(const fs::path& path, const ProblemArguments& inputs,
                      const Problem& problem) {
  const std::optional<OutputFormat> format = OutputFormatOf(path.native());
  if (!format) return "the name must end in .tour, .csv, .json, .geojson, .gpx or .svg";
  if (NeedsCoordinates(*format) && !HasCoordinates(problem)) {
    return inputs.file.empty()
               ? "a map needs to know where the nodes lie: submit the job with --coordinates FILE"
               : "a map needs to know where the nodes lie: give --coordinates FILE";
  }
  if (format == OutputFormat::kGpx && !IsOnNetwork(problem) && !CoordinatesOf(problem).geographic)
    return "GPX needs latitudes and longitudes, but these coordinates are planar";
  std::error_code ignored;
  for (const auto& input : {std::optional(inputs.file), inputs.stops, inputs.coordinates,
                            inputs.rules, std::optional(inputs.read.network)}) {
    if (input && fs::equivalent(path, *input, ignored)) return "that would overwrite an input";
  }
  if (fs::is_directory(path, ignored)) return "that is a folder";
  const fs::path place = fs::exists(path, ignored) ? path : path.parent_path() / ".";
  if (access(place.c_str(), W_OK) != 0) return formats::Lower(std::strerror(errno));
  return "";
}

// Whether every file that the solution can fill was written.
bool WriteOutputs(const ReportArguments& report, const Problem& problem, const Solution& solution,
                  const StreetSource& streets) {
  bool written = true;
  for (const std::string& path : report.outputs) {
    const OutputFormat format = *OutputFormatOf(path);
    if (const std::string_view lack = LackFor(format, problem, solution); !lack.empty()) {
      Say(Concat(path, " is not written, as there ", solution.tour.empty() ? "is" : "are", " no ",
                 lack));
      written = written && solution.tour.empty();
      continue;
    }
    if (format == OutputFormat::kGeoJson && !IsOnNetwork(problem) &&
        !CoordinatesOf(problem).geographic && !report.quiet) {
      Say(Concat(path, " holds planar coordinates, where map programs expect degrees"));
    }
    std::ofstream file(path, std::ios::binary);
    file << FormatSolution(format, problem, solution, streets);
    file.close();
    if (!file) Say(Concat("cannot write ", path, ": ", formats::Lower(std::strerror(errno))));
    written = written && file;
  }
  return written;
}

}  // namespace

absl::Status CheckOutputs(const ReportArguments& report, const ProblemArguments& inputs,
                          const Problem& problem) {
  for (const std::string& path : report.outputs) {
    const std::string fault = FindFault(path, inputs, problem);
    if (!fault.empty()) return absl::InvalidArgumentError(Concat("--output ", path, ": ", fault));
  }
  return absl::OkStatus();
}

bool Print(std::string_view text) { return !(std::cout << text << std::flush).fail(); }

ExitCode Printed(std::string_view text) {
  if (Print(text)) return ExitCode::kOk;
  Say("cannot write to standard output");
  return ExitCode::kFault;
}

ExitCode Report(const ReportArguments& report, const Problem& problem, Solution solution,
                const std::vector<std::pair<std::string, std::string>>& members,
                const StreetSource& streets) {
  // The solver's hint names no flag, as other clients have none.
  if (solution.obstacle && solution.obstacle->message.ends_with("give the stops.")) {
    std::string& message = solution.obstacle->message;
    message.insert(message.size() - 1, " with --stops");
  }
  const bool written = WriteOutputs(report, problem, solution, streets);
  const bool printed =
      Print(report.json || report.json_lines
                ? SolutionJson(problem, solution, members)
                : SummaryOf(problem, solution, report.outputs.empty() || !written));
  if (!printed) Say("cannot write to standard output");
  if (solution.obstacle) Say(solution.obstacle->message);
  if (solution.status == Status::kNoTourFound && !solution.obstacle) {
    Say(Concat("no tour was found before the search stopped, but one may exist.",
               problem.stops || !problem.places.empty() || !problem.rules.empty()
                   ? ""
                   : " To allow passing a node twice, give --stops all."));
  }
  return written && printed ? ExitCodeOf(solution.status) : ExitCode::kFault;
}

}  // namespace arctour::cli
