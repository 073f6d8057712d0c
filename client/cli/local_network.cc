#include "client/cli/local_network.h"

#include <utility>

#include "client/cli/exit_code.h"
#include "core/formats/table/problem_table.h"
#include "core/osm/load_network.h"

namespace arctour::cli {
namespace {

// More would not show in a picture of 1,000 pixels.
constexpr std::size_t kMostDrawnStreets = 30'000;

// What `read` says of arcs.
ReadOptions TakeArcOptions(ReadOptions& read) {
  ReadOptions arcs;
  for (const auto column :
       {&ReadOptions::from_column, &ReadOptions::to_column, &ReadOptions::cost_column,
        &ReadOptions::reverse_cost_column, &ReadOptions::duration_column})
    std::swap(arcs.*column, read.*column);
  for (const auto flag :
       {&ReadOptions::unit_costs, &ReadOptions::undirected, &ReadOptions::directed})
    std::swap(arcs.*flag, read.*flag);
  std::swap(arcs.missing, read.missing);
  arcs.planar = read.planar;
  arcs.limits = read.limits;
  return arcs;
}

}  // namespace

ProblemArguments WithoutNetworkFlags(ProblemArguments arguments) {
  if (arguments.read.network.empty()) return arguments;
  TakeArcOptions(arguments.read);
  arguments.coordinates.reset();
  return arguments;
}

absl::StatusOr<std::shared_ptr<const Network>> OpenLocalNetwork(const ProblemArguments& arguments,
                                                                bool quiet) {
  ReadOptions read = arguments.read;
  if (read.network.empty()) return nullptr;
  PrepareOptions options = {.read = TakeArcOptions(read), .coordinates = arguments.coordinates};
  bool is_prepared_now = false;
  options.on_progress = [&](std::string_view, double) {
    if (!std::exchange(is_prepared_now, true) && !quiet)
      Say("preparing " + read.network + ". To do that only once, run arctour prepare");
  };
  if (!quiet) options.on_note = [](const std::string& note) { Say("note: " + note); };
  absl::StatusOr<std::shared_ptr<const Network>> network = LoadNetwork(read.network, options);
  const ReadOptions& arcs = options.read;
  const bool has_flags = formats::NamesArcColumns(arcs) || arcs.directed || arcs.undirected ||
                         arcs.missing || options.coordinates;
  if (network.ok() && has_flags && !(is_prepared_now && (*network)->facts().profile.empty())) {
    return absl::InvalidArgumentError(
        read.network + " is no arc list, so the flags for arcs and --coordinates do not apply");
  }
  return network;
}

StreetSource StreetsOf(std::shared_ptr<const Network> network) {
  if (!network) return nullptr;
  return [network = std::move(network)](const MapArea& area) {
    std::vector<MapStreet> drawn;
    absl::StatusOr<StreetMap> map =
        network->StreetsWithin({area.west, area.south, area.east, area.north}, kMostDrawnStreets);
    if (!map.ok()) {
      Say("the map has no streets: " + std::string(map.status().message()));
      return drawn;
    }
    for (StreetLine& street : map->streets) {
      const std::string_view kind = street.street_class;
      drawn.push_back({std::move(street.line), kind == "motorway" || kind == "trunk" ||
                                                   kind == "primary" || kind == "secondary"});
    }
    return drawn;
  };
}

}  // namespace arctour::cli
