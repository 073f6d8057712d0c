#include "server/http/socket.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/ssl.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <vector>

namespace arctour::http {
namespace {

constexpr std::size_t kLargestTransfer = 1 << 20;  // OpenSSL counts in `int`.

using Bio = std::unique_ptr<BIO, decltype(&BIO_free)>;
using Certificate = std::unique_ptr<X509, decltype(&X509_free)>;

Bio Open(const std::string& pem) {
  return {BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())), BIO_free};
}

std::vector<Certificate> CertificatesOf(const std::string& pem) {
  std::vector<Certificate> all;
  const Bio text = Open(pem);
  while (X509* next = PEM_read_bio_X509(text.get(), nullptr, nullptr, nullptr)) {
    all.emplace_back(next, X509_free);
  }
  return all;
}

}  // namespace

TlsContext NewTlsContext(const TlsFiles& files) {
  TlsContext owner(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  SSL_CTX* context = owner.get();
  const std::vector<Certificate> chain = CertificatesOf(files.certificate_chain);
  const std::unique_ptr<EVP_PKEY, decltype(&EVP_PKEY_free)> key(
      PEM_read_bio_PrivateKey(Open(files.private_key).get(), nullptr, nullptr, nullptr),
      EVP_PKEY_free);
  if (context == nullptr || chain.empty() ||
      SSL_CTX_use_certificate(context, chain[0].get()) != 1 ||
      SSL_CTX_use_PrivateKey(context, key.get()) != 1) {
    return nullptr;
  }
  for (std::size_t i = 1; i < chain.size(); ++i) SSL_CTX_add1_chain_cert(context, chain[i].get());
  SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
  SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION);
  // As on the gRPC port: a certificate that is shown must be good, and a missing one is refused
  // later, with the reason.
  for (const Certificate& authority : CertificatesOf(files.client_ca)) {
    X509_STORE_add_cert(SSL_CTX_get_cert_store(context), authority.get());
    SSL_CTX_add_client_CA(context, authority.get());
    SSL_CTX_set_verify(context, SSL_VERIFY_PEER, nullptr);
  }
  // Without one, a client that resumes a verified session is refused.
  constexpr unsigned char kSessionScope[] = "arctour";
  SSL_CTX_set_session_id_context(context, kSessionScope, sizeof kSessionScope);
  return owner;
}

Socket::~Socket() {
  SSL_free(tls_);
  close(descriptor_);
}

template <typename Operation>
std::size_t Socket::Retry(int events, Instant deadline, Operation operation) {
  while (Now() < deadline) {
    if (tls_ != nullptr) ERR_clear_error();
    const auto result = operation();
    if (result > 0) return result;
    if (tls_ != nullptr) {
      const int error = SSL_get_error(tls_, static_cast<int>(result));
      if (error != SSL_ERROR_WANT_READ && error != SSL_ERROR_WANT_WRITE) break;
      events = error == SSL_ERROR_WANT_READ ? POLLIN : POLLOUT;
    } else if (result == 0 || (errno != EAGAIN && errno != EINTR)) {
      break;
    }
    Await(events, deadline);
  }
  return 0;
}

bool Socket::Handshake(const TlsContext& context, Instant deadline) {
  tls_ = context ? SSL_new(context.get()) : nullptr;
  return tls_ != nullptr && SSL_set_fd(tls_, descriptor_) == 1 &&
         Retry(POLLIN, deadline, [this] { return SSL_accept(tls_); }) > 0;
}

std::size_t Socket::Read(void* into, std::size_t size, Instant deadline) {
  const int most = static_cast<int>(std::min(size, kLargestTransfer));
  return Retry(POLLIN, deadline, [&] {
    return tls_ != nullptr ? SSL_read(tls_, into, most) : recv(descriptor_, into, most, 0);
  });
}

bool Socket::Write(std::string_view bytes, Instant deadline) {
  while (!bytes.empty()) {
    const int most = static_cast<int>(std::min(bytes.size(), kLargestTransfer));
    const std::size_t sent = Retry(POLLOUT, deadline, [&] {
      return tls_ != nullptr ? SSL_write(tls_, bytes.data(), most)
                             : send(descriptor_, bytes.data(), most, MSG_NOSIGNAL);
    });
    if (sent == 0) return false;
    bytes.remove_prefix(sent);
  }
  return true;
}

void Socket::Linger(Instant deadline) {
  if (tls_ != nullptr) SSL_shutdown(tls_);
  shutdown(descriptor_, SHUT_WR);
  char dropped[16384];
  while (Now() < deadline && Await(POLLIN, deadline) &&
         recv(descriptor_, dropped, sizeof dropped, 0) > 0) {
  }
}

bool Socket::HangsUpWithin(Seconds time) const { return Await(POLLRDHUP, After(time)); }

void Socket::Interrupt(bool writes_too) const {
  shutdown(descriptor_, writes_too ? SHUT_RDWR : SHUT_RD);
}

bool Socket::has_certificate() const {
  return tls_ != nullptr && SSL_get0_peer_certificate(tls_) != nullptr &&
         SSL_get_verify_result(tls_) == X509_V_OK;
}

bool Socket::Await(int events, Instant deadline) const {
  const double milliseconds = std::ceil(Seconds(deadline - Now()).count() * 1e3);
  pollfd wanted{descriptor_, static_cast<short>(events), 0};
  return poll(&wanted, 1, static_cast<int>(std::clamp(milliseconds, 0.0, 1e9))) > 0;
}

}  // namespace arctour::http
