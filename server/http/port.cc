#include "server/http/port.h"

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "server/http/api.h"
#include "server/http/assets.h"
#include "server/http/exchange.h"
#include "server/http/listener.h"
#include "server/http/site_rules.h"

namespace arctour::http {
namespace {

// Beyond --max-calls, so that a server full of streams still serves pages, and says that it is
// busy.
constexpr std::size_t kSpareConnections = 256;

// The dashboard loads nothing from other hosts, runs no inline script, and cannot be framed.
constexpr char kContentPolicy[] =
    "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const char* ContentTypeOf(std::string_view name) {
  if (name.ends_with(".html")) return "text/html; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  if (name.ends_with(".js")) return "text/javascript; charset=utf-8";
  return name.ends_with(".svg") ? "image/svg+xml" : "text/plain; charset=utf-8";
}

// They hold no secret, so they need no token: the page asks for one.
bool ServeAsset(Exchange& exchange) {
  if (exchange.method() != "GET" && exchange.method() != "HEAD") return false;
  const std::string target = exchange.target(), path = target.substr(0, target.find('?'));
  if (!path.starts_with('/')) return false;
  const std::string name = path == "/" ? "index.html" : path.substr(1);
  const std::optional<std::string_view> bytes = FindAsset(name);
  if (bytes) exchange.Reply(200, ContentTypeOf(name), *bytes);
  return bytes.has_value();
}

void AnswerPreflight(Exchange& exchange) {
  exchange.SetHeader("Access-Control-Allow-Methods", "GET, POST, DELETE");
  exchange.SetHeader("Access-Control-Allow-Headers", "Authorization, Content-Type, Traceparent");
  exchange.SetHeader("Access-Control-Max-Age", "600");
  exchange.Reply(200, "text/plain", "");
}

class Port final : public Gateway {
 public:
  Port(Backend backend, Address address)
      : backend_(std::move(backend)),
        address_(std::move(address)),
        api_(backend_),
        listener_(backend_.credentials, backend_.settings.max_calls + kSpareConnections,
                  [this](Socket& socket) {
                    ServeRequests(socket, backend_.settings,
                                  [this](Exchange& exchange) { Handle(exchange); });
                  }) {}

  absl::Status Listen() { return listener_.Listen(address_); }
  const Address& address() const override { return address_; }

 private:
  void Handle(Exchange& exchange) {
    exchange.SetHeader("Cache-Control", "no-store");
    exchange.SetHeader("Content-Security-Policy", kContentPolicy);
    exchange.SetHeader("Cross-Origin-Resource-Policy", "same-origin");
    exchange.SetHeader("X-Content-Type-Options", "nosniff");
    const std::string origin = exchange.header("Origin");
    const absl::Status site =
        CheckSite(exchange.header("Host"), origin, address_, backend_.settings);
    if (!site.ok()) return exchange.Fail(site);
    if (!origin.empty()) {
      exchange.SetHeader("Access-Control-Allow-Origin", origin);
      exchange.SetHeader("Access-Control-Expose-Headers", "Retry-After");
      if (exchange.method() == "OPTIONS") return AnswerPreflight(exchange);
    }
    if (!ServeAsset(exchange)) api_.Serve(exchange);
  }

  const Backend backend_;
  Address address_;
  Api api_;
  Listener listener_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Gateway>> OpenPort(Gateway::Backend backend) {
  const absl::StatusOr<Address> address = Address::Parse(backend.settings.http_listen);
  if (!address.ok()) return address.status();
  auto port = std::make_unique<Port>(std::move(backend), *address);
  if (absl::Status status = port->Listen(); !status.ok()) return status;
  return port;
}

}  // namespace arctour::http
