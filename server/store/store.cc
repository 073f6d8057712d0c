#include "server/store/store.h"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "server/store/database.h"
#include "server/store/schema.h"

namespace arctour {
namespace {

using sql::Blob;

constexpr std::string_view kStageNames[] = {"queued", "running", "done", "cancelled", "failed"};

constexpr char kRecordColumns[] =
    "id, state, cancel_requested, node_count, arc_count, problem_bytes, options, progress, status, "
    "stop_reason, error, attempts, solution_version, create_time, start_time, end_time";
constexpr std::size_t kRecordWidth = 16;

std::string_view NameOf(Stage stage) { return kStageNames[static_cast<int>(stage) - 1]; }

std::int64_t Micros(Seconds time) { return std::llround(time.count() * 1e6); }

JobRecord RecordOf(const sql::Row& row) {
  const auto stage = std::ranges::find(kStageNames, row[1].bytes) - std::begin(kStageNames) + 1;
  return {.id = row[0].bytes,
          .stage = static_cast<Stage>(stage),
          .cancel_requested = row[2].number != 0,
          .node_count = row[3].number,
          .arc_count = row[4].number,
          .problem_bytes = row[5].number,
          .options = row[6].bytes,
          .progress = row[7].bytes,
          .status = row[8].number,
          .stop_reason = row[9].number,
          .error = row[10].bytes,
          .attempts = row[11].number,
          .solution_version = row[12].number,
          .create_time = row[13].number,
          .start_time = row[14].number,
          .end_time = row[15].number};
}

std::vector<JobRecord> RecordsOf(const sql::Rows& rows) {
  std::vector<JobRecord> records(rows.size());
  std::ranges::transform(rows, records.begin(), RecordOf);
  return records;
}

}  // namespace

// A borrowed connection. After its first error it runs nothing more, so a method checks only once.
class Store::Session {
 public:
  explicit Session(Store& store) : store_(store), dialect_(store.database_->dialect()) {
    Borrow();
    if (!status_.ok()) return;
    const std::lock_guard lock(store_.prepare_mutex_);
    if (store_.prepared_) return;
    Migrate();
    // Whoever holds a lease is dead if nobody else has the database open.
    const auto expire_leases = [this] {
      Run("UPDATE arctour_jobs SET lease_expire_time = 0 WHERE state = 'running'");
    };
    if (status_.ok()) Note(store_.database_->Join(expire_leases));
    store_.prepared_ = status_.ok();
  }

  ~Session() {
    if (!status_.ok() || in_transaction_) return;
    const std::lock_guard lock(store_.mutex_);
    store_.idle_.push_back(std::move(connection_));
  }

  sql::Rows Run(const std::string& statement, const sql::Parameters& parameters = {}) {
    if (!status_.ok()) return {};
    absl::StatusOr<sql::Rows> rows =
        connection_->Run(absl::StrReplaceAll(statement, {{"{record}", kRecordColumns},
                                                         {"{now}", dialect_.now},
                                                         {"{greatest}", dialect_.greatest},
                                                         {"{blob}", dialect_.blob},
                                                         {"{skip_locked}", dialect_.skip_locked}}),
                         parameters);
    Note(rows.status());
    return std::move(rows).value_or(sql::Rows());
  }

  std::int64_t Number(const std::string& query, const sql::Parameters& parameters = {}) {
    const sql::Rows rows = Run(query, parameters);
    return rows.empty() ? 0 : rows[0][0].number;
  }

  void Begin() {
    Run(dialect_.begin);
    in_transaction_ = true;
  }

  void Commit() {
    Run("COMMIT");
    in_transaction_ = false;
  }

  const absl::Status& status() const { return status_; }

  template <typename Value>
  absl::StatusOr<Value> Give(Value value) const {
    if (!status_.ok()) return status_;
    return value;
  }

 private:
  void Note(const absl::Status& status) {
    if (status.ok()) return;
    status_.Update(
        absl::UnavailableError(absl::StrCat("the job store cannot be used: ", status.message())));
  }

  void Borrow() {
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

  void Migrate() {
    const auto migrations = sql::Migrations();
    Begin();
    Run(dialect_.lock_schema);
    Run("CREATE TABLE IF NOT EXISTS arctour_migrations "
        "(version INTEGER PRIMARY KEY, apply_time BIGINT NOT NULL)");
    std::int64_t version = Number("SELECT max(version) FROM arctour_migrations");
    if (version > std::ssize(migrations)) {
      status_ = absl::FailedPreconditionError(
          absl::StrCat("the job store has schema version ", version,
                       ", and this server knows only ", migrations.size(), ": upgrade the server"));
    }
    for (; version < std::ssize(migrations); ++version) {
      for (const char* statement : migrations[version]) Run(statement);
      Run("INSERT INTO arctour_migrations VALUES ($1, {now})", {version + 1});
    }
    Commit();
  }

  Store& store_;
  const sql::Dialect dialect_;
  std::unique_ptr<sql::Connection> connection_;
  absl::Status status_;
  bool in_transaction_ = false;
};

absl::Status NoSuchJob(const std::string& id) {
  return absl::NotFoundError(
      absl::StrCat("there is no job \"", absl::CHexEscape(id.substr(0, 64)), "\""));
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

Store::Store(std::unique_ptr<sql::Database> database) : database_(std::move(database)) {}

Store::~Store() = default;

absl::StatusOr<JobRecord> Store::Add(const NewJob& job, std::int64_t most_queued) {
  Session session(*this);
  session.Begin();
  // Jobs that come one after another never share a time, so the queue keeps their order.
  const sql::Rows added = session.Run(
      R"(INSERT INTO arctour_jobs (id, idempotency_key, request_sha256, state, node_count,
                                   arc_count, problem_bytes, threads, options, create_time)
         SELECT $1, nullif($2, ''), $3, 'queued', $4, $5, $6, $7, $8,
                {greatest}({now}, (SELECT coalesce(max(create_time), 0) + 1 FROM arctour_jobs))
         WHERE (SELECT count(*) FROM arctour_jobs WHERE state = 'queued') < $9
         ON CONFLICT (idempotency_key) DO NOTHING RETURNING {record})",
      {job.id, job.idempotency_key, Blob{job.request_sha256}, job.node_count, job.arc_count,
       std::ssize(job.outline) + std::ssize(job.arcs), job.threads, Blob{job.options},
       most_queued});
  if (!added.empty()) {
    session.Run("INSERT INTO arctour_problems VALUES ($1, $2, $3)",
                {job.id, Blob{job.outline}, Blob{job.arcs}});
  }
  session.Commit();
  if (!added.empty()) return session.Give(RecordOf(added[0]));

  const sql::Rows earlier =
      session.Run("SELECT {record}, request_sha256 FROM arctour_jobs WHERE idempotency_key = $1",
                  {job.idempotency_key});
  if (!session.status().ok()) return session.status();
  if (earlier.empty()) {
    return absl::UnavailableError(absl::StrCat("the job store is full: ", most_queued,
                                               " jobs are queued (--store-max-queue)"));
  }
  if (earlier[0][kRecordWidth].bytes == job.request_sha256) return RecordOf(earlier[0]);
  return absl::AlreadyExistsError(absl::StrCat("the idempotency key \"", job.idempotency_key,
                                               "\" belongs to job ", earlier[0][0].bytes,
                                               ", which has another problem or other options"));
}

absl::StatusOr<StoredJob> Store::Find(const std::string& id, Detail detail) {
  std::string query = "SELECT {record}";
  if (detail >= Detail::kSolution) {
    query += ", (SELECT solution FROM arctour_solutions WHERE job_id = id)";
    query += ", (SELECT history FROM arctour_histories WHERE job_id = id)";
  }
  if (detail >= Detail::kOutline)
    query += ", (SELECT outline FROM arctour_problems WHERE job_id = id)";
  if (detail >= Detail::kArcs) query += ", (SELECT arcs FROM arctour_problems WHERE job_id = id)";
  Session session(*this);
  sql::Rows rows = session.Run(query + " FROM arctour_jobs WHERE id = $1", {id});
  if (!session.status().ok()) return session.status();
  if (rows.empty()) return NoSuchJob(id);
  sql::Row& row = rows[0];
  row.resize(kRecordWidth + 4);
  const auto take = [&row](std::size_t i) { return std::move(row[kRecordWidth + i].bytes); };
  return StoredJob{RecordOf(row), take(0), take(1), take(2), take(3)};
}

absl::Status Store::Delete(const std::string& id) {
  Session session(*this);
  const sql::Rows rows = session.Run("DELETE FROM arctour_jobs WHERE id = $1 RETURNING id", {id});
  return session.status().ok() && rows.empty() ? NoSuchJob(id) : session.status();
}

absl::StatusOr<JobRecord> Store::Cancel(const std::string& id) {
  Session session(*this);
  session.Run(R"(UPDATE arctour_jobs SET cancel_requested = 1,
                   state = CASE WHEN state = 'queued' THEN 'cancelled' ELSE state END,
                   end_time = CASE WHEN state = 'queued' THEN {now} END
                 WHERE id = $1 AND state IN ('queued', 'running'))",
              {id});
  const sql::Rows rows = session.Run("SELECT {record} FROM arctour_jobs WHERE id = $1", {id});
  if (!session.status().ok()) return session.status();
  if (rows.empty()) return NoSuchJob(id);
  return RecordOf(rows[0]);
}

absl::StatusOr<std::vector<JobRecord>> Store::List(const JobCursor& before,
                                                   std::optional<Stage> stage, std::int64_t limit) {
  sql::Parameters parameters = {before.create_time, before.id, limit};
  if (stage) parameters.emplace_back(NameOf(*stage));
  Session session(*this);
  return session.Give(RecordsOf(session.Run(
      absl::StrCat("SELECT {record} FROM arctour_jobs WHERE (create_time, id) < ($1, $2)",
                   stage ? " AND state = $4" : "", " ORDER BY create_time DESC, id DESC LIMIT $3"),
      parameters)));
}

absl::StatusOr<JobCounts> Store::Count() {
  Session session(*this);
  const auto count = [&session](Stage stage) {
    return session.Number("SELECT count(*) FROM arctour_jobs WHERE state = $1", {NameOf(stage)});
  };
  return session.Give(JobCounts{count(Stage::kQueued), count(Stage::kRunning)});
}

absl::StatusOr<std::int64_t> Store::CountQueuedBefore(UnixMicros create_time) {
  Session session(*this);
  return session.Give(session.Number(
      "SELECT count(*) FROM arctour_jobs WHERE state = 'queued' AND create_time < $1",
      {create_time}));
}

absl::StatusOr<std::optional<JobRecord>> Store::Claim(std::int64_t most_threads, Seconds lease) {
  Session session(*this);
  const sql::Rows rows = session.Run(
      R"(UPDATE arctour_jobs SET state = 'running', attempts = attempts + 1,
           fruitless_attempts = fruitless_attempts + 1, start_time = coalesce(start_time, {now}),
           lease_expire_time = {now} + $2
         WHERE id = (SELECT id FROM arctour_jobs WHERE state = 'queued' AND threads <= $1
                     ORDER BY create_time, id LIMIT 1 {skip_locked})
         RETURNING {record})",
      {most_threads, Micros(lease)});
  return session.Give(rows.empty() ? std::nullopt : std::optional(RecordOf(rows[0])));
}

absl::StatusOr<bool> Store::Save(const JobRecord& claim, const JobReport& report, Seconds lease) {
  const auto flag = [](bool value) { return std::int64_t{value}; };
  const std::string progress = report.progress.value_or("");
  Session session(*this);
  session.Begin();
  // A job that is given back has not killed its worker, so that attempt does not count against it.
  const sql::Rows held = session.Run(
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
         WHERE id = $1 AND attempts = $2 AND state = 'running' RETURNING id)",
      {claim.id, claim.attempts, NameOf(report.stage), Micros(lease), flag(report.is_checkpoint),
       flag(report.solution.has_value()), flag(report.progress.has_value()), Blob{progress},
       report.status, report.stop_reason, report.error});
  if (!held.empty() && report.solution) {
    session.Run(
        "INSERT INTO arctour_solutions VALUES ($1, $2) "
        "ON CONFLICT (job_id) DO UPDATE SET solution = excluded.solution",
        {claim.id, Blob{*report.solution}});
  }
  if (!held.empty() && report.history) {
    session.Run(
        "INSERT INTO arctour_histories VALUES ($1, $2) "
        "ON CONFLICT (job_id) DO UPDATE SET history = excluded.history",
        {claim.id, Blob{*report.history}});
  }
  session.Commit();
  return session.Give(!held.empty());
}

absl::StatusOr<std::vector<JobRecord>> Store::Recover(std::int64_t most_fruitless) {
  const std::string error =
      absl::StrCat("its server died or lost the store ", most_fruitless,
                   " times in a row before it could save a checkpoint (--max-attempts)");
  Session session(*this);
  return session.Give(RecordsOf(session.Run(
      R"(UPDATE arctour_jobs SET lease_expire_time = NULL,
           state = CASE WHEN cancel_requested = 1 THEN 'cancelled'
                        WHEN fruitless_attempts >= $1 THEN 'failed' ELSE 'queued' END,
           error = CASE WHEN cancel_requested = 0 AND fruitless_attempts >= $1 THEN $2 ELSE '' END,
           end_time = CASE WHEN cancel_requested = 1 OR fruitless_attempts >= $1 THEN {now} END
         WHERE id IN (SELECT id FROM arctour_jobs
                      WHERE state = 'running' AND lease_expire_time <= {now} {skip_locked})
         RETURNING {record})",
      {most_fruitless, error})));
}

absl::Status Store::Purge(Seconds retention) {
  Session session(*this);
  session.Run(R"(DELETE FROM arctour_jobs WHERE id IN (
                   SELECT id FROM arctour_jobs WHERE end_time <= {now} - $1
                   LIMIT 100 {skip_locked}))",
              {Micros(retention)});
  return session.status();
}

}  // namespace arctour
