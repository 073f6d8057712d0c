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
  std::string network_checksum;       // Of the network on which its checkpoint was found.
  std::int64_t solution_version = 0;  // Grows with each solution saved; 0 if there is none.
};

// What to select from arctour_jobs, and the job in such a row. DataLoss if a blob is damaged, which
// never happens with Detail::kBrief.
std::string ColumnsOf(Detail detail);
absl::StatusOr<StoredJob> JobOf(sql::Row row, Detail detail);

// As the column `state` has it.
std::string_view StateName(v1::JobState state);

// The column `threads` holds a job's threads plus kNeedUnit times its need. The first release takes
// only jobs with no more `threads` than it has workers, so it never sees one that it would misread,
// and it can share the tables as they are.
inline constexpr std::int64_t kNeedUnit = 2048;
// Needs 0 and 1 are met by every server that knows of them. The rest stand for networks' names; two
// names may share one, and a server then finds out on reading the job.
inline constexpr std::int64_t kNeedsNothing = 0, kNeedsPlacesOrRules = 1;
std::int64_t NeedOf(const std::string& network);

// A request as its columns hold it. The digest is taken only if there is an idempotency key.
struct EncodedRequest {
  explicit EncodedRequest(v1::SubmitJobRequest request);

  std::int64_t node_count, arc_count, threads;
  std::string key, options, outline, arcs, sha256;
};

}  // namespace arctour
