// Between the API's messages and the rows of schema.h.

#pragma once

#include "arctour/v1/jobs.pb.h"
#include "server/store/database.h"

namespace arctour {

// Each level reads what the one before does, and more.
enum class Detail { kBrief, kSolution, kOutline, kArcs };

struct StoredJob {
  const v1::Job& brief() const { return answer.job(); }

  v1::GetJobResponse answer;  // With Detail::kArcs, its outline is the whole problem.
  bool cancel_requested = false;
  std::int64_t problem_bytes = 0;
  std::int64_t solution_version = 0;  // Grows with each solution saved; 0 if there is none.
};

// What to select from arctour_jobs, and the job in such a row. DataLoss if a blob is damaged, which
// never happens with Detail::kBrief.
std::string ColumnsOf(Detail detail);
absl::StatusOr<StoredJob> JobOf(sql::Row row, Detail detail);

// As the column `state` has it.
std::string_view StateName(v1::JobState state);

// A request as its columns hold it. The digest is taken only if there is an idempotency key.
struct EncodedRequest {
  explicit EncodedRequest(v1::SubmitJobRequest request);

  std::int64_t node_count, arc_count, threads;
  std::string key, options, outline, arcs, sha256;
};

}  // namespace arctour
