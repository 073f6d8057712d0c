#include "server/rpc/transport.h"

#include <grpc/grpc_security.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_builder.h>

#include <algorithm>
#include <climits>
#include <mutex>
#include <string>
#include <type_traits>
#include <utility>

#include "server/solves/memory_budget.h"

namespace arctour {
namespace {

// What a caller may send before its call is accepted. The window of an accepted call is larger.
constexpr int kFirstWindow = 256 * kKiB;
constexpr Seconds kPingTimeout{20}, kHandshakeTimeout{20};
// Below any client's shortest keepalive period; gRPC's own default is five minutes.
constexpr Seconds kShortestPingPeriod{0.5};

int Milliseconds(Seconds time) { return static_cast<int>(std::min(time.count() * 1e3, 1e9)); }

// In older versions of gRPC, ServerCredentials is an interface. In newer ones it wraps credentials
// of the C API, of which a class that adds its own port needs none.
template <typename Base = grpc::ServerCredentials>
struct BareCredentials : Base {
  BareCredentials()
    requires std::is_abstract_v<Base>
  {}
  BareCredentials()
    requires(!std::is_abstract_v<Base>)
      : Base(nullptr) {}
};

// gRPC's C++ API can watch files too, but it takes up a certificate that does not match its key,
// and then fails every handshake. Its C API asks us before each one.
class ReloadingTls : public BareCredentials<> {
 public:
  explicit ReloadingTls(const Credentials& credentials) : credentials_(credentials) {}

  void SetAuthMetadataProcessor(const std::shared_ptr<grpc::AuthMetadataProcessor>&) override {}

 private:
  int AddPortToServer(const std::string& address, grpc_server* server) override {
    // A certificate that is shown must be good. A missing one is the router's to refuse, which can
    // say why, and leaves health open.
    const auto clients = credentials_.needs_certificate()
                             ? GRPC_SSL_REQUEST_CLIENT_CERTIFICATE_AND_VERIFY
                             : GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE;
    grpc_server_credentials* tls = grpc_ssl_server_credentials_create_with_options(
        grpc_ssl_server_credentials_create_options_using_config_fetcher(clients, Fetch, this));
    const int port = grpc_server_add_http2_port(server, address.c_str(), tls);
    grpc_server_credentials_release(tls);
    return port;
  }

  static grpc_ssl_certificate_config_reload_status Fetch(
      void* self, grpc_ssl_server_certificate_config** config) {
    auto& tls = *static_cast<ReloadingTls*>(self);
    const std::lock_guard lock(tls.mutex_);
    const std::shared_ptr<const TlsFiles> files = tls.credentials_.tls();
    if (std::exchange(tls.in_use_, files) == files) {
      return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED;
    }
    const grpc_ssl_pem_key_cert_pair identity = {files->private_key.c_str(),
                                                 files->certificate_chain.c_str()};
    // gRPC aborts without roots, even where it asks for no certificate and so never uses them.
    const std::string& roots =
        files->client_ca.empty() ? files->certificate_chain : files->client_ca;
    *config = grpc_ssl_server_certificate_config_create(roots.c_str(), &identity, 1);
    return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW;
  }

  const Credentials& credentials_;
  std::mutex mutex_;
  std::shared_ptr<const TlsFiles> in_use_;
};

}  // namespace

void ConfigureTransport(const Settings& settings, grpc::ServerBuilder& builder) {
  // gRPC, too, would check the size only once it has the whole request, and could not name the
  // flag.
  builder.SetMaxReceiveMessageSize(-1);
  // The last resort against a request far over that size: past this, gRPC resets streams.
  builder.SetResourceQuota(grpc::ResourceQuota("arctour").Resize(2 * UploadShare(settings)));
  // gRPC would inflate a request before anything could count it.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);

  const std::pair<const char*, int> arguments[] = {
      {GRPC_ARG_ALLOW_REUSEPORT, 0},
      {GRPC_ARG_MAX_CONCURRENT_STREAMS, static_cast<int>(settings.max_streams)},
      {GRPC_ARG_HTTP2_BDP_PROBE, 0},
      {GRPC_ARG_HTTP2_STREAM_LOOKAHEAD_BYTES, kFirstWindow},
      {GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS, Milliseconds(kHandshakeTimeout)},
      {GRPC_ARG_KEEPALIVE_TIME_MS, Milliseconds(settings.keepalive_interval)},
      {GRPC_ARG_KEEPALIVE_TIMEOUT_MS, Milliseconds(kPingTimeout)},
      {GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1},
      {GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0},
      {GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, Milliseconds(kShortestPingPeriod)},
      {GRPC_ARG_MAX_CONNECTION_AGE_MS, Milliseconds(settings.max_connection_age)},
      {GRPC_ARG_MAX_CONNECTION_AGE_GRACE_MS, INT_MAX},  // For ever: age cuts no running call.
  };
  for (const auto& [name, value] : arguments) builder.AddChannelArgument(name, value);
}

std::shared_ptr<grpc::ServerCredentials> PortCredentials(const Credentials& credentials) {
  if (!credentials.tls()) return grpc::InsecureServerCredentials();
  return std::make_shared<ReloadingTls>(credentials);
}

}  // namespace arctour
