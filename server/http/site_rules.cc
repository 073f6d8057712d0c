#include "server/http/site_rules.h"

#include <arpa/inet.h>

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"

namespace arctour::http {
namespace {

bool Lists(const std::vector<std::string>& allowed, const std::string& value) {
  return std::ranges::any_of(allowed, [&value](const std::string& entry) {
    return entry == "*" || absl::EqualsIgnoreCase(absl::StripSuffix(entry, "/"), value);
  });
}

bool IsNumeric(const std::string& name) {
  in6_addr parsed{};
  return inet_pton(AF_INET, name.c_str(), &parsed) == 1 ||
         inet_pton(AF_INET6, name.c_str(), &parsed) == 1;
}

bool IsOurs(const std::string& host, const Address& address, const Settings& settings) {
  const bool has_port = absl::StrContains(host, ':') && !host.ends_with(']');
  const absl::StatusOr<Address> parsed = Address::Parse(has_port ? host : host + ":80");
  if (!parsed.ok()) return false;
  const std::string name = absl::AsciiStrToLower(parsed->host);
  if (IsNumeric(name) || name == "localhost" || Lists(settings.http_allow_hosts, name)) return true;
  if (address.IsLoopback()) return false;
  // A stranger's page has no token, and public DNS has no names without a dot.
  return !settings.token_file.empty() || !settings.tls_cert_file.empty() ||
         !absl::StrContains(name, '.') || absl::EqualsIgnoreCase(name, address.host);
}

}  // namespace

absl::Status CheckSite(const std::string& host, const std::string& origin, const Address& address,
                       const Settings& settings) {
  if (!IsOurs(host, address, settings)) {
    return absl::PermissionDeniedError(
        absl::StrCat("the server does not answer to the host \"", host, "\" (--http-allow-hosts)"));
  }
  // Either scheme, since a proxy may end TLS.
  if (origin.empty() || absl::EqualsIgnoreCase(origin, "http://" + host) ||
      absl::EqualsIgnoreCase(origin, "https://" + host) ||
      Lists(settings.http_allow_origins, origin)) {
    return absl::OkStatus();
  }
  return absl::PermissionDeniedError(
      absl::StrCat("pages of \"", origin, "\" may not use this server (--http-allow-origins)"));
}

}  // namespace arctour::http
