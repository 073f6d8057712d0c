#include "server/admin_port.h"

#include <httplib.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "absl/strings/str_cat.h"

namespace arctour {
namespace {

// A connection holds a thread, so each gets one request and little time.
constexpr int kThreads = 8, kTimeoutSeconds = 2;

void Configure(httplib::Server& http) {
  http.new_task_queue = [] { return new httplib::ThreadPool(kThreads); };
  http.set_keep_alive_max_count(1);
  http.set_keep_alive_timeout(kTimeoutSeconds);
  http.set_read_timeout(kTimeoutSeconds);
  http.set_write_timeout(kTimeoutSeconds);
  // The default, SO_REUSEPORT, would let two servers share a port unawares.
  http.set_socket_options([](socket_t socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  // Refused before any body is read.
  http.set_pre_routing_handler([](const httplib::Request& request, httplib::Response& response) {
    if (request.method == "GET" || request.method == "HEAD") {
      return httplib::Server::HandlerResponse::Unhandled;
    }
    response.status = 405;
    response.set_header("Allow", "GET, HEAD");
    return httplib::Server::HandlerResponse::Handled;
  });
}

}  // namespace

absl::StatusOr<std::unique_ptr<AdminPort>> AdminPort::Open(Address address,
                                                           std::function<bool()> is_ready,
                                                           std::function<std::string()> scrape) {
  auto http = std::make_unique<httplib::Server>();
  Configure(*http);
  http->Get("/healthz", [](const httplib::Request&, httplib::Response& response) {
    response.set_content("ok\n", "text/plain");
  });
  http->Get("/readyz",
            [is_ready = std::move(is_ready)](const httplib::Request&, httplib::Response& response) {
              const bool ready = is_ready();
              response.status = ready ? 200 : 503;
              response.set_content(ready ? "ready\n" : "not ready\n", "text/plain");
            });
  http->Get("/metrics",
            [scrape = std::move(scrape)](const httplib::Request&, httplib::Response& response) {
              response.set_content(scrape(), "text/plain; version=0.0.4; charset=utf-8");
            });

  errno = 0;
  const int port = address.port == 0 ? http->bind_to_any_port(address.host)
                   : http->bind_to_port(address.host, address.port) ? address.port
                                                                    : -1;
  if (port < 0) {
    return absl::UnavailableError(
        absl::StrCat("cannot listen on ", address.ToString(), " (--admin-listen): ",
                     errno != 0 ? std::generic_category().message(errno) : "no such host"));
  }
  address.port = port;
  return std::unique_ptr<AdminPort>(new AdminPort(std::move(http), std::move(address)));
}

AdminPort::AdminPort(std::unique_ptr<httplib::Server> http, Address address)
    : http_(std::move(http)),
      address_(std::move(address)),
      thread_([this] { http_->listen_after_bind(); }) {
  // Until then, stop() would do nothing.
  while (!http_->is_running()) std::this_thread::yield();
}

AdminPort::~AdminPort() { http_->stop(); }

}  // namespace arctour
