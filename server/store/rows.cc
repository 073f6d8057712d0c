#include "server/store/rows.h"

#include <google/protobuf/util/time_util.h>
#include <openssl/evp.h>
#include <zlib.h>

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"

namespace arctour {
namespace {

// In the order of JobState, which counts from 1.
constexpr std::string_view kStateNames[] = {"queued", "running", "done", "cancelled", "failed"};

// Of the three encodings, each after its length in decimal and a colon.
std::string Sha256(const EncodedRequest& request) {
  const std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> hash(EVP_MD_CTX_new(), EVP_MD_CTX_free);
  EVP_DigestInit(hash.get(), EVP_sha256());
  for (const std::string* part : {&request.options, &request.outline, &request.arcs}) {
    const std::string length = absl::StrCat(part->size(), ":");
    EVP_DigestUpdate(hash.get(), length.data(), length.size());
    EVP_DigestUpdate(hash.get(), part->data(), part->size());
  }
  std::string digest(EVP_MD_size(EVP_sha256()), '\0');
  EVP_DigestFinal(hash.get(), reinterpret_cast<unsigned char*>(digest.data()), nullptr);
  return digest;
}

// Fills in what follows from the job's state, and is not stored.
void Complete(v1::GetJobResponse& answer, Detail detail) {
  v1::Job& job = *answer.mutable_job();
  v1::Progress& progress = *job.mutable_progress();
  progress.set_queued(job.state() == v1::JOB_STATE_QUEUED);
  const google::protobuf::Duration& elapsed = *progress.mutable_elapsed();
  if (job.state() == v1::JOB_STATE_CANCELLED) {
    job.set_stop_reason(v1::STOP_REASON_CANCELLED);
    if (job.status() == v1::STATUS_UNSPECIFIED) {  // No worker had it.
      job.set_status(progress.has_cost() ? v1::STATUS_FEASIBLE : v1::STATUS_NO_TOUR_FOUND);
    }
    if (detail < Detail::kSolution) return;
    if (!answer.has_solution()) answer.mutable_solution()->set_status(job.status());
    answer.mutable_solution()->set_stop_reason(job.stop_reason());
  }
  if (!answer.has_solution()) return;
  // A tour is written only when it changes, but the figures at each checkpoint.
  answer.mutable_solution()->set_lower_bound(progress.lower_bound());
  *answer.mutable_solution()->mutable_elapsed() = elapsed;
  answer.mutable_solution()->set_iterations(progress.iterations());
}

}  // namespace

std::string ColumnsOf(Detail detail) {
  std::string columns =
      "id, state, create_time, start_time, end_time, node_count, arc_count, status, stop_reason, "
      "error, attempts, cancel_requested, problem_bytes, solution_version, progress, options";
  const auto add = [&](Detail least, const char* blob) {
    if (detail >= least) absl::StrAppend(&columns, ", (SELECT ", blob, " WHERE job_id = id)");
  };
  add(Detail::kSolution, "history FROM arctour_histories");
  add(Detail::kSolution, "solution FROM arctour_solutions");
  add(Detail::kOutline, "outline FROM arctour_problems");
  add(Detail::kArcs, "arcs FROM arctour_problems");
  return columns;
}

absl::StatusOr<StoredJob> JobOf(sql::Row row, Detail detail) {
  auto cell = row.begin();
  const auto number = [&cell] { return cell++->number; };
  const auto bytes = [&cell] { return std::move(cell++->bytes); };
  const auto time = google::protobuf::util::TimeUtil::MicrosecondsToTimestamp;
  StoredJob stored;
  v1::GetJobResponse& answer = stored.answer;
  v1::Job& job = *answer.mutable_job();
  job.set_durable(true);
  job.set_id(bytes());
  job.set_state(v1::JobState(std::ranges::find(kStateNames, bytes()) - kStateNames + 1));
  *job.mutable_create_time() = time(number());
  if (const std::int64_t start = number()) *job.mutable_start_time() = time(start);
  if (const std::int64_t end = number()) *job.mutable_end_time() = time(end);
  job.set_node_count(number());
  job.set_arc_count(number());
  job.set_status(v1::Status(number()));
  job.set_stop_reason(v1::StopReason(number()));
  job.set_error(bytes());
  job.set_attempts(number());
  stored.cancel_requested = number() != 0;
  stored.problem_bytes = number();
  stored.solution_version = number();
  if (!job.mutable_progress()->ParseFromString(bytes())) job.clear_progress();

  const auto damaged = [&job](const char* part) {
    return absl::DataLossError(
        absl::StrCat("the store holds damaged ", part, " for job ", job.id()));
  };
  if (!job.mutable_options()->ParseFromString(bytes())) {
    if (detail == Detail::kArcs) return damaged("options");
    job.mutable_options()->Clear();
  }
  if (detail >= Detail::kSolution) {
    v1::GetJobResponse holder;
    if (!holder.ParseFromString(bytes())) holder.Clear();
    answer.mutable_history()->Swap(holder.mutable_history());
    stored.network_checksum = holder.outline().network();
    const std::string solution = bytes();
    if (stored.solution_version > 0 && !answer.mutable_solution()->ParseFromString(solution)) {
      return damaged("results");
    }
  }
  while (detail >= Detail::kOutline && cell != row.end()) {
    if (!answer.mutable_outline()->MergeFromString(bytes())) return damaged("arcs or nodes");
  }
  Complete(answer, detail);
  return stored;
}

std::string_view StateName(v1::JobState state) { return kStateNames[state - 1]; }

std::int64_t NeedOf(const std::string& network) {
  constexpr std::int64_t kNames = 1'000'000;  // The column has 31 bits.
  const auto hash = crc32(0, reinterpret_cast<const Bytef*>(network.data()), network.size());
  return kNeedsPlacesOrRules + 1 + static_cast<std::int64_t>(hash) % kNames;
}

EncodedRequest::EncodedRequest(v1::SubmitJobRequest request)
    : node_count(request.problem().places().empty() ? request.problem().node_count()
                                                    : request.problem().places_size()),
      arc_count(request.problem().tails_size()),
      threads(request.options().threads()),
      key(request.idempotency_key()),
      options(request.options().SerializeAsString()) {
  v1::Problem &whole = *request.mutable_problem(), rest;
  if (!whole.network().empty()) {
    threads += kNeedUnit * NeedOf(whole.network());
  } else if (!whole.places().empty() || !whole.rules().empty()) {
    threads += kNeedUnit * kNeedsPlacesOrRules;
  }
  rest.mutable_durations()->Swap(whole.mutable_durations());
  rest.mutable_tails()->Swap(whole.mutable_tails());
  rest.mutable_heads()->Swap(whole.mutable_heads());
  rest.mutable_costs()->Swap(whole.mutable_costs());
  rest.mutable_initial_tour()->Swap(whole.mutable_initial_tour());
  outline = whole.SerializeAsString();
  arcs = rest.SerializeAsString();
  if (!key.empty()) sha256 = Sha256(*this);
}

}  // namespace arctour
