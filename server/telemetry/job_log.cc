#include "server/telemetry/job_log.h"

#include <cmath>
#include <string>

#include "proto/convert.h"

namespace arctour {
namespace {

// In seconds, to the microsecond.
double Rounded(Seconds time) { return std::round(time.count() * 1e6) / 1e6; }

LogFields FieldsOf(const Job& job) {
  return {{"job_id", job.id()}, {"traceparent", job.origin().traceparent}};
}

}  // namespace

void LogJobStart(const Log& log, const Job& job) {
  LogFields fields = FieldsOf(job);
  fields.insert(fields.end(), {{"peer", job.origin().peer},
                               {"nodes", job.node_count()},
                               {"arcs", job.arc_count()},
                               {"network", job.problem()->network_name},
                               {"threads", job.options().threads},
                               {"queue_seconds", Rounded(Now() - job.created())}});
  log.Info("job started", fields);
}

void LogJobEnd(const Log& log, const Job& job, const JobState& last) {
  LogFields fields = FieldsOf(job);
  if (!last.result) {
    fields.insert(fields.end(), {{"code", absl::StatusCodeToString(last.failure.code())},
                                 {"error", std::string(last.failure.message())}});
    return absl::IsInternal(last.failure) ? log.Error("job failed", fields)
                                          : log.Info("job failed", fields);
  }
  const Solution& result = *last.result;
  fields.insert(fields.end(), {{"status", ShortName(result.status)},
                               {"stop_reason", ShortName(result.stop_reason)},
                               {"seconds", Rounded(result.elapsed)},
                               {"iterations", result.iterations}});
  if (!result.tour.empty()) {
    fields.insert(fields.end(), {{"cost", result.cost}, {"lower_bound", result.lower_bound}});
  }
  log.Info("job ended", fields);
}

}  // namespace arctour
