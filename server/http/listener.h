// Accepts connections, and serves each on a thread of its own. No pool is shared, so an open stream
// or a slow peer never keeps another request waiting.

#pragma once

#include <condition_variable>
#include <cstddef>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <thread>

#include "absl/status/statusor.h"
#include "server/address.h"
#include "server/credentials.h"
#include "server/http/socket.h"

namespace arctour::http {

class Listener {
 public:
  using Serve = std::function<void(Socket&)>;

  // Connections past `max_connections` are closed at once.
  Listener(const Credentials& credentials, std::size_t max_connections, Serve serve)
      : credentials_(credentials), max_connections_(max_connections), serve_(std::move(serve)) {}
  // Gives answers that are on their way a moment, then closes every connection.
  ~Listener();

  // Fills in the port if it is 0. Unavailable if it cannot be had.
  absl::Status Listen(Address& address);

 private:
  struct Connection {
    std::unique_ptr<Socket> socket;  // Null once served.
    std::jthread thread;
  };

  void Accept(const std::stop_token& stop);
  void Start(std::unique_ptr<Socket> socket);

  const Credentials& credentials_;
  const std::size_t max_connections_;
  const Serve serve_;
  int descriptor_ = -1;
  std::shared_ptr<const TlsFiles> tls_files_;  // What `tls_` was made from.
  TlsContext tls_;

  std::mutex mutex_;
  std::condition_variable one_ended_;
  std::list<Connection> open_, ended_;
  std::jthread acceptor_;
};

}  // namespace arctour::http
