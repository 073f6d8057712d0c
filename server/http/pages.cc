#include "server/http/pages.h"

#include "server/dashboard/assets.h"
#include "server/http/site_rules.h"

namespace arctour::http {
namespace {

// The dashboard loads nothing from other hosts, runs no inline script, and cannot be framed.
constexpr char kContentPolicy[] =
    "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const char* ContentTypeOf(std::string_view name) {
  if (name.ends_with(".html")) return "text/html; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  if (name.ends_with(".js")) return "text/javascript; charset=utf-8";
  return name.ends_with(".svg") ? "image/svg+xml" : "text/plain; charset=utf-8";
}

}  // namespace

awaitable<void> ServeSite(Exchange& exchange, const Address& address, const Settings& settings,
                          Api& api) {
  exchange.SetHeader("Cache-Control", "no-store");
  exchange.SetHeader("Content-Security-Policy", kContentPolicy);
  exchange.SetHeader("Cross-Origin-Resource-Policy", "same-origin");
  exchange.SetHeader("X-Content-Type-Options", "nosniff");
  const std::string origin = exchange.header("Origin");
  const absl::Status site = CheckSite(exchange.header("Host"), origin, address, settings);
  if (!site.ok()) return exchange.Fail(site);
  if (!origin.empty()) {
    exchange.SetHeader("Access-Control-Allow-Origin", origin);
    exchange.SetHeader("Access-Control-Expose-Headers", "Retry-After");
  }
  if (!origin.empty() && exchange.method() == "OPTIONS") {
    exchange.SetHeader("Access-Control-Allow-Methods", "GET, POST, DELETE");
    exchange.SetHeader("Access-Control-Allow-Headers",
                       "Authorization, Content-Encoding, Content-Type, Traceparent");
    exchange.SetHeader("Access-Control-Max-Age", "600");
    return exchange.Reply(200, "text/plain", "");
  }
  // The files hold no secret, so they need no token: the page asks for one.
  if (exchange.method() == "GET" && exchange.path().starts_with('/')) {
    const std::string name = exchange.path() == "/" ? "index.html" : exchange.path().substr(1);
    if (const auto bytes = FindAsset(name)) return exchange.Reply(200, ContentTypeOf(name), *bytes);
    if (name == "index.html") {
      return exchange.Fail(absl::UnimplementedError(
          "this server has no dashboard: it was built with ARCTOUR_BUILD_DASHBOARD=OFF"));
    }
  }
  return api.Serve(exchange);
}

awaitable<void> ServeAdmin(Exchange& exchange, Metrics& metrics, Gauges gauges) {
  int status = 200;
  const char* type = "text/plain";
  std::string text;
  if (exchange.method() != "GET") {
    status = 405;
    exchange.SetHeader("Allow", "GET, HEAD");
  } else if (exchange.path() == "/healthz") {
    text = "ok\n";
  } else if (exchange.path() == "/readyz") {
    status = gauges.ready ? 200 : 503;
    text = gauges.ready ? "ready\n" : "not ready\n";
  } else if (exchange.path() == "/metrics") {
    type = "text/plain; version=0.0.4; charset=utf-8";
    text = metrics.Scrape(gauges);
  } else {
    status = 404;
  }
  co_await exchange.Reply(status, type, text);
}

}  // namespace arctour::http
