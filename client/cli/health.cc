#include <iostream>

#include "client/cli/commands.h"
#include "client/cli/connection.h"

namespace arctour::cli {

ExitCode RunHealth(const HealthArguments& arguments) {
  const absl::StatusOr<Client> client = Connect(arguments.connection);
  if (!client.ok()) return Complain(client.status());
  const absl::Status health = client->CheckHealth(Seconds(arguments.timeout));
  if (!health.ok()) return Complain(health);
  std::cout << "serving\n";
  return ExitCode::kOk;
}

}  // namespace arctour::cli
