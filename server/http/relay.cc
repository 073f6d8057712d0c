#include "server/http/relay.h"

#include <grpcpp/channel.h>
#include <grpcpp/generic/generic_stub.h>

#include <algorithm>
#include <chrono>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"

namespace arctour::http {
namespace {

// How soon a hang-up frees the worker, against how often each open stream's thread wakes.
constexpr std::chrono::milliseconds kHangUpPeriod{100};

// A call whose steps block. It does not use gRPC's callback API, which asks for the status at once:
// the in-process transport would then drop a last message that no read is waiting for.
class BlockingCall {
 public:
  BlockingCall(const std::shared_ptr<grpc::Channel>& channel, const std::string& path,
               const Exchange& exchange)
      : socket_(exchange.socket()) {
    for (const char* name : {"authorization", "traceparent"}) {
      const std::string value = exchange.header(name);
      // gRPC aborts on any other character.
      if (!value.empty() && std::ranges::all_of(value, absl::ascii_isprint)) {
        context_.AddMetadata(name, value);
      }
    }
    context_.AddMetadata("arctour-peer", socket_.peer());
    stream_ = grpc::GenericStub(channel).PrepareCall(&context_, path, &queue_);
    stream_->StartCall(this);
    Await();
  }

  void WriteLast(std::string request) {
    const grpc::Slice slice(request.data(), request.size());
    std::string().swap(request);
    const grpc::ByteBuffer bytes(&slice, 1);
    stream_->WriteLast(bytes, {}, this);
    Await();  // If it failed, the status tells why.
  }

  // Nothing at the end.
  std::optional<std::string> Read() {
    grpc::ByteBuffer response;
    stream_->Read(&response, this);
    grpc::Slice whole;
    if (!Await() || !response.DumpToSingleSlice(&whole).ok()) return std::nullopt;
    return std::string(whole.begin(), whole.end());
  }

  absl::Status Finish(bool cancel) {
    if (cancel) context_.TryCancel();
    grpc::Status status;
    stream_->Finish(&status, this);
    Await();
    return {static_cast<absl::StatusCode>(status.error_code()), status.error_message()};
  }

 private:
  // Whether the one step that is under way succeeds.
  bool Await() {
    void* tag = nullptr;
    bool ok = false;
    while (queue_.AsyncNext(&tag, &ok, std::chrono::system_clock::now() + kHangUpPeriod) ==
           grpc::CompletionQueue::TIMEOUT) {
      if (socket_.HangsUpWithin(Seconds(0))) context_.TryCancel();
    }
    return ok;
  }

  const Socket& socket_;
  grpc::CompletionQueue queue_;
  grpc::ClientContext context_;
  std::unique_ptr<grpc::GenericClientAsyncReaderWriter> stream_;
};

}  // namespace

absl::Status Relay(const std::shared_ptr<grpc::Channel>& channel, const std::string& path,
                   std::string request, const Exchange& exchange,
                   const std::function<bool(const std::string&)>& take) {
  BlockingCall call(channel, path, exchange);
  call.WriteLast(std::move(request));
  while (const std::optional<std::string> response = call.Read()) {
    if (!take(*response)) return call.Finish(/*cancel=*/true);
  }
  return call.Finish(/*cancel=*/false);
}

}  // namespace arctour::http
