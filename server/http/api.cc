#include "server/http/api.h"

#include <algorithm>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "arctour/v1/solver.pb.h"
#include "server/api/call.h"
#include "server/config/machine.h"
#include "server/http/mailbox.h"

namespace arctour::http {
namespace {

// Between them, streams spend about this share of one core on JSON, and skip the tours that come
// meanwhile. No stream rests for longer than the second figure.
constexpr double kStreamShare = 0.05;
constexpr Seconds kLongestRest{1};
// How soon a hang-up frees the worker, against how often each open call wakes the thread.
constexpr Seconds kHangUpPeriod{0.1};

// The handler of a route with no RPC: what was read goes straight to the route's Writer.
void SendBack(Call& call, google::protobuf::Message& request, Reservation memory) {
  auto& read = static_cast<v1::SolveRequest&>(request);
  call.Send({Response::Of(std::move(read), std::move(memory)), absl::OkStatus()});
}

}  // namespace

class Api::HttpCall : public Call {
 public:
  HttpCall(Router& router, const Method& method, const Route& route, Exchange& exchange)
      : Call(router, &method,
             {.peer = exchange.connection().peer(), .traceparent = exchange.header("Traceparent")}),
        route(route),
        steps(exchange.connection().executor()) {}

  bool gives_stream() const { return method_->gives_stream; }

  // Takes the request to the handler.
  absl::Status Deliver(Request request, bool says_gzip) {
    Body& body = request.body;
    if (body.is_gzip() || (says_gzip && !body.bytes.empty())) {
      if (absl::Status status = Gunzip(body, router_.admission); !status.ok()) return status;
    }
    const std::unique_ptr<google::protobuf::Message> message(method_->prototype->New());
    absl::Status status;
    if (route.read == nullptr) {
      status = ReadPlainly(request, *message);
    } else {
      const absl::StatusOr<Writer> read = route.read(request, *message);
      status = read.status();
      writer = read.value_or(nullptr);
    }
    std::string().swap(body.bytes);
    // A small file may hold a large problem.
    if (status.ok()) status = router_.admission.CheckSize(message->ByteSizeLong());
    if (status.ok()) Handle(*message, std::move(body.memory));
    return status;
  }

  const Route& route;
  const Mailbox<Step> steps;
  Writer writer;

 private:
  void Transmit(const Step& step) override {
    if (!step.end || !absl::IsCancelled(*step.end)) steps.Put(step);  // Or else nobody listens.
  }
};

Api::Api(Router& router) : router_(router) {
  for (const Route& route : Routes()) {
    const auto rpc = router.methods.find(absl::StrCat("/arctour.v1.", route.rpc));
    const Method& method = methods_[route.rpc] =
        rpc != router.methods.end()
            ? rpc->second
            : Method{route.rpc, &v1::SolveRequest::default_instance(), SendBack};
    router.metrics.AddMethod(method.name);
  }
}

void Api::Join() {
  readers_.Join();
  writers_.Join();
}

awaitable<void> Api::Serve(Exchange& exchange) {
  std::set<std::string> verbs;
  for (const Route& route : Routes()) {
    std::optional<Fields> fields = Match(route, exchange.path());
    if (!fields) continue;
    if (exchange.method() == route.verb) co_return co_await ServeRoute(exchange, route, *fields);
    verbs.emplace(route.verb == std::string("GET") ? "GET, HEAD" : route.verb);
  }
  absl::Status error = absl::NotFoundError("no such path: " + exchange.path());
  if (verbs.empty()) co_return co_await exchange.Fail(error);
  const std::string allowed = absl::StrJoin(verbs, ", ");
  exchange.SetHeader("Allow", allowed);
  error = absl::UnimplementedError(absl::StrCat(exchange.path(), " takes only ", allowed));
  co_await exchange.Fail(error, 405);
}

awaitable<void> Api::ServeRoute(Exchange& exchange, const Route& route, Fields fields) {
  const Method& method = methods_.at(route.rpc);
  absl::Status status = router_.credentials.Check(exchange.header("Authorization"),
                                                  exchange.connection().has_certificate());
  const std::string coding = absl::AsciiStrToLower(exchange.header("Content-Encoding"));
  const bool says_gzip = coding == "gzip" || coding == "x-gzip";
  if (status.ok() && !says_gzip && !coding.empty() && coding != "identity") {
    status = absl::InvalidArgumentError("Content-Encoding is \"" + coding + "\", and not gzip");
    router_.metrics.CountCall(method.name, status.code());
    exchange.SetHeader("Accept-Encoding", "gzip");
    co_return co_await exchange.Fail(status, 415);
  }
  absl::StatusOr<Body> body;
  if (status.ok()) body = co_await exchange.ReadBody(router_.admission);
  status.Update(body.status());

  const auto call = std::make_shared<HttpCall>(router_, method, route, exchange);
  const absl::Cleanup close = [&call] { call->Close(); };
  if (status.ok()) status = call->CheckRoom();
  if (status.ok()) {
    const Bytes size = body->bytes.size();
    const bool slow =
        size > kSmallRequest || body->is_gzip() || (size > 0 && route.read != nullptr);
    fields.merge(ParseQuery(exchange.query()));
    const std::function<absl::Status()> deliver = [&] {
      absl::Status delivered = call->Deliver(
          {router_.admission, router_.settings, exchange.path() + "?" + exchange.query(),
           std::move(fields), exchange.header("Content-Type"), *std::move(body)},
          says_gzip);
      if (size >= kHugeRequest) ReturnFreedMemory();
      return delivered;
    };
    status = co_await RunAside(readers_, slow, deliver);
  }
  body = absl::StatusOr<Body>();
  if (status.ok()) status = co_await Answer(exchange, *call);
  call->Fail(status);  // Counts a call that its handler has not ended.
  if (status.ok()) co_return;
  const Refusal refusal = route.explain != nullptr ? route.explain(status) : Refusal();
  co_await exchange.Fail(status, refusal.http_status, refusal.json);
}

// Sends the call's messages. An error is left to the caller.
awaitable<absl::Status> Api::Answer(Exchange& exchange, HttpCall& call) {
  const int streams = call.gives_stream() ? 1 : 0;
  open_streams_ += streams;
  const absl::Cleanup uncount = [&] { open_streams_ -= streams; };
  while (true) {
    std::optional<Step> step = co_await call.steps.Take(After(kHangUpPeriod));
    if (!step && exchange.connection().HasHungUp()) co_return absl::CancelledError("hung up");
    if (!step) continue;
    if (!step->response) co_return *step->end;

    const Response& response = *step->response;
    absl::StatusOr<std::string> written = std::string();
    std::string_view text;
    Seconds spent{};
    const std::function<absl::Status()> encode = [&] {
      const Instant start = Now();
      if (call.writer) written = call.writer(response);
      if (written.ok()) text = call.writer ? *written : response.json();
      spent = Now() - start;
      return written.status();
    };
    const bool slow = call.writer || response.message().SpaceUsedLong() > kSmallRequest / 8;
    const absl::Status encoded = co_await RunAside(writers_, slow, encode);
    if (!encoded.ok()) co_return encoded;

    if (call.route.is_download) {
      exchange.SetHeader("Content-Disposition", "attachment");
      co_await exchange.Reply(200, "application/octet-stream", text);
    } else if (streams == 0) {
      co_await exchange.ReplyJson(200, text);
    } else if (const bool more = co_await exchange.SendEvent("", text); !more) {
      co_return exchange.is_head() ? absl::OkStatus() : absl::CancelledError("hung up");
    }
    if (step->end) co_return *step->end;
    step.reset();
    // No step comes before NoteSent, so this only waits.
    co_await call.steps.Take(After(std::min(kLongestRest, spent * open_streams_ / kStreamShare)));
    call.NoteSent();
  }
}

}  // namespace arctour::http
