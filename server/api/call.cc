#include "server/api/call.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "proto/unknown_fields.h"

namespace arctour {

// A caller that leaves this close to its deadline is counted as having run out of time.
constexpr Seconds kDeadlineSlack{0.01};
constexpr std::size_t kLongestTraceparent = 128;

Call::Call(Router& router, const Method* method, JobOrigin origin)
    : router_(router), method_(method), origin_(std::move(origin)) {
  origin_.traceparent.resize(std::min(origin_.traceparent.size(), kLongestTraceparent));
  ++router_.open_calls;
}

void Call::Send(const Step& step) {
  const std::lock_guard lock(mutex_);
  SendLocked(step);
}

void Call::Follow(const std::string& job_id, Source source, std::function<void()> on_cancel) {
  std::unique_lock lock(mutex_);
  if (ended_) {
    lock.unlock();
    if (on_cancel) on_cancel();
    return;
  }
  job_id_ = job_id;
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

absl::Status Call::CheckRoom() const {
  if (router_.open_calls > router_.settings.max_calls) {
    return absl::UnavailableError(absl::StrCat("the server is busy: ", router_.settings.max_calls,
                                               " calls are open (--max-calls)"));
  }
  return method_->check_room ? method_->check_room() : absl::OkStatus();
}

void Call::Handle(google::protobuf::Message& request, Reservation memory) {
  const bool is_ours = request.GetDescriptor()->file()->package() == "arctour.v1";
  if (const auto unknown = is_ours ? FindUnknownField(request) : std::nullopt) {
    return Fail(absl::InvalidArgumentError(absl::StrCat(
        "the request has ", *unknown, ", which this server does not know: upgrade the server")));
  }
  method_->handler(*this, request, std::move(memory));
}

void Call::NoteSent() {
  const std::lock_guard lock(mutex_);
  if (ended_) return;
  sending_ = nullptr;
  Pull();
}

void Call::Close() {
  std::unique_lock lock(mutex_);
  SendLocked({.end = absl::CancelledError()});
  sending_ = nullptr;
  source_ = nullptr;
  std::function<void()> on_cancel = std::exchange(on_cancel_, nullptr);
  lock.unlock();
  if (on_cancel) on_cancel();
  on_cancel = nullptr;  // Whatever it holds goes before the call counts as gone.
  --router_.open_calls;
}

void Call::SendLocked(const Step& step) {
  if (ended_ || (!step.response && !step.end)) return;
  if (step.response) sending_ = step.response;
  if (step.end) {
    ended_ = true;
    const bool too_late = absl::IsCancelled(*step.end) && origin_.deadline &&
                          *origin_.deadline - Now() < kDeadlineSlack;
    router_.metrics.CountCall(method_ != nullptr ? method_->name : "unknown",
                              too_late ? absl::StatusCode::kDeadlineExceeded : step.end->code());
  }
  Transmit(step);
}

void Call::Pull() {
  if (ended_ || sending_ || !source_) return;
  const Step step = source_();
  if (step.end) on_cancel_ = nullptr;
  SendLocked(step);
}

}  // namespace arctour
