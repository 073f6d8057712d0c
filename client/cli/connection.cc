#include "client/cli/connection.h"

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "absl/strings/ascii.h"

namespace arctour::cli {
namespace {

absl::StatusOr<std::string> FindToken(const std::string& path) {
  std::string token;
  if (path.empty()) {
    if (const char* const variable = std::getenv("ARCTOUR_TOKEN")) token = variable;
    absl::StripAsciiWhitespace(&token);
  } else {
    std::ifstream file(path);
    if (!file) return absl::NotFoundError("--token-file: cannot read " + path);
    // The first token, so that the server's own file will do.
    while (token.empty() && std::getline(file, token)) {
      if (token.starts_with("\xEF\xBB\xBF")) token.erase(0, 3);
      absl::StripAsciiWhitespace(&token);
      if (token.starts_with('#')) token.clear();
    }
    if (token.empty())
      return absl::InvalidArgumentError("--token-file: " + path + " holds no token");
  }
  if (!std::ranges::all_of(token, absl::ascii_isprint)) {
    return absl::InvalidArgumentError("the token must be one line of printable ASCII");
  }
  return token;
}

}  // namespace

absl::StatusOr<Client> Connect(const ConnectionArguments& arguments) {
  absl::StatusOr<std::string> token = FindToken(arguments.token_file);
  if (!token.ok()) return token.status();
  ClientOptions options;
  options.token = *std::move(token);
  options.tls = arguments.tls;
  options.tls_ca_file = arguments.tls_ca;
  options.tls_cert_file = arguments.tls_cert;
  options.tls_key_file = arguments.tls_key;
  options.tls_server_name = arguments.tls_server_name;
  if (arguments.retry_for) options.retry_for = Seconds(*arguments.retry_for);
  if (arguments.deadline) options.deadline = Seconds(*arguments.deadline);
  return Client::Connect(arguments.server.value_or(kLocalServer), std::move(options));
}

}  // namespace arctour::cli
