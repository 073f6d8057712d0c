#include "core/formats/fuzz/exercise.h"

#include <algorithm>
#include <numeric>

#include "core/formats/read.h"
#include "core/formats/text/text.h"
#include "core/formats/write.h"
#include "core/model/naming.h"
#include "core/model/places.h"
#include "core/model/validate.h"

namespace arctour::formats {
namespace {

// The last byte picks the flags, so that a plain file is a seed: a line end picks none.
ReadOptions OptionsFor(Format format, std::string_view bytes) {
  const unsigned bits = bytes.empty() ? 0 : static_cast<unsigned char>(bytes.back()) ^ '\n';
  ReadOptions options;
  options.format = format;
  options.limits = {
      .max_bytes = 1 << 17, .max_line_bytes = 1 << 15, .max_nodes = 300, .max_arcs = 3000};
  options.undirected = bits & 1;
  if (bits & 2) options.missing = -1;
  if (bits & 4) options.decimal_mark = ',';
  if (format == Format::kJson && (bits & 8)) options.cost_column = "distances";
  if (format != Format::kAuto) return options;
  if (bits & 8) options.separator = ' ';
  switch (bits >> 4) {
    case 8:
      options.format = Format::kMatrix;
      break;
    case 9:
      options.format = Format::kArcList;
      break;
    case 10:
      options.unit_costs = true;
      break;
    case 11:
      options.cost_column = "length_m";
      break;
    case 12:
      options.reverse_cost_column = "4";
      break;
    case 13:
      options.from_column = "2", options.to_column = "from";
      break;
    case 14:
      options.encoding = "UTF-16LE";
      break;
    case 15:
      options.format = Format::kPlaces;
      break;
    default:
      break;
  }
  return options;
}

std::string NameFor(Format format) {
  if (format == Format::kDimacs) return "f.gr";
  if (format == Format::kTsplib) return "f.tsp";
  return format == Format::kJson ? "f.json" : "f";
}

std::string CheckRefusal(const absl::Status& status) {
  const std::string message(status.message());
  const bool expected = absl::IsInvalidArgument(status) || absl::IsResourceExhausted(status);
  return expected && message == Printable(message) && message.size() < 8000
             ? ""
             : "an unfit error: " + status.ToString();
}

std::string CheckProblem(const Problem& problem) {
  if (const absl::Status status = Validate(problem); !status.ok())
    return "an invalid problem: " + status.ToString();
  Solution solution;
  solution.tour.resize(problem.node_count);
  std::iota(solution.tour.begin(), solution.tour.end(), 0);
  if (!IsUtf8(FormatSolution(OutputFormat::kCsv, problem, solution)))
    return "a table that is not UTF-8";
  if (HasCoordinates(problem)) {
    FormatSolution(OutputFormat::kGeoJson, problem, solution);
    if (!IsUtf8(FormatSolution(OutputFormat::kSvg, problem, solution)))
      return "a map that is not UTF-8";
  }
  std::vector<std::string> labels = LabelsOf(problem);
  std::ranges::sort(labels);
  if (std::ranges::adjacent_find(labels) != labels.end()) return "";
  const std::string json = SolutionJson(problem, solution);
  const absl::StatusOr<NodeFile> back = ReadNodes(Input::Bytes(json, "f.json"), problem);
  return back.ok() && back->nodes == solution.tour ? "" : "labels that do not come back: " + json;
}

std::string CheckSideFiles(const Input& input, const Problem& problem, const ReadOptions& options) {
  const absl::StatusOr<NodeFile> nodes = ReadNodes(input, problem, options);
  const auto is_node = [&](Node node) { return node < problem.node_count; };
  if (nodes.ok() &&
      !(std::ranges::all_of(nodes->nodes, is_node) && std::ranges::all_of(nodes->path, is_node)))
    return "a node out of range";
  std::string fault = nodes.ok() ? "" : CheckRefusal(nodes.status());
  if (!fault.empty() || options.format == Format::kTsplib) return fault;
  ProblemFile ruled = {problem, {}, {}};
  const absl::Status rules = ReadRules(input, ruled, options);
  fault = rules.ok() ? CheckProblem(ruled.problem) : CheckRefusal(rules);
  if (!fault.empty()) return fault;
  const absl::StatusOr<Coordinates> coordinates = ReadCoordinates(input, problem, options);
  if (!coordinates.ok()) return CheckRefusal(coordinates.status());
  Problem placed = problem;
  placed.coordinates = *coordinates;
  return CheckProblem(placed);
}

}  // namespace

std::string Exercise(Format format, std::string_view bytes) {
  const ReadOptions options = OptionsFor(format, bytes);
  const Input input = Input::Bytes(bytes, NameFor(format));
  const absl::StatusOr<ProblemFile> file = ReadProblemFile(input, options);
  const std::string fault = file.ok() ? CheckProblem(file->problem) : CheckRefusal(file.status());
  Problem small;
  small.node_count = 3;
  small.label_offset = 1;
  if (bytes.size() % 2 == 1) small.labels = {"1", "2", "=a b"};
  return fault.empty() ? CheckSideFiles(input, small, options) : fault;
}

}  // namespace arctour::formats
