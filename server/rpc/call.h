// One gRPC call of any method, as raw bytes.
//
// To gRPC every call is a two-way stream, which looks the same on the wire. That way a call is seen
// as soon as its headers arrive, and can be refused before its request is even received.
//
// A handler answers with Reply or Fail, or hands over a Source. The call pulls one message from the
// source whenever the last has gone out, so nothing queues for a slow reader.

#pragma once

#include <google/protobuf/message.h>
#include <grpcpp/generic/async_generic_service.h>

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "server/job.h"
#include "server/settings.h"
#include "server/ticker.h"

namespace arctour {

// What a source has to say for now: a message, the end, both, or neither.
struct Step {
  std::optional<grpc::ByteBuffer> message;
  std::optional<absl::Status> end;
};

grpc::ByteBuffer Encode(const google::protobuf::Message& message);

// Safe on any thread, also once the call is over.
class Call : public grpc::ServerGenericBidiReactor, public std::enable_shared_from_this<Call> {
 public:
  // Runs under the call's lock, so it must not call back into the call.
  using Source = std::function<Step()>;

  // For the router, which keeps a call alive until `on_done`.
  struct Hooks {
    std::function<void(Call&, grpc::ByteBuffer&)> on_request;
    std::function<void(absl::StatusCode)> on_status;
    std::function<void(Call&)> on_done;
  };

  Call(grpc::CallbackServerContext& context, const Settings& settings, Hooks hooks);

  const JobOrigin& origin() const { return origin_; }

  void Reply(const google::protobuf::Message& response);
  // Unavailable carries a pushback for gRPC's retry policy.
  void Fail(const absl::Status& status);
  // On a two-way stream: sends `response`, then reads another request.
  void ReplyAndRead(const google::protobuf::Message& response);

  // Sends what `source` gives. `on_cancel` runs if the caller is or goes away before the end.
  void Follow(Source source, std::function<void()> on_cancel = nullptr);
  // A function that makes the call ask its source again, and that may outlive the call.
  std::function<void()> Waker();
  // Puts the id in the trailer `arctour-job-id`.
  void SetJobId(const std::string& id);

  // For the router.
  void Read();
  std::optional<Instant> reading_since() const;
  // Fails the call if it still waits for a request.
  void RefuseUpload(const absl::Status& status);
  void EnforceTransferTimeout();

 private:
  void OnReadDone(bool ok) override;
  void OnWriteDone(bool ok) override;
  void OnCancel() override;
  void OnDone() override;

  // These need the mutex held.
  void StartReading();
  void Pull();
  void End(const absl::Status& status, std::optional<grpc::ByteBuffer> last = std::nullopt);

  grpc::CallbackServerContext& context_;  // Valid until `done_`.
  const Settings& settings_;
  const Hooks hooks_;
  const JobOrigin origin_;

  mutable std::mutex mutex_;
  grpc::ByteBuffer in_, out_;
  Source source_;
  std::function<void()> on_cancel_;
  std::optional<Instant> reading_since_, writing_since_;
  bool has_read_ = false, read_after_write_ = false;
  bool ended_ = false, done_ = false;
};

// Whether the call came over the in-process channel, and so through no port of gRPC's.
bool IsInProcess(const grpc::CallbackServerContext& context);

// The first value of a request header, or an empty string.
std::string HeaderOf(const grpc::CallbackServerContext& context, const char* name);

}  // namespace arctour
