#include "server/rpc/grpc_port.h"

#include <grpc/grpc_security_constants.h>
#include <grpcpp/grpcpp.h>
#include <grpcpp/support/proto_buffer_reader.h>

#include <algorithm>
#include <cmath>

#include "absl/random/random.h"
#include "absl/strings/str_cat.h"
#include "server/api/call.h"
#include "server/config/machine.h"
#include "server/rpc/parsed_size.h"
#include "server/rpc/transport.h"

namespace arctour {
namespace {

// A request that takes longer to arrive may be of any size. Shorter times refuse small requests on
// a loaded machine; longer ones let more bytes in uncounted.
constexpr Seconds kQuickUpload{0.05}, kWatchPeriod{0.025};
// The status travels in a header, and clients drop a call whose headers pass 8 KiB.
// Percent-encoding may triple the text.
constexpr std::size_t kLongestStatusMessage = 2000;

// The first value of a request header, or an empty string.
std::string HeaderOf(const grpc::CallbackServerContext& context, const char* name) {
  const auto header = context.client_metadata().lower_bound(name);
  if (header == context.client_metadata().end() || header->first != name) return "";
  return {header->second.begin(), header->second.end()};
}

JobOrigin OriginOf(const grpc::CallbackServerContext& context) {
  JobOrigin origin{.peer = context.peer(), .traceparent = HeaderOf(context, "traceparent")};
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

absl::Status Parse(grpc::ByteBuffer& bytes, Reservation& memory,
                   google::protobuf::Message& request) {
  grpc::ProtoBufferReader measured(&bytes), parsed(&bytes);
  google::protobuf::io::CodedInputStream input(&measured);
  if (const std::optional<Bytes> size = ParsedSize(*request.GetDescriptor(), input)) {
    absl::Status room = memory.Resize(bytes.Length() + *size);
    if (!room.ok() || request.ParseFromZeroCopyStream(&parsed)) return room;
  }
  return absl::InvalidArgumentError(
      absl::StrCat("the request is no ", request.GetTypeName(),
                   ": its encoding is broken, or a string in it is not UTF-8"));
}

}  // namespace

class GrpcPort::GrpcCall : public Call, public grpc::ServerGenericBidiReactor {
 public:
  GrpcCall(GrpcPort& port, grpc::CallbackServerContext& context, const Method* method)
      : Call(port.router_, method, OriginOf(context)), port_(port), context_(context) {}

  void Read() {
    const std::lock_guard lock(mutex_);
    if (ended_) return;
    reading_since_ = Now();
    StartRead(&in_);
  }

  // Fails the call if it still waits for a request.
  void RefuseUpload(const absl::Status& status) {
    const std::lock_guard lock(mutex_);
    if (reading_since_) SendLocked({.end = status});
  }

  // Ends a transfer that takes too long. Returns since when a request is arriving, if one is.
  std::optional<Instant> CheckTransfer() {
    const std::lock_guard lock(mutex_);
    const Instant overdue = After(-router_.settings.transfer_timeout);
    if (reading_since_ && *reading_since_ < overdue)
      SendLocked({.end = router_.admission.TooSlow()});
    if (writing_since_ && *writing_since_ < overdue) context_.TryCancel();
    return ended_ ? std::nullopt : reading_since_;
  }

 private:
  std::shared_ptr<GrpcCall> self() { return static_pointer_cast<GrpcCall>(shared_from_this()); }

  void Transmit(const Step& step) override {
    writing_since_ = Now();
    if (step.response) out_ = grpc::ByteBuffer(&step.response->bytes(), 1);
    if (!step.end) return StartWrite(&out_);
    if (!job_id_.empty()) context_.AddTrailingMetadata("arctour-job-id", job_id_);
    if (absl::IsUnavailable(*step.end)) {
      context_.AddTrailingMetadata("grpc-retry-pushback-ms",
                                   PushbackMilliseconds(router_.settings.retry_pushback));
    }
    step.response ? StartWriteAndFinish(&out_, {}, ToGrpc(*step.end)) : Finish(ToGrpc(*step.end));
  }

  void OnReadDone(bool ok) override {
    std::unique_lock lock(mutex_);
    reading_since_.reset();
    if (!ok) {
      SendLocked({.end = context_.IsCancelled() ? absl::CancelledError()
                         : has_read_ ? absl::OkStatus()
                                     : absl::InvalidArgumentError("the call has no request")});
    }
    if (ended_) return;
    has_read_ = true;
    lock.unlock();
    absl::StatusOr<Reservation> memory = router_.admission.Reserve(in_.Length());
    if (!memory.ok()) return Fail(memory.status());
    memory_ = *std::move(memory);
    if (in_.Length() <= kSmallRequest) return Deliver();
    port_.parser_.Post([call = self()] { call->Deliver(); });
  }

  void Deliver() {
    const bool huge = in_.Length() >= kHugeRequest;
    Reservation memory = std::move(memory_);
    std::unique_ptr<google::protobuf::Message> request(method_->prototype->New());
    const absl::Status status = Parse(in_, memory, *request);
    in_.Clear();
    if (huge) ReturnFreedMemory();
    status.ok() ? Handle(*request, std::move(memory)) : Fail(status);
    request.reset();
    if (huge) ReturnFreedMemory();
  }

  void OnWriteDone(bool ok) override {
    std::unique_lock lock(mutex_);
    if (ended_) return;
    writing_since_.reset();
    out_.Clear();
    lock.unlock();
    if (!ok) return OnCancel();
    NoteSent();
    if (method_->takes_stream) Read();
  }

  void OnCancel() override { Fail(absl::CancelledError()); }

  void OnDone() override {
    const std::shared_ptr<GrpcCall> alive = self();
    std::unique_lock lock(mutex_);
    writing_since_.reset();
    out_.Clear();
    lock.unlock();
    Close();
    const std::lock_guard erasing(port_.mutex_);
    port_.calls_.erase(alive);
  }

  GrpcPort& port_;
  grpc::CallbackServerContext& context_;  // Valid until OnDone.
  grpc::ByteBuffer in_, out_;
  Reservation memory_;  // For `in_`, once that has arrived.
  std::optional<Instant> reading_since_, writing_since_;
  bool has_read_ = false;
};

GrpcPort::GrpcPort(Router& router) : router_(router) {
  watchdog_.Repeat(kWatchPeriod, [this] { WatchTransfers(); });
}

GrpcPort::~GrpcPort() {
  if (!server_) return;
  grpc_server_cancel_all_calls(server_->c_server());
  server_->Shutdown(std::chrono::system_clock::now());
}

absl::Status GrpcPort::Start() {
  grpc::EnableDefaultHealthCheckService(true);
  grpc::ServerBuilder builder;
  ConfigureTransport(settings_, builder);
  builder.RegisterCallbackGenericService(this);
  if (!settings_.listen.empty()) {
    const absl::StatusOr<Address> address = Address::Parse(settings_.listen);
    if (!address.ok()) return address.status();
    address_ = *address;
    port_credentials_ = PortCredentials(router_.credentials);
    builder.AddListeningPort(address_.ToString(), port_credentials_, &address_.port);
  }
  server_ = builder.BuildAndStart();
  if (!server_) {
    return absl::UnavailableError(
        absl::StrCat("cannot listen on ", settings_.listen,
                     " (--listen): the port is in use, or the address is not this machine's"));
  }
  for (const std::string& service : router_.services) {
    server_->GetHealthCheckService()->SetServingStatus(service, true);
  }
  return absl::OkStatus();
}

grpc::ServerGenericBidiReactor* GrpcPort::CreateReactor(
    grpc::GenericCallbackServerContext* context) {
  const auto found = router_.methods.find(context->method());
  const Method* const method = found != router_.methods.end() ? &found->second : nullptr;
  const auto call = std::make_shared<GrpcCall>(*this, *context, method);
  std::unique_lock lock(mutex_);
  calls_.insert(call);
  lock.unlock();

  const auto peer = router_.credentials.needs_certificate() ? context->auth_context() : nullptr;
  absl::Status status = router_.credentials.Check(
      HeaderOf(*context, "authorization"),
      peer && !peer->FindPropertyValues(GRPC_X509_PEM_CERT_PROPERTY_NAME).empty());
  if (method == nullptr) {
    status.Update(absl::UnimplementedError(absl::StrCat("no such method: ", context->method())));
  }
  if (status.ok()) status = call->CheckRoom();
  status.ok() ? call->Read() : call->Fail(status);
  return call.get();
}

// gRPC tells a request's size only once it has arrived, so each slow upload must be taken for one
// of the largest size. The oldest keep their places. While the whole process is smaller than the
// uploads' share of the budget, they plainly fit, and none is refused.
void GrpcPort::WatchTransfers() {
  std::unique_lock lock(mutex_);
  const std::vector<std::shared_ptr<GrpcCall>> calls(calls_.begin(), calls_.end());
  lock.unlock();
  std::vector<std::pair<Instant, GrpcCall*>> slow;
  for (const auto& call : calls) {
    const std::optional<Instant> since = call->CheckTransfer();
    if (since && Now() - *since > kQuickUpload) slow.emplace_back(*since, call.get());
  }
  const Bytes share = UploadShare(settings_), places = share / settings_.max_request_bytes;
  if (slow.size() <= places || ResidentBytes() <= share) return;
  std::ranges::sort(slow);
  for (std::size_t i = places; i < slow.size(); ++i) {
    slow[i].second->RefuseUpload(absl::UnavailableError(
        "the server is busy: too many large requests are arriving at once (--memory-budget)"));
  }
}

}  // namespace arctour
