// print_legs NETWORK PLACES prints what each leg between the places costs on a prepared network,
// one row a line, so that the benchmark's peers can be given the problem that arctour solves.

#include <iostream>
#include <string>

#include "core/formats/read.h"
#include "core/formats/text/text.h"
#include "core/network/network.h"
#include "core/network/network_legs.h"

namespace arctour {
namespace {

absl::Status PrintLegs(const std::string& network_path, const std::string& places_path) {
  absl::StatusOr<ProblemFile> file =
      ReadProblemFile(Input::File(places_path), {.network = network_path});
  if (!file.ok()) return file.status();
  const auto network = Network::Open(network_path);
  if (!network.ok()) return network.status();
  file->problem.network = *network;
  const auto legs = NetworkLegs(file->problem);
  if (!legs.ok()) return legs.status();
  const std::optional<LegTable> table = (*legs)->Table(false, [] { return false; });
  const std::size_t count = file->problem.places.size();
  if (!table || table->stop_of.size() != count)
    return absl::InvalidArgumentError("the legs depend on headings, which the peers lack");
  for (std::size_t from = 0; from < count; ++from) {
    std::string row;
    for (std::size_t to = 0; to < count; ++to)
      row += formats::Concat(from == to ? 0.0 : table->costs[from * count + to], " ");
    std::cout << row << '\n';
  }
  return absl::OkStatus();
}

}  // namespace
}  // namespace arctour

int main(int argc, char** argv) {
  const absl::Status status = argc == 3
                                  ? arctour::PrintLegs(argv[1], argv[2])
                                  : absl::InvalidArgumentError("usage: print_legs NETWORK PLACES");
  if (!status.ok()) std::cerr << status.message() << '\n';
  return status.ok() ? 0 : 2;
}
