#include "server/jobs/jobs.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "proto/convert.h"
#include "server/jobs/errands.h"
#include "server/jobs/messages.h"
#include "server/jobs/mirrors.h"
#include "server/jobs/recent_calls.h"
#include "server/jobs/runner.h"
#include "server/store/store.h"

namespace arctour {
namespace {

constexpr std::size_t kLongestKey = 200;
constexpr std::uint32_t kDefaultPage = 50, kLargestPage = 1000;
constexpr Seconds kCancelWait{5}, kCancelPoll{0.05};

// Nothing else can be in the store, so nothing else is looked for there.
bool CouldBeId(const std::string& id) {
  return !id.empty() && id.size() <= 64 && std::ranges::all_of(id, absl::ascii_isalnum);
}

absl::Status CheckKey(const std::string& key) {
  if (key.size() <= kLongestKey && std::ranges::all_of(key, absl::ascii_isprint)) return {};
  return absl::InvalidArgumentError(
      absl::StrCat("idempotency_key must be at most ", kLongestKey, " printable ASCII characters"));
}

// What one page of a list may hold.
struct Page {
  JobCursor before;
  std::optional<Stage> stage;
  std::uint32_t size = 0;
};

std::string TokenOf(const JobCursor& cursor) {
  return absl::StrCat(cursor.create_time, "-", cursor.id);
}

absl::StatusOr<Page> PageOf(const v1::ListJobsRequest& request) {
  Page page;
  page.size = request.page_size() == 0 ? kDefaultPage : std::min(request.page_size(), kLargestPage);
  if (!v1::JobState_IsValid(request.state())) {
    return absl::InvalidArgumentError(absl::StrCat("state ", request.state(), " is no JobState"));
  }
  if (request.state() != v1::JOB_STATE_UNSPECIFIED)
    page.stage = static_cast<Stage>(request.state());
  const std::string& token = request.page_token();
  if (token.empty()) return page;
  const std::size_t dash = token.find('-');
  page.before.id = dash == std::string::npos ? "" : token.substr(dash + 1);
  if (CouldBeId(page.before.id) &&
      absl::SimpleAtoi(token.substr(0, dash), &page.before.create_time)) {
    return page;
  }
  return absl::InvalidArgumentError("page_token is not the next_page_token of an earlier answer");
}

absl::Status AddStored(Store& store, const Page& page, std::vector<v1::Job>& jobs, v1::Load& load) {
  const auto records = store.List(page.before, page.stage, page.size + 1);
  if (!records.ok()) return records.status();
  const absl::StatusOr<JobCounts> counts = store.Count();
  if (!counts.ok()) return counts.status();
  for (const JobRecord& record : *records) jobs.push_back(Brief(record));
  load.set_queued_jobs(load.queued_jobs() + counts->queued);
  load.set_running_jobs(load.running_jobs() + counts->running);
  return absl::OkStatus();
}

template <typename Response>
Response Holding(v1::Job job) {
  Response response;
  *response.mutable_job() = std::move(job);
  return response;
}

}  // namespace

class Jobs::Parts {
 public:
  Parts(const Settings& settings, const Log& log, const Admission& admission, Pool& pool,
        RecentCalls& calls)
      : settings(settings), log(log), admission(admission), pool(pool), calls(calls) {}

  // Answers with `work()`, which may wait on the store, from another thread.
  template <typename Response, typename Work>
  void Later(Reply<Response> reply, Work work) {
    errands.Post([reply = std::move(reply), work = std::move(work)](const absl::Status& turn) {
      turn.ok() ? reply(work()) : reply(turn);
    });
  }

  // The same for a job that is no call.
  template <typename Response, typename Work>
  void LaterAbout(const std::string& id, Reply<Response> reply, Work work) {
    if (!store || !CouldBeId(id)) return reply(NoSuchJob(id));
    Later(std::move(reply), std::move(work));
  }

  void NoteStopped() {
    runner->NoteCancelled();
    mirrors->Poker()();
  }

  absl::StatusOr<v1::Job> BriefOf(const std::string& id) {
    if (const std::optional<CallRecord> call = calls.Find(id, pool)) return Brief(*call);
    if (!store) return NoSuchJob(id);
    const absl::StatusOr<StoredJob> stored = store->Find(id, Detail::kRecord);
    if (!stored.ok()) return stored.status();
    return Brief(stored->record);
  }

  // Answers with `job` once it has ended, or else as it was last seen.
  void AwaitEnd(const v1::Job& job, Instant limit, const Reply<v1::CancelJobResponse>& reply) {
    if (HasEnded(static_cast<Stage>(job.state())) || Now() >= limit) {
      return reply(Holding<v1::CancelJobResponse>(job));
    }
    const auto look = [this, job, limit, reply](const absl::Status& turn) {
      const absl::StatusOr<v1::Job> now = turn.ok() ? BriefOf(job.id()) : turn;
      AwaitEnd(now.value_or(job), now.ok() ? limit : Now(), reply);
    };
    errands.Post(look, kCancelPoll);
  }

  v1::ListJobsResponse List(const Page& page, const absl::Status& turn) {
    v1::ListJobsResponse response;
    v1::Load& load = *response.mutable_load();
    load.set_workers(settings.workers);
    load.set_busy_workers(pool.load().busy_workers);
    load.set_has_store(store != nullptr);
    std::vector<v1::Job> jobs;
    for (const CallRecord& call : calls.All(pool)) {
      v1::Job job = Brief(call);
      const auto stage = static_cast<Stage>(job.state());
      load.set_queued_jobs(load.queued_jobs() + (stage == Stage::kQueued ? 1 : 0));
      load.set_running_jobs(load.running_jobs() + (stage == Stage::kRunning ? 1 : 0));
      if (CursorOf(job) < page.before && page.stage.value_or(stage) == stage) {
        jobs.push_back(std::move(job));
      }
    }
    if (store) {
      const absl::Status status = turn.ok() ? AddStored(*store, page, jobs, load) : turn;
      response.set_store_error(std::string(status.message()));
    }
    std::ranges::sort(jobs, std::ranges::greater(), CursorOf);
    if (jobs.size() > page.size) {
      jobs.resize(page.size);
      response.set_next_page_token(TokenOf(CursorOf(jobs.back())));
    }
    for (v1::Job& job : jobs) *response.add_jobs() = std::move(job);
    return response;
  }

  const Settings& settings;
  const Log& log;
  const Admission& admission;
  Pool& pool;
  RecentCalls& calls;
  std::unique_ptr<Store> store;  // Null with --store off, and then the next two are absent.
  std::optional<Runner> runner;
  std::optional<Mirrors> mirrors;
  Errands errands{settings.max_calls};
};

Jobs::Jobs(const Settings& settings, const Log& log, const Admission& admission, Pool& pool,
           RecentCalls& calls)
    : parts_(std::make_unique<Parts>(settings, log, admission, pool, calls)) {}

Jobs::~Jobs() { Close(); }

absl::Status Jobs::Open() {
  Parts& p = *parts_;
  p.errands.Start();
  if (p.settings.store.empty()) return absl::OkStatus();
  absl::StatusOr<std::unique_ptr<Store>> store = Store::Open(p.settings.store);
  if (!store.ok()) return store.status();
  p.store = *std::move(store);
  p.runner.emplace(p.settings, p.log, p.admission, p.pool, *p.store);
  p.mirrors.emplace(p.settings, *p.store, *p.runner);
  return absl::OkStatus();
}

void Jobs::Start() {
  if (parts_->runner) parts_->runner->Start(parts_->mirrors->Poker());
}

void Jobs::Close() {
  if (parts_->runner) parts_->runner->Close();
  parts_->errands.Close();
  if (parts_->mirrors) parts_->mirrors->Close();
}

absl::Status Jobs::CheckStore() const {
  if (parts_->store) return absl::OkStatus();
  return absl::FailedPreconditionError(
      "this server stores no jobs (--store), and only solves within a call");
}

void Jobs::Submit(v1::SubmitJobRequest request, Reservation memory,
                  Reply<v1::SubmitJobResponse> reply) {
  absl::StatusOr<Options> options = FromProto(request.options());
  absl::Status status = CheckStore();
  status.Update(options.status());
  status.Update(CheckKey(request.idempotency_key()));
  if (!status.ok()) return reply(status);
  options->threads = std::max(options->threads, 1U);
  const auto held = std::make_shared<std::pair<v1::SubmitJobRequest, Reservation>>(
      std::move(request), std::move(memory));
  Parts& p = *parts_;
  p.Later(std::move(reply),
          [&p, held, options = *options]() -> absl::StatusOr<v1::SubmitJobResponse> {
            Problem problem = FromProto(std::move(*held->first.mutable_problem()));
            if (absl::Status sound = p.admission.Check(problem, options); !sound.ok()) return sound;
            const absl::StatusOr<JobRecord> record =
                p.store->Add(ToStored(std::move(problem), options, held->first.idempotency_key()),
                             p.settings.store_max_queue);
            if (!record.ok()) return record.status();
            p.runner->NoteSubmitted();
            return Holding<v1::SubmitJobResponse>(Brief(*record));
          });
}

void Jobs::Get(const v1::GetJobRequest& request, Reply<v1::GetJobResponse> reply) {
  Parts& p = *parts_;
  const std::string& id = request.job_id();
  const bool outline = request.include_outline();
  if (const auto call = p.calls.Find(id, p.pool)) return reply(InFull(*call, outline));
  p.LaterAbout(id, std::move(reply), [&p, id, outline]() -> absl::StatusOr<v1::GetJobResponse> {
    auto stored = p.store->Find(id, outline ? Detail::kOutline : Detail::kSolution);
    if (!stored.ok()) return stored.status();
    return InFull(*std::move(stored), outline);
  });
}

void Jobs::List(const v1::ListJobsRequest& request, Reply<v1::ListJobsResponse> reply) {
  Parts& p = *parts_;
  const absl::StatusOr<Page> page = PageOf(request);
  if (!page.ok()) return reply(page.status());
  p.errands.Post([&p, page = *page, reply = std::move(reply)](const absl::Status& turn) {
    reply(p.List(page, turn));
  });
}

void Jobs::Cancel(const v1::CancelJobRequest& request, Reply<v1::CancelJobResponse> reply) {
  Parts& p = *parts_;
  const std::string& id = request.job_id();
  if (const auto call = p.calls.Find(id, p.pool)) {
    if (call->job) p.pool.Cancel(*call->job);
    return p.AwaitEnd(Brief(*call), After(kCancelWait), reply);
  }
  const Reply<JobRecord> then = [&p, reply = std::move(reply)](const auto& record) {
    if (!record.ok()) return reply(record.status());
    p.NoteStopped();
    p.AwaitEnd(Brief(*record), After(kCancelWait), reply);
  };
  p.LaterAbout(id, then, [&p, id] { return p.store->Cancel(id); });
}

void Jobs::Delete(const v1::DeleteJobRequest& request, Reply<v1::DeleteJobResponse> reply) {
  Parts& p = *parts_;
  const std::string& id = request.job_id();
  if (const auto call = p.calls.Find(id, p.pool)) {
    p.calls.Forget(*call);
    if (call->job) p.pool.Cancel(*call->job);
    return reply(v1::DeleteJobResponse());
  }
  p.LaterAbout(id, std::move(reply), [&p, id]() -> absl::StatusOr<v1::DeleteJobResponse> {
    if (absl::Status status = p.store->Delete(id); !status.ok()) return status;
    p.NoteStopped();
    return v1::DeleteJobResponse();
  });
}

void Jobs::Watch(const v1::WatchJobRequest& request, Reply<std::shared_ptr<Job>> reply) {
  Parts& p = *parts_;
  const std::string& id = request.job_id();
  if (std::optional<CallRecord> call = p.calls.Find(id, p.pool)) {
    if (call->job) return reply(call->job);
    if (!call->state.result)
      call->state.failure = JobFailed(std::string(call->state.failure.message()));
    return reply(Mirrors::StandIn(id, call->state));
  }
  p.LaterAbout(id, std::move(reply), [&p, id] { return p.mirrors->Open(id); });
}

absl::Status WatchFailure(const JobState& state) {
  const absl::Status& why = state.failure;
  if (absl::IsAborted(why) || absl::IsNotFound(why) || absl::IsUnavailable(why)) return why;
  return JobFailed(std::string(why.message()));
}

}  // namespace arctour
