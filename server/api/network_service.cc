#include <google/protobuf/util/time_util.h>

#include "arctour/v1/networks.pb.h"
#include "core/network/network.h"
#include "server/api/services.h"

namespace arctour {
namespace {

void Describe(const Networks::Loaded& loaded, v1::Network& network) {
  const NetworkFacts& facts = loaded.network->facts();
  network.set_profile(facts.profile);
  network.set_shortest(facts.cost_unit == "metres");
  network.set_node_count(facts.node_count);
  network.set_arc_count(facts.arc_count);
  if (facts.bounds) {
    v1::Network::Bounds& bounds = *network.mutable_bounds();
    bounds.set_west(facts.bounds->west);
    bounds.set_south(facts.bounds->south);
    bounds.set_east(facts.bounds->east);
    bounds.set_north(facts.bounds->north);
  }
  network.set_attribution(facts.attribution);
  network.set_size_bytes(facts.bytes);
  *network.mutable_load_time() = google::protobuf::util::TimeUtil::MicrosecondsToTimestamp(
      loaded.time.time_since_epoch() / std::chrono::microseconds(1));
}

}  // namespace

void AddNetworkService(Router& router) {
  router.Add<v1::ListNetworksRequest>([&router](Call& call, auto&, Reservation) {
    v1::ListNetworksResponse response;
    for (const auto& [name, loaded] : router.admission.networks().All()) {
      v1::Network& network = *response.add_networks();
      network.set_name(name);
      Describe(loaded, network);
    }
    call.Send({Response::Of(std::move(response)), absl::OkStatus()});
  });
}

}  // namespace arctour
