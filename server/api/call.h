// One call of any method, as its handler sees it: the same whether it came by gRPC or by HTTP.
//
// A handler answers with Send or Fail, or hands over a Source. The call pulls one message from the
// source whenever the last has gone out, so nothing queues for a slow reader.

#pragma once

#include "server/api/response.h"
#include "server/api/router.h"

namespace arctour {

// What there is to say for now: a message, the end, both, or neither.
struct Step {
  std::shared_ptr<const Response> response = nullptr;
  std::optional<absl::Status> end = std::nullopt;
};

// Safe on any thread, also once the call is over.
class Call : public std::enable_shared_from_this<Call> {
 public:
  // Runs under the call's lock, so it must not call back into the call.
  using Source = std::function<Step()>;

  // `method` is null if the caller named none that exists.
  Call(Router& router, const Method* method, JobOrigin origin);
  virtual ~Call() = default;

  const JobOrigin& origin() const { return origin_; }

  // For the handler.
  void Send(const Step& step);
  void Fail(const absl::Status& status) { Send({.end = status}); }
  // Sends what `source` says of a job. `on_cancel` runs if the caller goes away before the end.
  void Follow(const std::string& job_id, Source source, std::function<void()> on_cancel = nullptr);
  // A function that makes the call ask its source again, and that may outlive the call.
  std::function<void()> Waker();

  // For the port, in this order. May refuse the call before its request is received.
  absl::Status CheckRoom() const;
  // `memory` covers `request`.
  void Handle(google::protobuf::Message& request, Reservation memory);
  // The last message has gone out.
  void NoteSent();
  // Exactly once, when the call is over. Unless it has ended, it is cancelled.
  void Close();

 protected:
  // Starts to send, and does not block. The mutex is held. Nothing follows a step with an end.
  virtual void Transmit(const Step& step) = 0;
  void SendLocked(const Step& step);

  Router& router_;
  const Method* const method_;
  mutable std::mutex mutex_;
  bool ended_ = false;
  std::string job_id_;

 private:
  void Pull();

  JobOrigin origin_;
  std::shared_ptr<const Response> sending_;
  Source source_;
  std::function<void()> on_cancel_;
};

}  // namespace arctour
