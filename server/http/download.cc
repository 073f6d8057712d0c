#include "server/http/download.h"

#include "arctour/v1/jobs.pb.h"
#include "core/formats/write.h"
#include "core/network/network.h"
#include "proto/convert.h"

namespace arctour::http {
namespace {

constexpr std::size_t kMostStreetsDrawn = 20'000;

// None if this server lacks the network: any server answers for any job.
std::vector<MapStreet> StreetsOf(const Networks& networks, const std::string& name,
                                 const MapArea& area) {
  std::vector<MapStreet> streets;
  const auto network = networks.Find(name);
  if (!network.ok()) return streets;
  auto map =
      (*network)->StreetsWithin({area.west, area.south, area.east, area.north}, kMostStreetsDrawn);
  for (StreetLine& street : std::move(map).value_or(StreetMap()).streets) {
    const std::string_view kind = street.street_class;
    streets.push_back(
        {std::move(street.line), kind != "street" && kind != "service" && kind != "path"});
  }
  return streets;
}

absl::StatusOr<std::string> WriteResult(const std::string& name, const v1::GetJobResponse& job,
                                        const Networks& networks) {
  const std::optional<OutputFormat> format = OutputFormatOf(name);
  if (!format) {
    return absl::NotFoundError(
        "a result's name ends in .csv, .json, .tour, .geojson, .gpx or .svg");
  }
  if (job.job().state() != v1::JOB_STATE_DONE && job.job().state() != v1::JOB_STATE_CANCELLED) {
    return absl::FailedPreconditionError("the job has no result");
  }
  const Problem problem = FromProto(v1::Problem(job.outline()));
  const Solution solution = FromProto(job.solution());
  if (const std::string_view lack = LackFor(*format, problem, solution); !lack.empty()) {
    return absl::FailedPreconditionError("the job has no " + std::string(lack));
  }
  return FormatSolution(*format, problem, solution, [&](const MapArea& area) {
    return StreetsOf(networks, problem.network_name, area);
  });
}

}  // namespace

absl::StatusOr<Writer> ReadDownload(Request& request, google::protobuf::Message& message) {
  const std::string name = request.fields.extract("file").mapped();
  if (absl::Status status = ReadPlainly(request, message); !status.ok()) return status;
  static_cast<v1::GetJobRequest&>(message).set_include_outline(true);
  return [name, &networks = request.admission.networks()](const Response& response) {
    return WriteResult(name, static_cast<const v1::GetJobResponse&>(response.message()), networks);
  };
}

}  // namespace arctour::http
