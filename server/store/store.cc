#include "server/store/store.h"

#include <google/protobuf/util/time_util.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "server/store/schema.h"

namespace arctour {
namespace {

using sql::Blob;

// Shorter times fail transactions on a database that is only slow; longer ones keep callers waiting
// on one that hangs.
constexpr Seconds kTransactionTime{7}, kTimePerByte{1e-7};
// Both databases hold a row of up to 10⁹ bytes.
constexpr std::int64_t kLargestProblem = 999'000'000;

constexpr bool kRead = false, kWrite = true;

std::int64_t Micros(Seconds time) { return std::llround(time.count() * 1e6); }

std::string JsonArray(const std::set<std::string>& ids) {
  return ids.empty() ? "[]" : absl::StrCat("[\"", absl::StrJoin(ids, "\",\""), "\"]");
}

v1::Job BriefOf(const sql::Row& row) { return JobOf(row, Detail::kBrief)->brief(); }

}  // namespace

// On a borrowed connection. After its first error it runs nothing more, so a method checks only
// once. One that is not committed is rolled back, by closing its connection.
class Store::Transaction {
 public:
  Transaction(Store& store, bool writes) : store_(store), dialect_(store.database_->dialect()) {
    Borrow();
    deadline_ = std::min(After(kTransactionTime), store_.close_by_.load());
    if (!store_.prepared_) Prepare();
    Run(writes ? dialect_.begin_write : dialect_.begin_read);
  }

  ~Transaction() {
    if (!status_.ok()) ++store_.errors_;
    if (!status_.ok() || !committed_) return;
    const std::lock_guard lock(store_.mutex_);
    store_.idle_.push_back(std::move(connection_));
  }

  sql::Rows Run(const std::string& statement, const sql::Parameters& parameters = {}) {
    if (!status_.ok()) return {};
    absl::StatusOr<sql::Rows> rows =
        connection_->Run(absl::StrReplaceAll(statement, {{"{brief}", ColumnsOf(Detail::kBrief)},
                                                         {"{now}", dialect_.now},
                                                         {"{greatest}", dialect_.greatest},
                                                         {"{blob}", dialect_.blob},
                                                         {"{skip_locked}", dialect_.skip_locked},
                                                         {"{listed}", dialect_.listed}}),
                         parameters, deadline_);
    Note(rows.status());
    return std::move(rows).value_or(sql::Rows());
  }

  std::int64_t Number(const std::string& query, const sql::Parameters& parameters = {}) {
    const sql::Rows rows = Run(query, parameters);
    return rows.empty() ? 0 : rows[0][0].number;
  }

  // Adds the time for moving this much. Called once the database has answered, so that one which
  // hangs is noticed as soon whatever the size.
  void Allow(std::uint64_t bytes) {
    deadline_ = std::min(After(deadline_ - Now() + kTimePerByte * bytes), store_.close_by_.load());
  }

  void CheckRoom(std::uint64_t bytes) {
    if (status_.ok()) Note(connection_->CheckRoom(bytes));
  }

  template <typename Value>
  absl::StatusOr<Value> Commit(Value value) {
    Run("COMMIT");
    committed_ = true;
    if (!status_.ok()) return status_;
    return value;
  }

  void Compact() { connection_->Compact(); }

 private:
  void Note(const absl::Status& status) {
    if (status.ok()) return;
    status_.Update(
        absl::UnavailableError(absl::StrCat("the job store cannot be used: ", status.message())));
  }

  void Borrow() {
    if (Now() >= store_.close_by_.load()) return Note(absl::UnavailableError("it is closed"));
    std::unique_lock lock(store_.mutex_);
    std::erase_if(store_.idle_, [](const auto& connection) { return connection->IsStale(); });
    if (!store_.idle_.empty()) {
      connection_ = std::move(store_.idle_.back());
      store_.idle_.pop_back();
      return;
    }
    lock.unlock();
    auto connection = store_.database_->Connect();
    Note(connection.status());
    if (connection.ok()) connection_ = *std::move(connection);
  }

  // Tables that are up to date are only read, so a role needs no right but to their rows.
  void Prepare() {
    const auto migrations = sql::Migrations();
    const char* const latest = "SELECT max(version) FROM arctour_migrations";
    std::int64_t version = Number(dialect_.has_schema) > 0 ? Number(latest) : 0;
    if (version < std::ssize(migrations)) {
      Run(dialect_.begin_write);
      Run(dialect_.lock_schema);
      Run("CREATE TABLE IF NOT EXISTS arctour_migrations "
          "(version INTEGER PRIMARY KEY, apply_time BIGINT NOT NULL)");
      for (version = Number(latest); version < std::ssize(migrations); ++version) {
        for (const char* statement : migrations[version]) Run(statement);
        Run("INSERT INTO arctour_migrations VALUES ($1, {now})", {version + 1});
      }
      Run("COMMIT");
    }
    if (version > std::ssize(migrations)) {
      status_ = absl::FailedPreconditionError(
          absl::StrCat("the job store has schema version ", version,
                       ", and this server knows only ", migrations.size(), ": upgrade the server"));
    }
    // Whoever holds a lease is dead if nobody else has the database open.
    const auto expire_leases = [this] {
      Run("UPDATE arctour_jobs SET lease_expire_time = 0 WHERE state = 'running'");
    };
    if (status_.ok()) Note(store_.database_->Join(expire_leases));
    if (status_.ok()) store_.prepared_ = true;
  }

  Store& store_;
  const sql::Dialect dialect_;
  std::unique_ptr<sql::Connection> connection_;
  Instant deadline_;
  absl::Status status_;
  bool committed_ = false;
};

absl::Status NoSuchJob(const std::string& id) {
  return absl::NotFoundError(
      absl::StrCat("there is no job \"", absl::CHexEscape(id.substr(0, 64)), "\""));
}

JobCursor CursorOf(const v1::Job& job) {
  return {google::protobuf::util::TimeUtil::TimestampToMicroseconds(job.create_time()), job.id()};
}

absl::StatusOr<std::unique_ptr<Store>> Store::Open(const std::string& url) {
  absl::StatusOr<std::unique_ptr<sql::Database>> database =
      absl::InvalidArgumentError("--store must be sqlite:PATH, postgresql://... or off");
  if (url.starts_with("sqlite:")) database = sql::Sqlite(url.substr(url.find(':') + 1));
  if (url.starts_with("postgresql://") || url.starts_with("postgres://")) {
    database = sql::Postgresql(url);
  }
  if (!database.ok()) return database.status();
  return std::make_unique<Store>(*std::move(database));
}

absl::StatusOr<v1::Job> Store::Add(const std::string& id, v1::SubmitJobRequest request,
                                   std::int64_t most_queued) {
  const auto bytes = static_cast<std::int64_t>(request.problem().ByteSizeLong());
  if (bytes > kLargestProblem) {
    return absl::ResourceExhaustedError(
        absl::StrCat("the problem takes ", bytes, " bytes, over the ", kLargestProblem,
                     " that a stored job may have; use Solve or Stream for it"));
  }
  const EncodedRequest job(std::move(request));
  Transaction transaction(*this, kWrite);
  // Jobs that come one after another never share a time, so the queue keeps their order.
  const sql::Rows added = transaction.Run(
      R"(INSERT INTO arctour_jobs (id, idempotency_key, request_sha256, state, node_count,
                                   arc_count, problem_bytes, threads, options, create_time)
         SELECT $1, nullif($2, ''), $3, 'queued', $4, $5, $6, $7, $8,
                {greatest}({now}, (SELECT coalesce(max(create_time), 0) + 1 FROM arctour_jobs))
         WHERE (SELECT count(*) FROM arctour_jobs WHERE state = 'queued') < $9
         ON CONFLICT (idempotency_key) DO NOTHING RETURNING {brief})",
      {id, job.key, Blob{job.sha256}, job.node_count, job.arc_count, bytes, job.threads,
       Blob{job.options}, most_queued});
  if (!added.empty()) {
    transaction.Allow(bytes);
    transaction.CheckRoom(bytes);
    transaction.Run("INSERT INTO arctour_problems VALUES ($1, $2, $3)",
                    {id, Blob{job.outline}, Blob{job.arcs}});
    return transaction.Commit(BriefOf(added[0]));
  }

  auto earlier = transaction.Commit(transaction.Run(
      "SELECT {brief}, request_sha256 FROM arctour_jobs WHERE idempotency_key = $1", {job.key}));
  if (!earlier.ok()) return earlier.status();
  if (earlier->empty()) {
    return absl::UnavailableError(absl::StrCat("the job store is full: ", most_queued,
                                               " jobs are queued (--store-max-queue)"));
  }
  const sql::Row& row = earlier->front();
  if (row.back().bytes == job.sha256) return BriefOf(row);
  return absl::AlreadyExistsError(absl::StrCat("the idempotency key \"", job.key,
                                               "\" belongs to job ", row[0].bytes,
                                               ", which has another problem or other options"));
}

absl::StatusOr<StoredJob> Store::Find(const std::string& id, Detail detail) {
  Transaction transaction(*this, kRead);
  if (detail >= Detail::kSolution) {
    transaction.Allow(
        transaction.Number("SELECT problem_bytes FROM arctour_jobs WHERE id = $1", {id}));
  }
  auto rows = transaction.Commit(
      transaction.Run("SELECT " + ColumnsOf(detail) + " FROM arctour_jobs WHERE id = $1", {id}));
  if (!rows.ok()) return rows.status();
  return rows->empty() ? NoSuchJob(id) : JobOf(std::move(rows->front()), detail);
}

absl::Status Store::Delete(const std::string& id) {
  const absl::StatusOr<std::int64_t> count = Erase("DELETE FROM arctour_jobs WHERE id = $1", {id});
  return count.ok() && *count == 0 ? NoSuchJob(id) : count.status();
}

absl::StatusOr<v1::Job> Store::Cancel(const std::string& id) {
  Transaction transaction(*this, kWrite);
  transaction.Run(R"(UPDATE arctour_jobs SET cancel_requested = 1,
                   state = CASE WHEN state = 'queued' THEN 'cancelled' ELSE state END,
                   end_time = CASE WHEN state = 'queued' THEN {now} END
                 WHERE id = $1 AND state IN ('queued', 'running'))",
                  {id});
  const auto rows =
      transaction.Commit(transaction.Run("SELECT {brief} FROM arctour_jobs WHERE id = $1", {id}));
  if (!rows.ok()) return rows.status();
  if (rows->empty()) return NoSuchJob(id);
  return BriefOf(rows->front());
}

absl::StatusOr<StoredJobs> Store::StartingWith(const std::string& start) {
  return Briefs(kRead, "SELECT {brief} FROM arctour_jobs WHERE id LIKE $1 LIMIT 2", {start + "_%"});
}

absl::StatusOr<StoredJobs> Store::List(const JobCursor& before, v1::JobState state,
                                       std::int64_t limit) {
  sql::Parameters values = {before.create_time, before.id, limit};
  if (state) values.emplace_back(StateName(state));
  return Briefs(
      kRead,
      absl::StrCat("SELECT {brief} FROM arctour_jobs WHERE (create_time, id) < ($1, $2)",
                   state ? " AND state = $4" : "", " ORDER BY create_time DESC, id DESC LIMIT $3"),
      values);
}

absl::StatusOr<JobCounts> Store::Count(const JobCursor& before) {
  Transaction transaction(*this, kRead);
  const auto rows = transaction.Commit(transaction.Run(
      R"(SELECT count(*), (SELECT count(*) FROM arctour_jobs WHERE state = 'running'),
                {greatest}({now} - min(create_time), 0)
         FROM arctour_jobs WHERE state = 'queued' AND create_time < $1)",
      {before.create_time}));
  if (!rows.ok()) return rows.status();
  const sql::Row& row = rows->front();
  return JobCounts{row[0].number, row[1].number, std::chrono::microseconds(row[2].number)};
}

absl::StatusOr<StoredJobs> Store::Claim(std::int64_t most_threads,
                                        const std::vector<std::string>& networks, Seconds lease,
                                        const std::set<std::string>& except) {
  std::string needs = absl::StrCat(kNeedsNothing, ", ", kNeedsPlacesOrRules);
  for (const std::string& network : networks) absl::StrAppend(&needs, ", ", NeedOf(network));
  const std::string claim =
      R"(UPDATE arctour_jobs SET state = 'running', attempts = attempts + 1,
           fruitless_attempts = fruitless_attempts + 1, start_time = coalesce(start_time, {now}),
           lease_expire_time = {now} + $2
         WHERE id = (SELECT id FROM arctour_jobs WHERE state = 'queued' AND threads % $4 <= $1
                       AND threads / $4 IN ({needs}) AND id NOT IN ({listed})
                     ORDER BY create_time, id LIMIT 1 {skip_locked})
         RETURNING {brief})";
  return Briefs(kWrite, absl::StrReplaceAll(claim, {{"{needs}", needs}}),
                {most_threads, Micros(lease), JsonArray(except), kNeedUnit});
}

absl::StatusOr<bool> Store::Save(const v1::Job& claim, const JobReport& report, Seconds lease) {
  const auto flag = [](bool value) { return std::int64_t{value}; };
  const std::string progress = report.progress.value_or("");
  Transaction transaction(*this, kWrite);
  // A job that is given back has not killed its worker, so that attempt does not count against it.
  const sql::Rows held = transaction.Run(
      R"(UPDATE arctour_jobs SET
           state = CASE WHEN $3 = 'queued' AND cancel_requested = 1 THEN 'cancelled' ELSE $3 END,
           end_time = CASE WHEN $3 = 'running' OR ($3 = 'queued' AND cancel_requested = 0) THEN NULL
                           ELSE {now} END,
           lease_expire_time = CASE WHEN $3 = 'running' THEN {now} + $4 END,
           fruitless_attempts = CASE WHEN $5 = 1 THEN 0
                                     WHEN $3 = 'queued' THEN {greatest}(fruitless_attempts - 1, 0)
                                     ELSE fruitless_attempts END,
           solution_version = solution_version + $6,
           progress = CASE WHEN $7 = 1 THEN $8 ELSE progress END,
           status = $9, stop_reason = $10, error = $11
         WHERE id = $1 AND attempts = $2 AND state IN ('queued', 'running')
           AND solution_version <= $12 RETURNING id)",
      {claim.id(), std::int64_t{claim.attempts()}, StateName(report.state), Micros(lease),
       flag(report.is_checkpoint), flag(report.solution.has_value()),
       flag(report.progress.has_value()), Blob{progress}, report.status, report.stop_reason,
       report.error, report.latest_version});
  if (!held.empty() && report.solution) {
    transaction.Allow(report.solution->size());
    transaction.Run(
        "INSERT INTO arctour_solutions VALUES ($1, $2) "
        "ON CONFLICT (job_id) DO UPDATE SET solution = excluded.solution",
        {claim.id(), Blob{*report.solution}});
  }
  if (!held.empty() && report.history) {
    transaction.Run(
        "INSERT INTO arctour_histories VALUES ($1, $2) "
        "ON CONFLICT (job_id) DO UPDATE SET history = excluded.history",
        {claim.id(), Blob{*report.history}});
  }
  return transaction.Commit(!held.empty());
}

absl::StatusOr<StoredJobs> Store::Recover(std::int64_t most_fruitless,
                                          const std::set<std::string>& except) {
  const std::string error =
      absl::StrCat("its server died or lost the store ", most_fruitless,
                   " times in a row before it could save a checkpoint (--max-attempts)");
  return Briefs(kWrite,
                R"(UPDATE arctour_jobs SET lease_expire_time = NULL,
           state = CASE WHEN cancel_requested = 1 THEN 'cancelled'
                        WHEN fruitless_attempts >= $1 THEN 'failed' ELSE 'queued' END,
           error = CASE WHEN cancel_requested = 0 AND fruitless_attempts >= $1 THEN $2 ELSE '' END,
           end_time = CASE WHEN cancel_requested = 1 OR fruitless_attempts >= $1 THEN {now} END
         WHERE id IN (SELECT id FROM arctour_jobs
                      WHERE state = 'running' AND lease_expire_time <= {now}
                        AND id NOT IN ({listed}) {skip_locked})
         RETURNING {brief})",
                {most_fruitless, error, JsonArray(except)});
}

absl::StatusOr<std::int64_t> Store::Purge(Seconds retention, std::int64_t limit) {
  return Erase(R"(DELETE FROM arctour_jobs WHERE id IN (
                    SELECT id FROM arctour_jobs WHERE end_time <= {now} - $1
                    LIMIT $2 {skip_locked}))",
               {Micros(retention), limit});
}

absl::StatusOr<StoredJobs> Store::Briefs(bool writes, const std::string& statement,
                                         const sql::Parameters& values) {
  Transaction transaction(*this, writes);
  StoredJobs jobs;
  for (sql::Row& row : transaction.Run(statement, values))
    jobs.push_back(*JobOf(std::move(row), Detail::kBrief));
  return transaction.Commit(std::move(jobs));
}

absl::StatusOr<std::int64_t> Store::Erase(const std::string& statement,
                                          const sql::Parameters& values) {
  const auto erase = [&] {
    Transaction transaction(*this, kWrite);
    auto count =
        transaction.Commit(std::ssize(transaction.Run(statement + " RETURNING id", values)));
    if (count.ok()) transaction.Compact();
    return count;
  };
  const absl::StatusOr<std::int64_t> count = erase();
  return !count.ok() && database_->FreeReserve() ? erase() : count;
}

}  // namespace arctour
