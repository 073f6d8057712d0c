#include "server/http/listener.h"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <string>
#include <system_error>
#include <utility>

#include "absl/strings/str_cat.h"

namespace arctour::http {
namespace {

constexpr Seconds kHandshakeTimeout{20}, kLinger{5}, kLastWords{2};

void SwitchOn(int descriptor, int level, int option) {
  const int yes = 1;
  setsockopt(descriptor, level, option, &yes, sizeof yes);
}

Address AddressOf(const sockaddr_storage& raw) {
  char host[NI_MAXHOST] = "", port[NI_MAXSERV] = "0";
  getnameinfo(reinterpret_cast<const sockaddr*>(&raw), sizeof raw, host, sizeof host, port,
              sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
  return {host, std::stoi(port)};
}

}  // namespace

Listener::~Listener() {
  if (acceptor_.joinable()) {
    acceptor_.request_stop();
    shutdown(descriptor_, SHUT_RDWR);
    acceptor_.join();
  }
  if (descriptor_ >= 0) close(descriptor_);
  const auto all_ended = [this] { return open_.empty(); };
  std::unique_lock lock(mutex_);
  for (const Connection& connection : open_) connection.socket->Interrupt(/*writes_too=*/false);
  one_ended_.wait_for(lock, kLastWords, all_ended);
  for (const Connection& connection : open_) connection.socket->Interrupt(/*writes_too=*/true);
  one_ended_.wait(lock, all_ended);
}

absl::Status Listener::Listen(Address& address) {
  const auto refusal = [&address](const std::string& cause) {
    return absl::UnavailableError(
        absl::StrCat("cannot listen on ", address.ToString(), " (--http-listen): ", cause));
  };
  addrinfo hints{}, *found = nullptr;
  hints.ai_socktype = SOCK_STREAM;
  const std::string port = absl::StrCat(address.port);
  if (const int error = getaddrinfo(address.host.c_str(), port.c_str(), &hints, &found)) {
    return refusal(gai_strerror(error));
  }
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> owner(found, freeaddrinfo);
  // A name such as localhost may also stand for ::1, which a container often lacks.
  while (found->ai_family != AF_INET && found->ai_next != nullptr) found = found->ai_next;
  descriptor_ = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (descriptor_ >= 0) SwitchOn(descriptor_, SOL_SOCKET, SO_REUSEADDR);
  sockaddr_storage bound{};
  socklen_t size = sizeof bound;
  if (descriptor_ < 0 || bind(descriptor_, found->ai_addr, found->ai_addrlen) != 0 ||
      listen(descriptor_, SOMAXCONN) != 0 ||
      getsockname(descriptor_, reinterpret_cast<sockaddr*>(&bound), &size) != 0) {
    return refusal(std::generic_category().message(errno));
  }
  address.port = AddressOf(bound).port;
  acceptor_ = std::jthread([this](const std::stop_token& stop) { Accept(stop); });
  return absl::OkStatus();
}

void Listener::Accept(const std::stop_token& stop) {
  while (!stop.stop_requested()) {
    sockaddr_storage from{};
    socklen_t size = sizeof from;
    const int accepted = accept4(descriptor_, reinterpret_cast<sockaddr*>(&from), &size,
                                 SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (accepted < 0) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));  // Out of descriptors, perhaps.
      continue;
    }
    SwitchOn(accepted, IPPROTO_TCP, TCP_NODELAY);
    SwitchOn(accepted, SOL_SOCKET, SO_KEEPALIVE);
    Start(std::make_unique<Socket>(accepted, "http:" + AddressOf(from).ToString()));
  }
}

void Listener::Start(std::unique_ptr<Socket> socket) {
  if (auto files = credentials_.tls(); files != tls_files_) {
    tls_ = NewTlsContext(*files);
    tls_files_ = std::move(files);
  }
  std::list<Connection> ended;  // Joined once the lock is released.
  const std::lock_guard lock(mutex_);
  ended.swap(ended_);
  if (open_.size() >= max_connections_) return;
  const auto connection = open_.insert(open_.end(), Connection{std::move(socket), {}});
  const auto run = [this, connection, is_secure = tls_files_ != nullptr, tls = tls_] {
    Socket& own = *connection->socket;
    if (!is_secure || own.Handshake(tls, After(kHandshakeTimeout))) {
      serve_(own);
      own.Linger(After(kLinger));
    }
    const std::lock_guard ending(mutex_);
    connection->socket.reset();
    ended_.splice(ended_.end(), open_, connection);
    one_ended_.notify_all();
  };
  try {
    connection->thread = std::jthread(run);
  } catch (const std::system_error&) {
    open_.erase(connection);  // The system has no thread to spare.
  }
}

}  // namespace arctour::http
