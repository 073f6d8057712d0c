// print_legs NETWORK PLACES U_TURN_COST prints what each leg between the places costs on a prepared
// network, so that the benchmark's peers can be given the problem that arctour solves. Each visit
// has a line, which begins with the number of its place.

#include <iostream>
#include <string>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "core/formats/read.h"
#include "core/formats/text/text.h"
#include "core/network/network.h"
#include "core/network/network_legs.h"

namespace arctour {
namespace {

absl::Status PrintLegs(const std::string& network_path, const std::string& places_path,
                       double u_turn_cost) {
  absl::StatusOr<ProblemFile> file =
      ReadProblemFile(Input::File(places_path), {.network = network_path});
  if (!file.ok()) return file.status();
  const auto network = Network::Open(network_path);
  if (!network.ok()) return network.status();
  file->problem.network = *network;
  file->problem.u_turn_cost = u_turn_cost;
  const auto legs = NetworkLegs(file->problem);
  if (!legs.ok()) return legs.status();
  const LegTable table = *(*legs)->Table(false, [] { return false; });
  const std::size_t count = table.stop_of.size();
  for (std::size_t from = 0; from < count; ++from) {
    std::string row = absl::StrCat(table.stop_of[from], " ");
    for (std::size_t to = 0; to < count; ++to)
      row += formats::Concat(from == to ? 0.0 : table.costs[from * count + to], " ");
    std::cout << row << '\n';
  }
  return absl::OkStatus();
}

}  // namespace
}  // namespace arctour

int main(int argc, char** argv) {
  double u_turn_cost = 0;
  const absl::Status status =
      argc == 4 && absl::SimpleAtod(argv[3], &u_turn_cost)
          ? arctour::PrintLegs(argv[1], argv[2], u_turn_cost)
          : absl::InvalidArgumentError("usage: print_legs NETWORK PLACES U_TURN_COST");
  if (!status.ok()) std::cerr << status.message() << '\n';
  return status.ok() ? 0 : 2;
}
