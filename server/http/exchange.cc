#include "server/http/exchange.h"

#include <boost/beast/http/chunk_encode.hpp>
#include <boost/beast/http/write.hpp>
#include <cmath>
#include <sstream>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "server/http/json.h"

namespace arctour::http {
namespace {

constexpr Seconds kHeadTimeout{30};  // Also how long an idle connection is kept.
// An idle connection holds a block for its head, so that is small.
constexpr std::size_t kLargestHead = 32 * kKiB, kHeadBlock = kKiB, kBodyBlock = 16 * kKiB;

// By gRPC's codes. Only 503 invites a retry, so a request past a limit is 413 and not 429.
constexpr int kHttpStatuses[] = {200, 500, 500, 400, 504, 404, 409, 403, 413,
                                 409, 409, 400, 501, 500, 503, 500, 401};

asio::const_buffer Part(std::string_view text) { return {text.data(), text.size()}; }

}  // namespace

Exchange::Exchange(Connection& connection, boost::beast::flat_buffer& unparsed,
                   const Settings& settings)
    : connection_(connection), unparsed_(unparsed), settings_(settings) {
  parser_.header_limit(kLargestHead);
  parser_.body_limit(UINT64_MAX);
  unparsed_.shrink_to_fit();
}

awaitable<bool> Exchange::ReadHead() {
  const Instant deadline = After(kHeadTimeout);
  absl::Status status;
  while (status.ok() && !parser_.is_header_done()) status = co_await Parse(kHeadBlock, deadline);
  // Where a body in another coding ends is unknown, so nothing more is read.
  const std::string coding = header("Transfer-Encoding");
  const std::size_t codings = parser_.get().count("Transfer-Encoding");
  if (status.ok() && codings > 0 &&
      (codings > 1 || !chunked() || !absl::EqualsIgnoreCase(coding, "chunked"))) {
    well_framed_ = false;
    status = {parser_.chunked() && chunked() ? absl::StatusCode::kUnimplemented
                                             : absl::StatusCode::kInvalidArgument,
              absl::StrCat("Transfer-Encoding is \"", coding,
                           "\", and only chunked is taken, once, in HTTP/1.1")};
  }
  if (absl::IsInvalidArgument(status) || !well_framed_) co_await Fail(status);
  if (status.ok()) SplitTarget();
  co_return status.ok();
}

// A target may be a whole URL, as for a proxy. Its host then stands in place of the header's.
void Exchange::SplitTarget() {
  std::tie(path_, query_) = std::pair<std::string, std::string>(
      absl::StrSplit(std::string(parser_.get().target()), absl::MaxSplits('?', 1)));
  if (absl::StartsWithIgnoreCase(path_, "http://") ||
      absl::StartsWithIgnoreCase(path_, "https://")) {
    const std::size_t host = path_.find("//") + 2, end = path_.find('/', host);
    parser_.get().set(wire::field::host, path_.substr(host, end - host));
    path_ = end == std::string::npos ? "/" : path_.substr(end);
  }
}

awaitable<absl::StatusOr<Body>> Exchange::ReadBody(const Admission& admission) {
  const Bytes announced = parser_.content_length().value_or(0);
  absl::StatusOr<Reservation> memory = admission.Reserve(announced);
  if (!memory.ok()) co_return memory.status();
  // From here on only what has arrived counts: a mere promise must not keep others out.
  memory->ShrinkTo(0);
  if (chunked() && absl::EqualsIgnoreCase(header("Expect"), "100-continue")) {
    unsent_head_ = "HTTP/1.1 100 Continue\r\n\r\n";
    co_await Send(Parts());
  }
  const Instant deadline = After(settings_.transfer_timeout);
  std::string& bytes = parser_.get().body();
  while (!parser_.is_done()) {
    absl::Status status = co_await Parse(kBodyBlock, deadline);
    if (absl::IsCancelled(status) && Now() >= deadline) status = admission.TooSlow();
    status.Update(admission.CheckSize(bytes.size()));
    // A string of unknown length is copied as it grows.
    if (status.ok()) status = memory->Resize((announced > 0 ? 1 : 2) * bytes.size());
    if (status.ok()) continue;
    std::string().swap(bytes);
    co_return status;
  }
  unparsed_.shrink_to_fit();
  co_return Body{std::move(bytes), *std::move(memory)};
}

awaitable<void> Exchange::Reply(int status, const char* content_type, std::string_view body) {
  SetHeader("Content-Length", absl::StrCat(body.size()));
  Begin(status, content_type);
  return Send({Part(body)});
}

awaitable<void> Exchange::ReplyJson(int status, std::string_view json) {
  SetHeader("Content-Length", absl::StrCat(json.size() + 1));
  Begin(status, "application/json");
  return Send({Part(json), Part("\n")});
}

awaitable<bool> Exchange::SendEvent(std::string_view name, std::string_view json) {
  if (!std::exchange(streaming_, true)) {
    if (chunked()) SetHeader("Transfer-Encoding", "chunked");
    SetHeader("X-Accel-Buffering", "no");  // Or nginx holds events back.
    Begin(200, "text/event-stream");
  }
  const std::string label = name.empty() ? "data: " : "event: " + std::string(name) + "\ndata: ";
  Parts event = {Part(label), Part(json), Part("\n\n")};
  const auto chunk = wire::make_chunk(event);
  if (chunked()) event.assign(chunk.begin(), chunk.end());
  co_await Send(event);
  co_return !broken_ && !is_head();
}

awaitable<void> Exchange::Fail(absl::Status error, int http_status, std::string json) {
  if (json.empty()) json = ToJson(error);
  if (streaming_) {
    co_await SendEvent("error", json);
    co_return;
  }
  if (absl::IsUnauthenticated(error)) SetHeader("WWW-Authenticate", "Bearer");
  if (absl::IsUnavailable(error)) {
    SetHeader("Retry-After", absl::StrCat(std::ceil(settings_.retry_pushback.count())));
  }
  if (http_status == 0) http_status = kHttpStatuses[static_cast<int>(error.code())];
  co_await ReplyJson(http_status, json);
}

awaitable<bool> Exchange::Finish() {
  const Parts last_chunk(1, Part("0\r\n\r\n"));
  if (streaming_ && chunked()) co_await Send(last_chunk);
  co_return reusable_ && !broken_;
}

awaitable<absl::Status> Exchange::Parse(std::size_t block, Instant deadline) {
  boost::system::error_code error = wire::error::need_more;
  if (unparsed_.size() > 0) unparsed_.consume(parser_.put(unparsed_.data(), error));
  if (!error) co_return absl::OkStatus();
  if (error != wire::error::need_more || unparsed_.size() > 2 * kLargestHead) {
    co_return absl::InvalidArgumentError("the request is not well-formed HTTP: " + error.message());
  }
  const std::size_t arrived = co_await connection_.Read(unparsed_.prepare(block), deadline);
  unparsed_.commit(arrived);
  co_return arrived > 0 ? absl::OkStatus() : absl::CancelledError("the request was cut short");
}

void Exchange::Begin(int status, const char* content_type) {
  reusable_ = well_framed_ && parser_.is_done() && parser_.keep_alive() && chunked();
  if (!reusable_) SetHeader("Connection", "close");
  SetHeader("Content-Type", content_type);
  answer_.result(status);
  unsent_head_ = (std::ostringstream() << answer_).str();
}

awaitable<void> Exchange::Send(Parts body) {
  const std::string head = std::exchange(unsent_head_, "");
  if (is_head()) body.clear();
  body.insert(body.begin(), Part(head));
  if (!broken_) broken_ = !co_await connection_.Write(body, After(settings_.transfer_timeout));
}

}  // namespace arctour::http
