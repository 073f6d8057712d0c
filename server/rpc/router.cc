#include "server/rpc/router.h"

#include <grpc/grpc_security_constants.h>
#include <grpcpp/support/proto_buffer_reader.h>

#include <algorithm>
#include <vector>

#include "absl/strings/str_cat.h"
#include "server/machine.h"
#include "server/rpc/parsed_size.h"

namespace arctour {
namespace {

// Up to this size a request is parsed on gRPC's thread, in less time than a hand-over would take.
constexpr Bytes kSmallRequest = 64 * kKiB;
// From this size on, the freed copies of a request are worth returning to the system.
constexpr Bytes kHugeRequest = 8 * kMiB;
// A request that takes longer to arrive may be of any size. Shorter times refuse small requests on
// a loaded machine; longer ones let more bytes in uncounted.
constexpr Seconds kQuickUpload{0.05}, kWatchPeriod{0.025};

absl::Status Parse(grpc::ByteBuffer& bytes, Reservation& memory,
                   google::protobuf::Message& request) {
  const auto malformed = [&request] {
    return absl::InvalidArgumentError(
        absl::StrCat("the request is no ", request.GetTypeName(),
                     ": its encoding is broken, or a string in it is not UTF-8"));
  };
  std::optional<Bytes> size;
  {
    grpc::ProtoBufferReader reader(&bytes);
    google::protobuf::io::CodedInputStream input(&reader);
    size = ParsedSize(*request.GetDescriptor(), input);
  }
  if (!size) return malformed();
  if (absl::Status status = memory.Resize(bytes.Length() + *size); !status.ok()) return status;
  grpc::ProtoBufferReader reader(&bytes);
  return request.ParseFromZeroCopyStream(&reader) ? absl::OkStatus() : malformed();
}

}  // namespace

Router::Router(const Settings& settings, const Credentials& credentials, const Admission& admission,
               Metrics& metrics)
    : settings_(settings),
      credentials_(credentials),
      admission_(admission),
      metrics_(metrics),
      parser_([this](const std::stop_token& stop) { DeliverLargeUploads(stop); }),
      watchdog_(kWatchPeriod, [this] { WatchTransfers(); }) {}

std::size_t Router::open_calls() const {
  const std::lock_guard lock(mutex_);
  return calls_.size();
}

void Router::Add(const std::string& service, Method method) {
  services_.insert(service);
  metrics_.AddMethod(method.name);
  const std::string path = absl::StrCat("/", service, "/", method.name);
  methods_.emplace(path, std::move(method));
}

grpc::ServerGenericBidiReactor* Router::CreateReactor(grpc::GenericCallbackServerContext* context) {
  const auto found = methods_.find(context->method());
  const Method* method = found != methods_.end() ? &found->second : nullptr;
  Call::Hooks hooks;
  hooks.on_request = [this, method](Call& call, grpc::ByteBuffer& bytes) {
    Receive(call, *method, bytes);
  };
  hooks.on_status = [this, method](absl::StatusCode code) {
    metrics_.CountCall(method != nullptr ? method->name : "unknown", code);
  };
  hooks.on_done = [this](Call& call) {
    const std::lock_guard lock(mutex_);
    calls_.erase(&call);
  };
  const auto call = std::make_shared<Call>(*context, settings_, std::move(hooks));
  std::unique_lock lock(mutex_);
  calls_.emplace(call.get(), call);
  const bool too_many = calls_.size() > settings_.max_calls;
  lock.unlock();

  absl::Status status = CheckCaller(*context);
  if (method == nullptr) {
    status.Update(absl::UnimplementedError(absl::StrCat("no such method: ", context->method())));
  } else if (too_many) {
    status.Update(absl::UnavailableError(absl::StrCat("the server is busy: ", settings_.max_calls,
                                                      " calls are open (--max-calls)")));
  } else if (status.ok() && method->check_room) {
    status = method->check_room();
  }
  status.ok() ? call->Read() : call->Fail(status);
  return call.get();
}

absl::Status Router::CheckCaller(const grpc::GenericCallbackServerContext& context) const {
  bool has_certificate = false;
  if (credentials_.needs_certificate()) {
    const auto peer = context.auth_context();
    has_certificate = IsInProcess(context) ||  // The HTTP port has checked.
                      (peer && !peer->FindPropertyValues(GRPC_X509_PEM_CERT_PROPERTY_NAME).empty());
  }
  return credentials_.Check(HeaderOf(context, "authorization"), has_certificate);
}

void Router::Receive(Call& call, const Method& method, grpc::ByteBuffer& bytes) {
  absl::StatusOr<Reservation> memory = admission_.Reserve(bytes.Length());
  if (!memory.ok()) return call.Fail(memory.status());
  auto upload = std::make_unique<Upload>(call.shared_from_this(), &method, grpc::ByteBuffer(),
                                         *std::move(memory));
  upload->bytes.Swap(&bytes);
  if (upload->bytes.Length() <= kSmallRequest) return Deliver(*upload);
  const std::lock_guard lock(mutex_);
  large_uploads_.push_back(std::move(upload));
  has_large_upload_.notify_one();
}

void Router::Deliver(Upload& upload) {
  const bool huge = upload.bytes.Length() >= kHugeRequest;
  std::unique_ptr<google::protobuf::Message> request(upload.method->prototype->New());
  const absl::Status status = Parse(upload.bytes, upload.memory, *request);
  upload.bytes.Clear();
  if (huge) ReturnFreedMemory();
  if (!status.ok()) return upload.call->Fail(status);
  upload.method->handler(*upload.call, *request, std::move(upload.memory));
  request.reset();
  if (huge) ReturnFreedMemory();
}

void Router::DeliverLargeUploads(const std::stop_token& stop) {
  while (true) {
    std::unique_lock lock(mutex_);
    if (!has_large_upload_.wait(lock, stop, [this] { return !large_uploads_.empty(); })) return;
    const std::unique_ptr<Upload> upload = std::move(large_uploads_.front());
    large_uploads_.pop_front();
    lock.unlock();
    Deliver(*upload);
  }
}

// gRPC tells a request's size only once it has arrived, so each slow upload must be taken for one
// of the largest size. The oldest keep their places. While the whole process is smaller than the
// uploads' share of the budget, they plainly fit, and none is refused.
void Router::WatchTransfers() {
  std::vector<std::shared_ptr<Call>> calls;
  {
    const std::lock_guard lock(mutex_);
    for (const auto& [key, call] : calls_) calls.push_back(call);
  }
  std::vector<std::pair<Instant, Call*>> slow;
  for (const auto& call : calls) {
    call->EnforceTransferTimeout();
    const std::optional<Instant> since = call->reading_since();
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
