#include "core/generate/generate.h"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>

#include "absl/functional/function_ref.h"
#include "client/cli/commands.h"
#include "core/formats/text/text.h"
#include "core/formats/write_problem.h"

namespace arctour::cli {
namespace {

using formats::Concat;

constexpr std::uint32_t kJunctionsPerStop = 20, kMapNodesPerStop = 50;

absl::Status Vet(const GenerateArguments& arguments, const std::string& extension) {
  const bool doors = arguments.kind == "doors", map = arguments.kind == "map";
  const bool town = doors || map || arguments.kind == "town";
  if (arguments.output != "-" &&
      (map ? extension != ".osm" : extension != ".gr" && extension != ".csv")) {
    return absl::InvalidArgumentError(
        Concat("--output: the name must end in ", map ? ".osm" : ".gr or .csv"));
  }
  if (arguments.stops && !town) return absl::InvalidArgumentError("--stops: only a town has stops");
  if (doors && arguments.stops == 0U)
    return absl::InvalidArgumentError("--stops: a round needs a door");
  if (!doors && arguments.stops > arguments.nodes) {
    return absl::InvalidArgumentError("--stops: there cannot be more stops than --nodes");
  }
  // A door adds two nodes at the most.
  const std::uint64_t nodes =
      arguments.nodes + (doors ? std::uint64_t{2} * arguments.stops.value_or(0) : 0);
  const std::uint64_t arcs = nodes * (town ? 3 : std::min(arguments.degree, arguments.nodes));
  if (const ReadLimits limits; nodes > limits.max_nodes || arcs > limits.max_arcs) {
    return absl::ResourceExhaustedError(Concat("too large: the limits are ", limits.max_nodes,
                                               " nodes and ", limits.max_arcs, " arcs"));
  }
  return absl::OkStatus();
}

PlantedProblem Generate(const GenerateArguments& arguments) {
  const auto& [kind, nodes, degree, stops, seed, output] = arguments;
  if (kind == "oneway") return GenerateOneWay(nodes, degree, seed);
  if (kind == "twoway") return GenerateTwoWay(nodes, degree, seed);
  if (kind == "knn") return GenerateKnn(nodes, degree, seed);
  const Node count = stops.value_or(1 + (nodes - 1) / kJunctionsPerStop);
  if (kind == "doors") return {GenerateDoors(nodes, count, degree, seed), {}};
  return {GenerateTown(nodes, count, seed), {}};
}

absl::Status WriteGenerated(const std::string& path,
                            absl::FunctionRef<void(std::ostream&)> contents) {
  if (path == "-") {
    contents(std::cout);
    return std::cout.flush() ? absl::OkStatus()
                             : absl::DataLossError("cannot write to standard output");
  }
  std::ofstream file(path, std::ios::binary);
  const auto code = file ? absl::StatusCode::kDataLoss : absl::StatusCode::kNotFound;
  if (file) contents(file);
  file.close();
  if (!file)
    return {code, Concat("cannot write ", path, ": ", formats::Lower(std::strerror(errno)))};
  Say("wrote " + path);
  return absl::OkStatus();
}

absl::Status WriteMap(const GenerateArguments& arguments, const std::string& stem) {
  const Node stops = arguments.stops.value_or(1 + (arguments.nodes - 1) / kMapNodesPerStop);
  std::ostringstream addresses;
  absl::Status status = WriteGenerated(arguments.output, [&](std::ostream& out) {
    GenerateMap(arguments.nodes, stops, arguments.seed, out, addresses);
  });
  if (!status.ok() || arguments.output == "-" || stops == 0) return status;
  return WriteGenerated(stem + ".addresses.csv",
                        [&](std::ostream& out) { out << addresses.view(); });
}

}  // namespace

ExitCode RunGenerate(const GenerateArguments& arguments) {
  const std::string extension =
      formats::Lower(std::filesystem::path(arguments.output).extension().native());
  if (const absl::Status status = Vet(arguments, extension); !status.ok()) return Complain(status);
  const std::string stem = arguments.output.substr(0, arguments.output.size() - extension.size());
  if (arguments.kind == "map") {
    const absl::Status status = WriteMap(arguments, stem);
    return status.ok() ? ExitCode::kOk : Complain(status);
  }
  const PlantedProblem made = Generate(arguments);
  const Problem& problem = made.problem;
  const std::string comment =
      Concat("arctour generate ", arguments.kind, " --nodes ", arguments.nodes,
             arguments.kind == "doors" ? Concat(" --stops ", problem.stops->nodes.size()) : "",
             arguments.kind == "town" ? "" : Concat(" --degree ", arguments.degree), " --seed ",
             arguments.seed);
  absl::Status status;
  const auto write = [&](const std::string& path, auto contents) {
    if (status.ok()) status = WriteGenerated(path, contents);
  };
  const bool csv = extension == ".csv";
  write(arguments.output, [&](auto& out) {
    csv ? WriteCsvArcs(problem, out) : WriteDimacsGraph(problem, comment, out);
  });
  if (arguments.output == "-") return status.ok() ? ExitCode::kOk : Complain(status);
  if (!problem.coordinates.x.empty()) {
    write(stem + (csv ? ".nodes.csv" : ".co"), [&](auto& out) {
      csv ? WriteCsvCoordinates(problem, out) : WriteDimacsCoordinates(problem, out);
    });
  }
  if (problem.stops)
    write(stem + ".stops", [&](auto& out) { WriteNodeList(problem, problem.stops->nodes, out); });
  if (!made.planted_tour.empty())
    write(stem + ".tour", [&](auto& out) { WriteNodeList(problem, made.planted_tour, out); });
  return status.ok() ? ExitCode::kOk : Complain(status);
}

}  // namespace arctour::cli
