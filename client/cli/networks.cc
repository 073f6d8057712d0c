#include <nlohmann/json.hpp>

#include "absl/strings/str_format.h"
#include "absl/time/time.h"
#include "client/cli/commands.h"
#include "client/cli/connection.h"
#include "client/cli/report.h"
#include "core/formats/text/text.h"

namespace arctour::cli {
namespace {

std::string NetworksJson(const std::vector<NetworkSummary>& networks) {
  using Json = nlohmann::ordered_json;
  Json list = Json::array();
  for (const NetworkSummary& network : networks) {
    list.push_back(
        {{"name", network.name},
         {"profile", network.profile},
         {"cost_unit", network.cost_unit},
         {"nodes", network.node_count},
         {"arcs", network.arc_count},
         {"bounds", network.bounds ? Json(*network.bounds) : Json()},
         {"attribution", network.attribution},
         {"bytes", network.bytes},
         {"loaded", absl::FormatTime("%Y-%m-%dT%H:%M:%SZ", absl::FromChrono(network.loaded),
                                     absl::UTCTimeZone())}});
  }
  return Json{{"networks", std::move(list)}}.dump() + "\n";
}

std::string NetworksTable(const std::vector<NetworkSummary>& networks) {
  constexpr char kRow[] = "%-20s  %-8s  %-8s  %10s  %10s  %s\n";
  const auto word = [](const std::string& text) {
    return text.empty() ? "-" : formats::Printable(text);
  };
  std::string text =
      absl::StrFormat(kRow, "NAME", "PROFILE", "COSTS", "NODES", "ARCS", "WEST,SOUTH,EAST,NORTH");
  for (const NetworkSummary& network : networks) {
    const auto& box = network.bounds;
    text += absl::StrFormat(
        kRow, word(network.name), word(network.profile), word(network.cost_unit),
        std::to_string(network.node_count), std::to_string(network.arc_count),
        box ? absl::StrFormat("%.3f,%.3f,%.3f,%.3f", (*box)[0], (*box)[1], (*box)[2], (*box)[3])
            : "-");
  }
  return text;
}

}  // namespace

ExitCode RunNetworks(const NetworksArguments& arguments) {
  const absl::StatusOr<Client> client = Connect(arguments.connection);
  if (!client.ok()) return Complain(client.status());
  const auto networks = client->ListNetworks(Seconds(arguments.timeout));
  if (!networks.ok()) return Complain(networks.status());
  return Printed(arguments.json ? NetworksJson(*networks) : NetworksTable(*networks));
}

}  // namespace arctour::cli
