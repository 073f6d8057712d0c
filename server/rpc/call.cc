#include "server/rpc/call.h"

#include <grpcpp/impl/codegen/proto_utils.h>

#include <chrono>
#include <cmath>
#include <utility>

#include "absl/random/random.h"
#include "absl/strings/str_cat.h"

namespace arctour {
namespace {

// The status travels in a header, and clients drop a call whose headers pass 8 KiB.
// Percent-encoding may triple the text.
constexpr std::size_t kLongestStatusMessage = 2000;
constexpr std::size_t kLongestTraceparent = 128;
// A caller that leaves this close to its deadline is counted as having run out of time.
constexpr Seconds kDeadlineSlack{0.01};

JobOrigin OriginOf(const grpc::CallbackServerContext& context) {
  JobOrigin origin;
  origin.peer = IsInProcess(context) ? HeaderOf(context, "arctour-peer") : context.peer();
  origin.traceparent = HeaderOf(context, "traceparent").substr(0, kLongestTraceparent);
  if (context.deadline() != std::chrono::system_clock::time_point::max()) {
    origin.deadline = After(context.deadline() - std::chrono::system_clock::now());
  }
  return origin;
}

grpc::Status ToGrpc(const absl::Status& status) {
  std::string message(status.message());
  if (message.size() > kLongestStatusMessage) {
    std::size_t cut = kLongestStatusMessage;
    while (cut > 0 && (message[cut] & 0xC0) == 0x80) --cut;  // Not within a UTF-8 character.
    message.replace(cut, std::string::npos, "...");
  }
  return {static_cast<grpc::StatusCode>(status.code()), message};
}

// Spread out, so that refused callers do not all come back together.
std::string PushbackMilliseconds(Seconds about) {
  thread_local absl::InsecureBitGen random;
  return absl::StrCat(std::llround(about.count() * absl::Uniform(random, 500.0, 1500.0)));
}

}  // namespace

grpc::ByteBuffer Encode(const google::protobuf::Message& message) {
  grpc::ByteBuffer bytes;
  bool owned = false;
  grpc::SerializationTraits<google::protobuf::Message>::Serialize(message, &bytes, &owned);
  return bytes;
}

// Every port's handshake, even a plaintext one, names its kind of security.
bool IsInProcess(const grpc::CallbackServerContext& context) {
  const auto security = context.auth_context();
  return !security || security->begin() == security->end();
}

std::string HeaderOf(const grpc::CallbackServerContext& context, const char* name) {
  const auto& headers = context.client_metadata();
  const auto header = headers.lower_bound(name);
  if (header == headers.end() || header->first != name) return "";
  return {header->second.begin(), header->second.end()};
}

Call::Call(grpc::CallbackServerContext& context, const Settings& settings, Hooks hooks)
    : context_(context),
      settings_(settings),
      hooks_(std::move(hooks)),
      origin_(OriginOf(context)) {}

void Call::Reply(const google::protobuf::Message& response) {
  grpc::ByteBuffer bytes = Encode(response);
  const std::lock_guard lock(mutex_);
  End(absl::OkStatus(), bytes);
}

void Call::Fail(const absl::Status& status) {
  const std::lock_guard lock(mutex_);
  End(status);
}

void Call::ReplyAndRead(const google::protobuf::Message& response) {
  const std::lock_guard lock(mutex_);
  if (ended_) return;
  out_ = Encode(response);
  writing_since_ = Now();
  read_after_write_ = true;
  StartWrite(&out_);
}

void Call::Follow(Source source, std::function<void()> on_cancel) {
  std::unique_lock lock(mutex_);
  if (ended_) {
    lock.unlock();
    if (on_cancel) on_cancel();
    return;
  }
  source_ = std::move(source);
  on_cancel_ = std::move(on_cancel);
  Pull();
}

std::function<void()> Call::Waker() {
  return [weak = weak_from_this()] {
    if (const std::shared_ptr<Call> call = weak.lock()) {
      const std::lock_guard lock(call->mutex_);
      call->Pull();
    }
  };
}

void Call::SetJobId(const std::string& id) {
  const std::lock_guard lock(mutex_);
  if (!ended_) context_.AddTrailingMetadata("arctour-job-id", id);
}

void Call::Read() {
  const std::lock_guard lock(mutex_);
  StartReading();
}

std::optional<Instant> Call::reading_since() const {
  const std::lock_guard lock(mutex_);
  return ended_ ? std::nullopt : reading_since_;
}

void Call::RefuseUpload(const absl::Status& status) {
  const std::lock_guard lock(mutex_);
  if (reading_since_) End(status);
}

void Call::EnforceTransferTimeout() {
  const std::lock_guard lock(mutex_);
  const auto overdue = [this](const std::optional<Instant>& since) {
    return since && Now() - *since > settings_.transfer_timeout;
  };
  if (!ended_ && overdue(reading_since_)) {
    End(absl::ResourceExhaustedError(absl::StrCat("the request did not arrive within ",
                                                  settings_.transfer_timeout.count(),
                                                  " s (--transfer-timeout)")));
  } else if (!done_ && overdue(writing_since_)) {
    context_.TryCancel();
  }
}

void Call::OnReadDone(bool ok) {
  grpc::ByteBuffer request;
  {
    const std::lock_guard lock(mutex_);
    reading_since_.reset();
    request.Swap(&in_);
    if (!ok) {
      End(context_.IsCancelled() ? absl::CancelledError()
          : has_read_            ? absl::OkStatus()
                                 : absl::InvalidArgumentError("the call has no request"));
    }
    if (ended_) return;
    has_read_ = true;
  }
  hooks_.on_request(*this, request);
}

void Call::OnWriteDone(bool ok) {
  const std::lock_guard lock(mutex_);
  if (ended_) return;
  writing_since_.reset();
  out_.Clear();
  if (!ok) {
    End(absl::CancelledError());
  } else if (std::exchange(read_after_write_, false)) {
    StartReading();
  } else {
    Pull();
  }
}

void Call::OnCancel() {
  const std::lock_guard lock(mutex_);
  End(absl::CancelledError());
}

void Call::OnDone() {
  const std::shared_ptr<Call> self = shared_from_this();
  std::unique_lock lock(mutex_);
  done_ = true;
  out_.Clear();
  Source source = std::exchange(source_, nullptr);
  std::function<void()> on_cancel = std::exchange(on_cancel_, nullptr);
  lock.unlock();
  if (on_cancel) on_cancel();
  // Whatever they hold goes before the router counts the call as gone.
  source = nullptr;
  on_cancel = nullptr;
  hooks_.on_done(*this);
}

void Call::StartReading() {
  if (ended_) return;
  reading_since_ = Now();
  StartRead(&in_);
}

void Call::Pull() {
  if (ended_ || writing_since_ || !source_) return;
  Step step = source_();
  if (step.end) {
    on_cancel_ = nullptr;
    End(*step.end, std::move(step.message));
  } else if (step.message) {
    out_.Swap(&*step.message);
    writing_since_ = Now();
    StartWrite(&out_);
  }
}

void Call::End(const absl::Status& status, std::optional<grpc::ByteBuffer> last) {
  if (std::exchange(ended_, true)) return;
  writing_since_ = Now();
  const bool too_late =
      absl::IsCancelled(status) && origin_.deadline && *origin_.deadline - Now() < kDeadlineSlack;
  hooks_.on_status(too_late ? absl::StatusCode::kDeadlineExceeded : status.code());
  if (absl::IsUnavailable(status)) {
    context_.AddTrailingMetadata("grpc-retry-pushback-ms",
                                 PushbackMilliseconds(settings_.retry_pushback));
  }
  if (last) {
    out_.Swap(&*last);
    StartWriteAndFinish(&out_, grpc::WriteOptions(), ToGrpc(status));
  } else {
    Finish(ToGrpc(status));
  }
}

}  // namespace arctour
