#include "server/http/exchange.h"

#include <algorithm>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/buffer_body.hpp>
#include <boost/beast/http/parser.hpp>
#include <cmath>
#include <exception>
#include <limits>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "server/http/json.h"

namespace arctour::http {
namespace {

namespace beast = boost::beast;
namespace wire = boost::beast::http;

constexpr Seconds kHeadTimeout{30};  // Also how long an idle connection is kept.
constexpr std::size_t kLargestHead = 32 * kKiB, kBlock = 16 * kKiB;

// Only 503 invites a retry, so a request past a limit is 413 and not 429.
int HttpStatusOf(absl::StatusCode code) {
  using enum absl::StatusCode;
  switch (code) {
    case kInvalidArgument:
    case kOutOfRange:
      return 400;
    case kUnauthenticated:
      return 401;
    case kPermissionDenied:
      return 403;
    case kNotFound:
      return 404;
    case kAlreadyExists:
    case kAborted:
    case kFailedPrecondition:
      return 409;
    case kResourceExhausted:
      return 413;
    case kUnimplemented:
      return 501;
    case kUnavailable:
      return 503;
    case kDeadlineExceeded:
      return 504;
    default:
      return 500;
  }
}

class BeastExchange final : public Exchange {
 public:
  // `unparsed` holds the bytes that have arrived, and passes from one request to the next.
  BeastExchange(Socket& socket, beast::flat_buffer& unparsed, const Settings& settings)
      : socket_(socket), unparsed_(unparsed), settings_(settings) {
    parser_.header_limit(kLargestHead);
    parser_.body_limit(std::numeric_limits<std::uint64_t>::max());
  }

  // False if there is no request to handle. A malformed one is answered here.
  bool ReadHead() {
    const Instant deadline = After(kHeadTimeout);
    absl::Status status;
    while (status.ok() && !parser_.is_header_done()) status = Parse(deadline);
    if (absl::IsInvalidArgument(status)) Fail(status, 0);
    return status.ok();
  }

  // Whether the connection can take another request.
  bool Finish() {
    if (streaming_ && chunked()) Send("0\r\n\r\n");
    return reusable_ && !broken_;
  }

  std::string method() const override { return parser_.get().method_string(); }
  std::string target() const override { return parser_.get().target(); }
  std::string header(const char* name) const override { return parser_.get()[name]; }
  const Socket& socket() const override { return socket_; }

  absl::StatusOr<Body> ReadBody(const Admission& admission) override {
    const Bytes announced = parser_.content_length().value_or(0);
    absl::StatusOr<Reservation> memory = admission.Reserve(announced);
    if (!memory.ok()) return memory.status();
    // From here on only what has arrived counts: a mere promise must not keep others out.
    Body body{{}, *std::move(memory)};
    body.memory.ShrinkTo(0);
    body.bytes.reserve(announced);
    if (absl::EqualsIgnoreCase(header("Expect"), "100-continue")) {
      Send("HTTP/1.1 100 Continue\r\n\r\n");
    }
    const Instant deadline = After(settings_.transfer_timeout);
    char block[kBlock];
    while (!parser_.is_done()) {
      parser_.get().body().data = block;
      parser_.get().body().size = kBlock;
      if (absl::Status status = Parse(deadline); !status.ok()) return status;
      const std::size_t arrived = kBlock - parser_.get().body().size;
      const Bytes size = body.bytes.size() + arrived;
      if (size > settings_.max_request_bytes) return admission.Reserve(size).status();
      // A string of unknown length is copied as it grows.
      absl::Status status = body.memory.Resize(announced > 0 ? size : 2 * size);
      if (!status.ok()) return status;
      body.bytes.append(block, arrived);
    }
    return body;
  }

  void SetHeader(const char* name, const std::string& value) override {
    absl::StrAppend(&headers_, name, ": ", value, "\r\n");
  }

  void Reply(int status, const char* content_type, std::string_view body) override {
    SetHeader("Content-Length", absl::StrCat(body.size()));
    SendHead(status, content_type);
    if (method() != "HEAD") Send(body);
  }

  bool SendEvent(const char* name, std::string_view line) override {
    if (!std::exchange(streaming_, true)) {
      if (chunked()) SetHeader("Transfer-Encoding", "chunked");
      SetHeader("X-Accel-Buffering", "no");  // Or nginx holds events back.
      SendHead(200, "text/event-stream");
    }
    std::string event = name != nullptr ? absl::StrCat("event: ", name, "\ndata: ") : "data: ";
    event.append(line).append("\n\n");
    return Send(chunked() ? absl::StrCat(absl::Hex(event.size()), "\r\n", event, "\r\n") : event);
  }

  void Fail(const absl::Status& error, int http_status) override {
    if (streaming_) {
      SendEvent("error", ToJson(error));
      return;
    }
    if (absl::IsUnauthenticated(error)) SetHeader("WWW-Authenticate", "Bearer");
    if (absl::IsUnavailable(error)) {
      SetHeader("Retry-After", absl::StrCat(std::ceil(settings_.retry_pushback.count())));
    }
    Reply(http_status != 0 ? http_status : HttpStatusOf(error.code()), "application/json",
          ToJson(error) + "\n");
  }

 private:
  bool chunked() const { return parser_.get().version() >= 11; }

  // Takes the parser one step further, or else reads more.
  absl::Status Parse(Instant deadline) {
    beast::error_code error = wire::error::need_more;
    if (unparsed_.size() > 0) unparsed_.consume(parser_.put(unparsed_.data(), error));
    if (!error || error == wire::error::need_buffer) return absl::OkStatus();
    if (error != wire::error::need_more || unparsed_.size() > 2 * kLargestHead) {
      return absl::InvalidArgumentError("the request is not well-formed HTTP: " + error.message());
    }
    const std::size_t arrived = socket_.Read(unparsed_.prepare(kBlock).data(), kBlock, deadline);
    unparsed_.commit(arrived);
    if (arrived > 0) return absl::OkStatus();
    if (Now() < deadline) return absl::CancelledError("the request was cut short");
    return absl::ResourceExhaustedError(absl::StrCat("the request did not arrive within ",
                                                     settings_.transfer_timeout.count(),
                                                     " s (--transfer-timeout)"));
  }

  void SendHead(int status, const char* content_type) {
    reusable_ = parser_.is_done() && parser_.keep_alive() && chunked();
    if (!reusable_) SetHeader("Connection", "close");
    SetHeader("Content-Type", content_type);
    const std::string reason = wire::obsolete_reason(wire::int_to_status(status));
    Send(absl::StrCat("HTTP/1.1 ", status, " ", reason, "\r\n", headers_, "\r\n"));
  }

  bool Send(std::string_view bytes) {
    broken_ = broken_ || !socket_.Write(bytes, After(settings_.transfer_timeout));
    return !broken_;
  }

  Socket& socket_;
  beast::flat_buffer& unparsed_;
  const Settings& settings_;
  wire::request_parser<wire::buffer_body> parser_;
  std::string headers_;
  bool streaming_ = false, reusable_ = false, broken_ = false;
};

}  // namespace

void ServeRequests(Socket& socket, const Settings& settings,
                   const std::function<void(Exchange&)>& handle) {
  beast::flat_buffer unparsed;
  while (true) {
    BeastExchange exchange(socket, unparsed, settings);
    try {
      if (!exchange.ReadHead()) return;
      handle(exchange);
    } catch (const std::exception& error) {
      return exchange.Fail(absl::InternalError(error.what()), 0);
    }
    if (!exchange.Finish()) return;
  }
}

}  // namespace arctour::http
