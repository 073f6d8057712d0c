#include "server/jobs/jobs.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "proto/convert.h"
#include "server/jobs/call_view.h"

namespace arctour {
namespace {

constexpr std::size_t kLongestKey = 200;
constexpr std::uint32_t kDefaultPage = 50, kLargestPage = 1000;
constexpr Seconds kCancelWait{5}, kCancelPoll{0.05};
// A request that has waited for a thread gives up: soon if the store has failed meanwhile, so that
// behind one that hangs it is answered within 15 s.
constexpr Seconds kWaitBehindFailure{4}, kLongestWait{20};
constexpr Seconds kLastSaves{5};  // On the way down.

// Nothing else can be in the store, so nothing else is looked for there.
bool CouldBeId(const std::string& id) {
  return !id.empty() && id.size() <= 64 && std::ranges::all_of(id, absl::ascii_isalnum);
}

// The start of an id, as the dashboard shows it.
bool IsShortId(const std::string& id) {
  constexpr std::size_t kShortest = 8, kWhole = 16;
  return id.size() >= kShortest && id.size() < kWhole &&
         std::ranges::all_of(id, absl::ascii_isxdigit);
}

absl::Status CheckKey(const std::string& key) {
  if (key.size() <= kLongestKey && std::ranges::all_of(key, absl::ascii_isprint)) return {};
  return absl::InvalidArgumentError(
      absl::StrCat("idempotency_key must be at most ", kLongestKey, " printable ASCII characters"));
}

// A page's token is its last job's time of creation and id.
absl::StatusOr<JobCursor> ParseToken(const std::string& token) {
  JobCursor cursor;
  if (token.empty()) return cursor;
  const std::pair<std::string, std::string> parts = absl::StrSplit(token, absl::MaxSplits('-', 1));
  cursor.id = parts.second;
  if (CouldBeId(cursor.id) && absl::SimpleAtoi(parts.first, &cursor.create_time)) return cursor;
  return absl::InvalidArgumentError("page_token is not the next_page_token of an earlier answer");
}

template <typename Response>
Response Holding(v1::Job job) {
  Response response;
  *response.mutable_job() = std::move(job);
  return response;
}

}  // namespace

absl::Status Jobs::Open() {
  if (settings_.store.empty()) return absl::OkStatus();
  absl::StatusOr<std::unique_ptr<Store>> store = Store::Open(settings_.store);
  if (!store.ok()) return store.status();
  store_ = *std::move(store);
  runner_.emplace(settings_, log_, metrics_, admission_, *store_);
  watches_.emplace(settings_, admission_.budget(), *store_, *runner_);
  return absl::OkStatus();
}

void Jobs::Start() {
  if (store_) runner_->Start([this] { watches_->NoteChange(); });
}

void Jobs::Close() {
  if (closed_.exchange(true) || !store_) return;
  const Instant limit = After(kLastSaves);
  store_->CloseBy(limit);
  runner_->Close(limit);
  watches_->Close();
}

absl::Status Jobs::CheckStore() const {
  if (store_) return absl::OkStatus();
  return absl::FailedPreconditionError(
      "this server stores no jobs (--store), and only solves within a call");
}

void Jobs::Post(std::function<void(const absl::Status&)> work, Seconds delay) {
  const auto too_slow = [] { return absl::UnavailableError("the job store is not keeping up"); };
  const auto errors = [this] { return store_ ? store_->errors() : 0; };
  if (closed_) return work(ShuttingDown());
  if (waiting_ >= settings_.max_calls) return work(too_slow());
  ++waiting_;
  const auto take_turn = [=, this, work = std::move(work), due = After(delay), before = errors()] {
    --waiting_;
    const bool late = Now() - due > (errors() != before ? kWaitBehindFailure : kLongestWait);
    work(closed_ ? ShuttingDown() : late ? too_slow() : absl::OkStatus());
  };
  threads_.Post(take_turn, delay);
}

template <typename Response, typename Work>
void Jobs::AskAbout(const std::string& id, Reply<Response> reply, Work work) {
  if (const auto call = calls_.Find(id)) return reply(work(id, call));
  if (!IsShortId(id) && (!store_ || !CouldBeId(id))) return reply(NoSuchJob(id));
  Post([this, id, reply = std::move(reply), work](const absl::Status& turn) {
    if (!turn.ok()) return reply(turn);
    const absl::StatusOr<std::string> whole = IsShortId(id) ? WholeId(id) : id;
    if (!whole.ok()) return reply(whole.status());
    const auto call = calls_.Find(*whole);
    call || store_ ? reply(work(*whole, call)) : reply(NoSuchJob(id));
  });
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
  Post([this, held, options = *options, reply = std::move(reply)](const absl::Status& turn) {
    const absl::StatusOr<v1::Job> job = turn.ok() ? Add(std::move(held->first), options) : turn;
    held->second.ShrinkTo(0);  // The job itself, or the caller's next request, may need the room.
    if (!job.ok()) return reply(job.status());
    runner_->NoteSubmitted();
    reply(Holding<v1::SubmitJobResponse>(*job));
  });
}

absl::StatusOr<v1::Job> Jobs::Add(v1::SubmitJobRequest request, const Options& options) {
  Problem problem = FromProto(std::move(*request.mutable_problem()));
  if (absl::Status status = admission_.Check(problem, options); !status.ok()) return status;
  *request.mutable_problem() = ToProto(std::move(problem));
  *request.mutable_options() = ToProto(options);
  return store_->Add(NewJobId(), std::move(request), settings_.store_max_queue);
}

absl::StatusOr<std::string> Jobs::WholeId(const std::string& start) {
  const absl::StatusOr<StoredJobs> stored = store_ ? store_->StartingWith(start) : StoredJobs();
  if (!stored.ok()) return stored.status();
  std::set<std::string> ids;
  for (const StoredJob& job : *stored) ids.insert(job.brief().id());
  for (const auto& call : calls_.All()) {
    if (call->id().starts_with(start)) ids.insert(call->id());
  }
  if (ids.empty()) return NoSuchJob(start);
  if (ids.size() == 1) return *ids.begin();
  return absl::InvalidArgumentError(
      absl::StrCat("several jobs' ids start with ", start, ": give the whole id"));
}

absl::StatusOr<v1::GetJobResponse> Jobs::Find(const std::string& id, const Job* call,
                                              Detail detail) {
  if (call != nullptr) return ViewOf(*call, detail);
  absl::StatusOr<StoredJob> stored = store_ ? store_->Find(id, detail) : NoSuchJob(id);
  if (!stored.ok()) return stored.status();
  return std::move(stored->answer);
}

void Jobs::Get(const v1::GetJobRequest& request, Reply<v1::GetJobResponse> reply) {
  const Detail detail = request.include_outline() ? Detail::kOutline : Detail::kSolution;
  AskAbout(request.job_id(), std::move(reply), [this, detail](const auto& id, const auto& call) {
    return Find(id, call.get(), detail);
  });
}

void Jobs::List(const v1::ListJobsRequest& request, Reply<v1::ListJobsResponse> reply) {
  const v1::JobState state = request.state();
  if (!v1::JobState_IsValid(state)) {
    return reply(absl::InvalidArgumentError(absl::StrCat("state ", state, " is no JobState")));
  }
  const absl::StatusOr<JobCursor> before = ParseToken(request.page_token());
  if (!before.ok()) return reply(before.status());
  const std::uint32_t size =
      request.page_size() == 0 ? kDefaultPage : std::min(request.page_size(), kLargestPage);
  Post([this, state, before = *before, size, reply = std::move(reply)](const absl::Status& turn) {
    absl::StatusOr<StoredJobs> stored = StoredJobs();
    absl::StatusOr<JobCounts> counted = JobCounts();
    if (store_) stored = turn.ok() ? store_->List(before, state, size + 1) : turn;
    if (store_) counted = stored.ok() ? store_->Count() : stored.status();
    JobCounts counts = counted.value_or(JobCounts());
    std::vector<v1::Job> jobs;
    for (const StoredJob& job : counted.ok() ? *stored : StoredJobs()) jobs.push_back(job.brief());
    for (const auto& call : calls_.All()) {
      const v1::Job job = ViewOf(*call, Detail::kBrief).job();
      counts.queued += job.state() == v1::JOB_STATE_QUEUED;
      counts.running += job.state() == v1::JOB_STATE_RUNNING;
      if (CursorOf(job) < before && (!state || state == job.state())) jobs.push_back(job);
    }

    v1::ListJobsResponse response;
    std::ranges::sort(jobs, std::ranges::greater(), CursorOf);
    if (jobs.size() > size) {
      jobs.resize(size);
      const JobCursor last = CursorOf(jobs.back());
      response.set_next_page_token(absl::StrCat(last.create_time, "-", last.id));
    }
    response.mutable_jobs()->Add(jobs.begin(), jobs.end());
    response.set_store_error(std::string(counted.status().message()));
    v1::Load& load = *response.mutable_load();
    load.set_queued_jobs(counts.queued);
    load.set_running_jobs(counts.running);
    load.set_workers(settings_.workers);
    load.set_busy_workers(admission_.pool().load().busy_workers);
    load.set_has_store(store_ != nullptr);
    reply(std::move(response));
  });
}

void Jobs::Cancel(const v1::CancelJobRequest& request, Reply<v1::CancelJobResponse> reply) {
  const Reply<v1::Job> then = [this, reply = std::move(reply)](const absl::StatusOr<v1::Job>& job) {
    job.ok() ? AwaitEnd(*job, After(kCancelWait), reply) : reply(job.status());
  };
  AskAbout(request.job_id(), then, [this](const auto& id, const auto& call) {
    absl::StatusOr<v1::Job> job = call ? ViewOf(*call, Detail::kBrief).job() : store_->Cancel(id);
    call ? admission_.pool().Cancel(*call) : NoteStopped();
    return job;
  });
}

void Jobs::AwaitEnd(const v1::Job& job, Instant limit, const Reply<v1::CancelJobResponse>& reply) {
  if (HasEnded(job) || Now() >= limit) return reply(Holding<v1::CancelJobResponse>(job));
  const auto look = [this, job, limit, reply](const absl::Status& turn) {
    const auto now = turn.ok() ? Find(job.id(), calls_.Find(job.id()).get(), Detail::kBrief) : turn;
    AwaitEnd(now.ok() ? now->job() : job, now.ok() ? limit : Now(), reply);
  };
  Post(look, kCancelPoll);
}

void Jobs::NoteStopped() {
  runner_->NoteCancelled();
  watches_->NoteChange();
}

void Jobs::Delete(const v1::DeleteJobRequest& request, Reply<v1::DeleteJobResponse> reply) {
  const auto forget = [this](const auto& id,
                             const auto& call) -> absl::StatusOr<v1::DeleteJobResponse> {
    if (absl::Status status = call ? absl::OkStatus() : store_->Delete(id); !status.ok())
      return status;
    calls_.Forget(id);
    call ? admission_.pool().Cancel(*call) : NoteStopped();
    return v1::DeleteJobResponse();
  };
  AskAbout(request.job_id(), std::move(reply), forget);
}

void Jobs::Watch(const v1::WatchJobRequest& request,
                 Reply<std::shared_ptr<const Watchable>> reply) {
  AskAbout(request.job_id(), std::move(reply),
           [this](const auto& id, const auto& call) { return call ? call : watches_->Open(id); });
}

}  // namespace arctour
