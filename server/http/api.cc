#include "server/http/api.h"

#include <algorithm>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "arctour/v1/jobs.pb.h"
#include "core/formats/write.h"
#include "core/model/places.h"
#include "proto/convert.h"
#include "server/api/call.h"
#include "server/config/machine.h"
#include "server/http/json.h"
#include "server/http/mailbox.h"
#include "server/http/upload.h"

namespace arctour::http {
namespace {

// Between them, streams spend about this share of one core on JSON, and skip the tours that come
// meanwhile. No stream rests for longer than the second figure.
constexpr double kStreamShare = 0.05;
constexpr Seconds kLongestRest{1};
// How soon a hang-up frees the worker, against how often each open call wakes the thread.
constexpr Seconds kHangUpPeriod{0.1};

enum class Kind {
  kPlain,     // The request is the JSON body, the path's {fields} and the query.
  kUpload,    // The request is made from a form's files.
  kDownload,  // The answer is the solution, as the file that the path names.
};

struct Route {
  const char *verb, *path, *rpc;
  Kind kind = Kind::kPlain;
};

constexpr Route kRoutes[] = {
    {"POST", "/v1/solve", "SolverService/Solve"},
    {"POST", "/v1/stream", "SolverService/Stream"},
    {"POST", "/v1/jobs", "JobService/SubmitJob"},
    {"POST", "/v1/upload", "JobService/SubmitJob", Kind::kUpload},
    {"GET", "/v1/jobs", "JobService/ListJobs"},
    {"GET", "/v1/jobs/{jobId}", "JobService/GetJob"},
    {"GET", "/v1/jobs/{jobId}/watch", "JobService/WatchJob"},
    {"GET", "/v1/jobs/{jobId}/result/{file}", "JobService/GetJob", Kind::kDownload},
    {"POST", "/v1/jobs/{jobId}/cancel", "JobService/CancelJob"},
    {"DELETE", "/v1/jobs/{jobId}", "JobService/DeleteJob"},
};

// The values of the pattern's {fields}, if `path` fits it.
std::optional<Fields> Match(const char* pattern, const std::string& path) {
  const std::vector<std::string> wanted = absl::StrSplit(pattern, '/');
  const std::vector<std::string> given = absl::StrSplit(path, '/');
  if (wanted.size() != given.size()) return std::nullopt;
  Fields fields;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    if (wanted[i].starts_with('{')) {
      fields.emplace(wanted[i].substr(1, wanted[i].size() - 2), given[i]);
    } else if (wanted[i] != given[i]) {
      return std::nullopt;
    }
  }
  return fields;
}

absl::Status FillFromJson(Body& body, google::protobuf::Message& request) {
  if (body.bytes.empty()) return absl::OkStatus();
  const absl::Status room = body.memory.Resize(ParsedJsonSize(body.bytes));
  return room.ok() ? MergeJson(body.bytes, request) : room;
}

absl::Status FillFromForm(const std::string& content_type, Body& body, const Settings& settings,
                          v1::SubmitJobRequest& request, std::vector<std::string>& notes) {
  const absl::StatusOr<Form> form = ParseForm(content_type, body.bytes);
  if (!form.ok()) return form.status();
  absl::StatusOr<ProblemFile> file = ReadUpload(*form, settings, body.memory);
  if (!file.ok()) return file.status();
  absl::Status status;
  if (form->contains("options")) status = MergeJson(form->at("options").bytes, file->options);
  if (form->contains("idempotency-key")) {
    request.set_idempotency_key(std::string(form->at("idempotency-key").bytes));
  }
  notes = std::move(file->notes);
  *request.mutable_problem() = ToProto(std::move(file->problem));
  *request.mutable_options() = ToProto(file->options);
  return status;
}

absl::Status WriteResult(const std::string& name, const v1::GetJobResponse& job,
                         std::string& file) {
  const std::optional<OutputFormat> format = OutputFormatOf(name);
  if (!format) {
    return absl::NotFoundError("a result's name ends in .csv, .json, .tour, .geojson or .svg");
  }
  if (job.job().state() != v1::JOB_STATE_DONE && job.job().state() != v1::JOB_STATE_CANCELLED) {
    return absl::FailedPreconditionError("the job has no result");
  }
  const Problem problem = FromProto(v1::Problem(job.outline()));
  const Solution solution = FromProto(job.solution());
  if (*format != OutputFormat::kJson && solution.tour.empty()) {
    return absl::FailedPreconditionError("the job has no tour");
  }
  if (NeedsCoordinates(*format) && !HasCoordinates(problem)) {
    return absl::FailedPreconditionError("the job has no coordinates");
  }
  file = FormatSolution(*format, problem, solution);
  return absl::OkStatus();
}

}  // namespace

struct Api::Request {
  Exchange& exchange;
  const Route& route;
  const Method& method;
  Fields fields;                     // From the path and the query.
  bool says_gzip = false;            // Whether Content-Encoding does.
  std::string file{};                // Of a download.
  std::vector<std::string> notes{};  // Of an upload.
};

class Api::HttpCall : public Call {
 public:
  HttpCall(Router& router, const Request& request, JobOrigin origin)
      : Call(router, &request.method, std::move(origin)),
        steps(request.exchange.connection().executor()) {}

  const Mailbox<Step> steps;

 private:
  void Transmit(const Step& step) override {
    if (!step.end || !absl::IsCancelled(*step.end)) steps.Put(step);  // Or else nobody listens.
  }
};

void Api::Join() {
  readers_.Join();
  writers_.Join();
}

awaitable<void> Api::Serve(Exchange& exchange) {
  std::vector<std::string> verbs;
  for (const Route& route : kRoutes) {
    std::optional<Fields> fields = Match(route.path, exchange.path());
    if (fields) verbs.emplace_back(route.verb == std::string("GET") ? "GET, HEAD" : route.verb);
    if (!fields || exchange.method() != route.verb) continue;
    Request request{exchange, route, router_.methods.at(absl::StrCat("/arctour.v1.", route.rpc)),
                    *fields};
    if (route.kind == Kind::kDownload) request.file = request.fields.extract("file").mapped();
    request.fields.merge(ParseQuery(exchange.query()));
    co_return co_await ServeRoute(request);
  }
  absl::Status error = absl::NotFoundError("no such path: " + exchange.path());
  if (verbs.empty()) co_return co_await exchange.Fail(error);
  const std::string allowed = absl::StrJoin(verbs, ", ");
  exchange.SetHeader("Allow", allowed);
  error = absl::UnimplementedError(absl::StrCat(exchange.path(), " takes only ", allowed));
  co_await exchange.Fail(error, 405);
}

awaitable<void> Api::ServeRoute(Request& request) {
  Exchange& exchange = request.exchange;
  absl::Status status = router_.credentials.Check(exchange.header("Authorization"),
                                                  exchange.connection().has_certificate());
  const std::string coding = absl::AsciiStrToLower(exchange.header("Content-Encoding"));
  request.says_gzip = coding == "gzip" || coding == "x-gzip";
  if (status.ok() && !request.says_gzip && !coding.empty() && coding != "identity") {
    status = absl::InvalidArgumentError("Content-Encoding is \"" + coding + "\", and not gzip");
    router_.metrics.CountCall(request.method.descriptor->name(), status.code());
    exchange.SetHeader("Accept-Encoding", "gzip");
    co_return co_await exchange.Fail(status, 415);
  }
  absl::StatusOr<Body> body;
  if (status.ok()) body = co_await exchange.ReadBody(router_.admission);
  status.Update(body.status());

  JobOrigin origin{.peer = exchange.connection().peer(),
                   .traceparent = exchange.header("Traceparent")};
  const auto call = std::make_shared<HttpCall>(router_, request, std::move(origin));
  const absl::Cleanup close = [&call] { call->Close(); };
  if (status.ok()) status = call->CheckRoom();
  if (status.ok()) {
    const Bytes size = body->bytes.size();
    const bool slow =
        size > kSmallRequest || body->is_gzip() || request.route.kind == Kind::kUpload;
    const std::function<absl::Status()> deliver = [&] {
      absl::Status delivered = Deliver(request, *std::move(body), *call);
      if (size >= kHugeRequest) ReturnFreedMemory();
      return delivered;
    };
    status = co_await RunAside(readers_, slow, deliver);
  }
  body = absl::StatusOr<Body>();
  if (status.ok()) status = co_await Answer(request, *call);
  call->Fail(status);  // Counts a call that its handler has not ended.
  if (!status.ok()) co_await exchange.Fail(status);
}

absl::Status Api::Deliver(Request& request, Body body, HttpCall& call) const {
  if (body.is_gzip() || (request.says_gzip && !body.bytes.empty())) {
    if (absl::Status status = Gunzip(body, router_.admission); !status.ok()) return status;
  }
  const std::unique_ptr<google::protobuf::Message> message(request.method.prototype->New());
  absl::Status status =
      request.route.kind == Kind::kUpload
          ? FillFromForm(request.exchange.header("Content-Type"), body, router_.settings,
                         static_cast<v1::SubmitJobRequest&>(*message), request.notes)
          : FillFromJson(body, *message);
  std::string().swap(body.bytes);
  if (status.ok()) status = MergeFields(request.fields, *message);
  if (request.route.kind == Kind::kDownload) {
    static_cast<v1::GetJobRequest&>(*message).set_include_outline(true);
  }
  // A small file may hold a large problem.
  if (status.ok()) status = router_.admission.CheckSize(message->ByteSizeLong());
  if (status.ok()) call.Handle(*message, std::move(body.memory));
  return status;
}

// Sends the call's messages. An error is left to the caller.
awaitable<absl::Status> Api::Answer(const Request& request, HttpCall& call) {
  Exchange& exchange = request.exchange;
  const Kind kind = request.route.kind;
  const int streams = request.method.descriptor->server_streaming() ? 1 : 0;
  open_streams_ += streams;
  const absl::Cleanup uncount = [&] { open_streams_ -= streams; };
  while (true) {
    std::optional<Step> step = co_await call.steps.Take(After(kHangUpPeriod));
    if (!step && exchange.connection().HasHungUp()) co_return absl::CancelledError("hung up");
    if (!step) continue;
    if (!step->response) co_return *step->end;

    const Response& response = *step->response;
    std::string text;
    Seconds spent{};
    const std::function<absl::Status()> encode = [&] {
      const Instant start = Now();
      if (kind == Kind::kDownload) {
        return WriteResult(request.file, static_cast<const v1::GetJobResponse&>(response.message()),
                           text);
      }
      const std::string& json = response.json();
      if (kind == Kind::kUpload) text = WithNotes(json, request.notes);
      spent = Now() - start;
      return absl::OkStatus();
    };
    const bool slow = response.message().SpaceUsedLong() > kSmallRequest / 8;
    const absl::Status encoded = co_await RunAside(writers_, slow, encode);
    if (!encoded.ok()) co_return encoded;

    if (kind == Kind::kDownload) {
      exchange.SetHeader("Content-Disposition", "attachment");
      co_await exchange.Reply(200, "application/octet-stream", text);
    } else if (streams == 0) {
      co_await exchange.ReplyJson(200, kind == Kind::kUpload ? text : response.json());
    } else if (const bool more = co_await exchange.SendEvent("", response.json()); !more) {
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
