// time_legs NETWORK PLACES prints the processor seconds that it takes to snap the places to a
// prepared network, and to make the table of their legs.

#include <ctime>
#include <iostream>

#include "core/formats/read.h"
#include "core/network/network.h"
#include "core/network/network_legs.h"

namespace arctour {
namespace {

absl::Status TimeLegs(const std::string& network_path, const std::string& places_path) {
  absl::StatusOr<ProblemFile> file =
      ReadProblemFile(Input::File(places_path), {.network = network_path});
  if (!file.ok()) return file.status();
  const auto network = Network::Open(network_path);
  if (!network.ok()) return network.status();
  file->problem.network = *network;
  const std::clock_t start = std::clock();
  const auto legs = NetworkLegs(file->problem);
  if (!legs.ok()) return legs.status();
  (*legs)->Table(false, [] { return false; });
  std::cout << static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC << '\n';
  return absl::OkStatus();
}

}  // namespace
}  // namespace arctour

int main(int argc, char** argv) {
  const absl::Status status = argc == 3
                                  ? arctour::TimeLegs(argv[1], argv[2])
                                  : absl::InvalidArgumentError("usage: time_legs NETWORK PLACES");
  if (!status.ok()) std::cerr << status.message() << '\n';
  return status.ok() ? 0 : 2;
}
