// One accepted TCP connection, with or without TLS. Each operation blocks until a deadline.

#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "server/credentials.h"
#include "server/ticker.h"

struct ssl_st;
struct ssl_ctx_st;

namespace arctour::http {

using TlsContext = std::shared_ptr<ssl_ctx_st>;

// Null if OpenSSL refuses the files.
TlsContext NewTlsContext(const TlsFiles& files);

// For one thread, but for Interrupt.
class Socket {
 public:
  // Owns `descriptor`, which must be non-blocking.
  Socket(int descriptor, std::string peer) : descriptor_(descriptor), peer_(std::move(peer)) {}
  Socket(const Socket&) = delete;
  Socket& operator=(const Socket&) = delete;
  ~Socket();

  bool Handshake(const TlsContext& context, Instant deadline);
  // The number of bytes read: 0 at the end, at an error, and at the deadline.
  std::size_t Read(void* into, std::size_t size, Instant deadline);
  bool Write(std::string_view bytes, Instant deadline);
  // Says goodbye, and drops what still arrives: closing on unread bytes would reset the connection,
  // and the peer could lose our last answer.
  void Linger(Instant deadline);

  // Waits for at most `time`, and tells whether the peer has hung up.
  bool HangsUpWithin(Seconds time) const;
  // Ends any wait for the peer's bytes, and with `writes_too` every wait.
  void Interrupt(bool writes_too) const;

  bool has_certificate() const;
  const std::string& peer() const { return peer_; }

 private:
  bool Await(int events, Instant deadline) const;
  // Repeats a system call or an OpenSSL call until it has a positive result, or else gives 0.
  template <typename Operation>
  std::size_t Retry(int events, Instant deadline, Operation operation);

  const int descriptor_;
  const std::string peer_;
  ssl_st* tls_ = nullptr;
};

}  // namespace arctour::http
