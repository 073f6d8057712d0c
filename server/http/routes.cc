#include "server/http/routes.h"

#include "absl/strings/str_split.h"
#include "server/http/download.h"
#include "server/http/json.h"
#include "server/http/streets.h"
#include "server/http/trip_answer.h"
#include "server/http/upload.h"

namespace arctour::http {

constexpr Route kRoutes[] = {
    {"POST", "/v1/solve", "SolverService/Solve"},
    {"POST", "/v1/stream", "SolverService/Stream"},
    {"POST", "/v1/jobs", "JobService/SubmitJob"},
    {"POST", "/v1/upload", "JobService/SubmitJob", ReadUpload},
    {"POST", "/v1/read", "ReadFiles", ReadWithoutSolving},
    {"GET", "/v1/jobs", "JobService/ListJobs"},
    {"GET", "/v1/jobs/{jobId}", "JobService/GetJob"},
    {"GET", "/v1/jobs/{jobId}/watch", "JobService/WatchJob"},
    {"GET", "/v1/jobs/{jobId}/result/{file}", "JobService/GetJob", ReadDownload, nullptr, true},
    {"POST", "/v1/jobs/{jobId}/cancel", "JobService/CancelJob"},
    {"DELETE", "/v1/jobs/{jobId}", "JobService/DeleteJob"},
    {"GET", "/v1/networks", "NetworkService/ListNetworks"},
    {"GET", "/v1/networks/{network}/streets", "GetStreets", ReadStreetsQuery},
    {"GET", "/trip/*", "SolverService/Solve", ReadTrip, ExplainAsOsrm},
    // OSRM's other services are refused in its own words.
    {"GET", "/{service}/v1/*", "SolverService/Solve", ReadTrip, ExplainAsOsrm},
};

std::span<const Route> Routes() { return kRoutes; }

std::optional<Fields> Match(const Route& route, const std::string& path) {
  const std::vector<std::string> wanted = absl::StrSplit(route.path, '/');
  const std::vector<std::string> given = absl::StrSplit(path, '/');
  Fields fields;
  for (std::size_t i = 0; i < std::min(wanted.size(), given.size()); ++i) {
    if (wanted[i] == "*") return fields;
    if (wanted[i].starts_with('{')) {
      fields.emplace(wanted[i].substr(1, wanted[i].size() - 2), given[i]);
    } else if (wanted[i] != given[i]) {
      return std::nullopt;
    }
  }
  return wanted.size() == given.size() ? std::optional(fields) : std::nullopt;
}

absl::Status ReadPlainly(Request& request, google::protobuf::Message& message) {
  absl::Status status;
  if (const std::string& json = request.body.bytes; !json.empty()) {
    status = request.body.memory.Resize(ParsedJsonSize(json));
    if (status.ok()) status = MergeJson(json, message);
  }
  return status.ok() ? MergeFields(request.fields, message) : status;
}

}  // namespace arctour::http
