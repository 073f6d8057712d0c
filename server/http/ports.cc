#include "server/http/ports.h"

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/detached.hpp>
#include <boost/asio/io_context.hpp>
#include <thread>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "server/http/api.h"
#include "server/http/pages.h"

namespace arctour::http {
namespace {

constexpr Seconds kHandshakeTimeout{20}, kLinger{5}, kAcceptPause{0.01};
// On each port, beyond --max-calls: idle browsers, and callers who are told that the server is
// busy. A connection takes about 4 kB, and with TLS 80 kB.
constexpr std::size_t kSpareConnections = 8192, kSpareTlsConnections = 256;

struct Loop : Ports {
  Loop(Router& router, std::function<Gauges()> gauges)
      : router(router), gauges(std::move(gauges)) {}
  ~Loop() override {
    io.stop();
    thread = {};
    api.Join();
  }

  absl::Status Listen(const std::string& text, const char* flag, bool is_api) {
    if (text.empty()) return absl::OkStatus();
    absl::StatusOr<Address> parsed = Address::Parse(text);
    if (!parsed.ok()) return parsed.status();
    try {
      tcp::endpoint chosen;
      for (const auto& found : tcp::resolver(io).resolve(parsed->host, absl::StrCat(parsed->port),
                                                         tcp::resolver::numeric_service)) {
        chosen = found.endpoint();
        // A name such as localhost may also stand for ::1, which a container often lacks.
        if (chosen.address().is_v4()) break;
      }
      tcp::acceptor acceptor(io, chosen);
      std::optional<Address>& address = is_api ? api_address : admin_address;
      address = {parsed->host, acceptor.local_endpoint().port()};
      asio::co_spawn(io, Accept(std::move(acceptor), is_api), asio::detached);
    } catch (const boost::system::system_error& error) {
      return absl::UnavailableError(absl::StrCat("cannot listen on ", parsed->ToString(), " (",
                                                 flag, "): ", error.code().message()));
    }
    return absl::OkStatus();
  }

  awaitable<void> Accept(tcp::acceptor acceptor, bool is_api) {
    const bool has_tls = is_api && router.credentials.tls();
    const std::size_t most =
        router.settings.max_calls + (has_tls ? kSpareTlsConnections : kSpareConnections);
    while (true) {
      boost::system::error_code error;
      tcp::socket socket(io);
      co_await acceptor.async_accept(socket, asio::redirect_error(asio::use_awaitable, error));
      if (error) {  // Out of descriptors, perhaps.
        asio::steady_timer pause(io, After(kAcceptPause));
        co_await pause.async_wait(asio::use_awaitable);
      } else if (connections[is_api] < most) {
        asio::co_spawn(io, Converse(std::move(socket), is_api), asio::detached);
      }
    }
  }

  // An exception closes the connection, and no other.
  awaitable<void> Converse(tcp::socket socket, bool is_api) {
    ++connections[is_api];
    const absl::Cleanup uncount = [this, is_api] { --connections[is_api]; };
    socket.set_option(tcp::no_delay(true));
    socket.set_option(tcp::socket::keep_alive(true));
    const auto connection = std::make_shared<Connection>(std::move(socket));
    if (is_api && router.credentials.tls()) {
      const bool secure = co_await connection->Handshake(TlsContext(), After(kHandshakeTimeout));
      if (!secure) co_return;
    }
    boost::beast::flat_buffer unparsed;
    for (bool more = true; more;) {
      Exchange exchange(*connection, unparsed, router.settings);
      more = co_await exchange.ReadHead();
      if (!more) break;
      awaitable<void> answer = is_api ? ServeSite(exchange, *api_address, router.settings, api)
                                      : ServeAdmin(exchange, router.metrics, gauges());
      co_await std::move(answer);
      more = co_await exchange.Finish();
    }
    co_await connection->Linger(After(kLinger));
  }

  std::shared_ptr<asio::ssl::context> TlsContext() {
    if (auto files = router.credentials.tls(); files != tls_files) {
      tls = NewTlsContext(*files);
      tls_files = std::move(files);
    }
    return tls;
  }

  Router& router;
  const std::function<Gauges()> gauges;
  Api api{router};
  std::size_t connections[2] = {};            // By `is_api`.
  std::shared_ptr<const TlsFiles> tls_files;  // What `tls` was made from.
  std::shared_ptr<asio::ssl::context> tls;
  asio::io_context io{1};  // Owns the coroutines, which use all of the above.
  std::jthread thread;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Ports>> Ports::Open(Router& router, std::function<Gauges()> gauges) {
  auto loop = std::make_unique<Loop>(router, std::move(gauges));
  absl::Status status = loop->Listen(router.settings.admin_listen, "--admin-listen", false);
  status.Update(loop->Listen(router.settings.http_listen, "--http-listen", true));
  if (!status.ok()) return status;
  loop->thread = std::jthread([&io = loop->io] { io.run(); });
  return loop;
}

}  // namespace arctour::http
