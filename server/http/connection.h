// One accepted connection, with or without TLS. Each operation gives up at its deadline. All of it
// runs on the one thread of the HTTP ports.

#pragma once

#include <utility>  // First, since Boost 1.74 uses it without including it.
//
#include <boost/asio/awaitable.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/steady_timer.hpp>

#include "server/async/clock.h"
#include "server/config/credentials.h"

namespace arctour::http {

namespace asio = boost::asio;
using asio::awaitable;
using asio::ip::tcp;

// Throws if OpenSSL refuses the files.
std::shared_ptr<asio::ssl::context> NewTlsContext(const TlsFiles& files);

class Connection : public std::enable_shared_from_this<Connection> {
 public:
  explicit Connection(tcp::socket socket)
      : socket_(std::move(socket)), timer_(socket_.get_executor()) {}

  awaitable<bool> Handshake(std::shared_ptr<asio::ssl::context> context, Instant deadline);
  // The number of bytes read: 0 at the end, at an error, and at the deadline.
  awaitable<std::size_t> Read(asio::mutable_buffer into, Instant deadline);
  awaitable<bool> Write(const std::vector<asio::const_buffer>& parts, Instant deadline);
  // Says goodbye, and drops what still arrives: closing on unread bytes would reset the connection,
  // and the peer could lose our last answer.
  awaitable<void> Linger(Instant deadline);

  bool HasHungUp();
  bool has_certificate();
  std::string peer() const;
  asio::any_io_executor executor() { return socket_.get_executor(); }

 private:
  // Returns the token of an operation that is cancelled at `deadline`, and that sets `error_`.
  auto Until(Instant deadline);
  void CancelAt(Instant deadline);

  tcp::socket socket_;
  asio::steady_timer timer_;
  std::shared_ptr<asio::ssl::context> context_;
  std::unique_ptr<asio::ssl::stream<tcp::socket&>> tls_;
  boost::system::error_code error_;
};

}  // namespace arctour::http
