#include <fcntl.h>
#include <sqlite3.h>
#include <sys/file.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <filesystem>
#include <mutex>
#include <system_error>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "server/store/database.h"

namespace arctour::sql {
namespace {

// Deleting is writing too, so the file PATH-reserve sets this much aside for it. That covers the
// log of one step of deleting or compacting, and the pages in the log that the file has no room for
// yet.
constexpr std::int64_t kReserve = 2 << 20, kReserveStep = kReserve / 16;
constexpr Seconds kBusyWait{3};      // For the other connections, while opening.
constexpr Seconds kCompaction{0.5};  // At one go; other writers wait meanwhile.
// A file without incremental vacuum is rebuilt in memory to gain it, once it holds no more pages.
constexpr std::int64_t kMostPagesToRebuild = 4096, kPagesWorthReturning = 128;

// A commit is on the disk when it returns, and readers never wait. The log stays short, and
// deleting a value does not write all of its pages again.
constexpr const char* kSettings[] = {
    "PRAGMA journal_mode = WAL",   "PRAGMA synchronous = FULL",
    "PRAGMA foreign_keys = ON",    "PRAGMA journal_size_limit = 1048576",
    "PRAGMA secure_delete = FAST", "PRAGMA wal_autocheckpoint = 128",
    "PRAGMA temp_store = MEMORY"};

struct Binder {
  int operator()(std::int64_t number) const { return sqlite3_bind_int64(statement, index, number); }
  // To SQLite, a null pointer is NULL whatever the size.
  int operator()(std::string_view text) const {
    return sqlite3_bind_text64(statement, index, text.empty() ? "" : text.data(), text.size(),
                               SQLITE_STATIC, SQLITE_UTF8);
  }
  int operator()(Blob blob) const {
    return sqlite3_bind_blob64(statement, index, blob.bytes.empty() ? "" : blob.bytes.data(),
                               blob.bytes.size(), SQLITE_STATIC);
  }

  sqlite3_stmt* statement;
  int index;
};

Row RowOf(sqlite3_stmt* statement) {
  Row row(sqlite3_column_count(statement));
  for (int i = 0; std::cmp_less(i, row.size()); ++i) {
    if (sqlite3_column_type(statement, i) == SQLITE_INTEGER) {
      row[i].number = sqlite3_column_int64(statement, i);
    } else if (const void* bytes = sqlite3_column_blob(statement, i)) {
      row[i].bytes.assign(static_cast<const char*>(bytes), sqlite3_column_bytes(statement, i));
    }
  }
  return row;
}

class SqliteConnection : public Connection {
 public:
  SqliteConnection(std::string path, std::atomic<bool>& was_full)
      : path_(std::move(path)), was_full_(was_full) {}
  ~SqliteConnection() override {
    if (is_full_) {  // What the failed write left in the log would keep the disk full.
      Pragma("ROLLBACK");
      Pragma("PRAGMA wal_checkpoint(TRUNCATE)");
    }
    sqlite3_close(handle_);
  }

  absl::Status Open() {
    if (sqlite3_open_v2(path_.c_str(), &handle_, SQLITE_OPEN_READWRITE, nullptr) != SQLITE_OK) {
      return Error();
    }
    if (Pragma("PRAGMA page_count") == 0) Pragma("PRAGMA auto_vacuum = INCREMENTAL");
    for (const char* setting : kSettings) {
      const Instant deadline = After(kBusyWait);
      absl::Status status = Run(setting, {}, deadline).status();
      // SQLite does not wait where two connections turn a new file to WAL at once.
      while (!status.ok() && sqlite3_errcode(handle_) == SQLITE_BUSY && Now() < deadline) {
        sqlite3_sleep(1);
        status = Run(setting, {}, deadline).status();
      }
      if (!status.ok()) return status;
    }
    return absl::OkStatus();
  }

  // A value is written twice: to the log, and from there to free pages or to new ones.
  absl::Status CheckRoom(std::uint64_t bytes) override {
    const std::uint64_t reusable = Pragma("PRAGMA freelist_count") * Pragma("PRAGMA page_size");
    std::error_code unknown;  // The space then counts as endless.
    const bool reserved = FillReserve();
    const std::uint64_t free = std::filesystem::space(path_, unknown).available;
    if (reserved && free >= 2 * bytes - std::min(bytes, reusable) + kReserveStep) return {};
    return absl::UnavailableError("the disk is full; delete jobs or add space");
  }

  void Compact() override {
    const auto free_pages = [this] { return Pragma("PRAGMA freelist_count"); };
    for (const Instant end = After(kCompaction); free_pages() >= kPagesWorthReturning;) {
      const std::int64_t before = free_pages();
      if (Pragma("PRAGMA auto_vacuum") > 0) {
        Pragma("PRAGMA incremental_vacuum(128)");
      } else if (const std::int64_t used = Pragma("PRAGMA page_count") - before;
                 used <= std::min(before, kMostPagesToRebuild)) {
        Pragma("PRAGMA auto_vacuum = INCREMENTAL");
        Pragma("VACUUM");
      }
      Pragma("PRAGMA wal_checkpoint(TRUNCATE)");
      if (free_pages() >= before || Now() >= end) break;
    }
    FillReserve();
  }

  absl::StatusOr<Rows> Run(const std::string& text, const Parameters& parameters,
                           Instant deadline) override {
    sqlite3_busy_timeout(handle_, static_cast<int>(1e3 * Seconds(deadline - Now()).count()));
    sqlite3_stmt* statement = nullptr;
    int code = sqlite3_prepare_v2(handle_, text.c_str(), -1, &statement, nullptr);
    const absl::Cleanup finalize = [statement] { sqlite3_finalize(statement); };
    for (std::size_t i = 0; code == SQLITE_OK && i < parameters.size(); ++i) {
      const int index = sqlite3_bind_parameter_index(statement, absl::StrCat("$", i + 1).c_str());
      code = std::visit(Binder{statement, index}, parameters[i]);
    }
    if (code != SQLITE_OK) return Error();
    Rows rows;
    while ((code = sqlite3_step(statement)) == SQLITE_ROW) rows.push_back(RowOf(statement));
    if (code != SQLITE_DONE) return Error();
    return rows;
  }

 private:
  // The first number that a statement gives, or 0 if it fails.
  std::int64_t Pragma(const char* statement) {
    const Rows rows = Run(statement, {}, After(kCompaction)).value_or(Rows());
    return rows.empty() || rows[0].empty() ? 0 : rows[0][0].number;
  }

  // Takes as much as there is, and tells whether that is all of it.
  bool FillReserve() const {
    const int file = open((path_ + "-reserve").c_str(), O_CREAT | O_WRONLY | O_CLOEXEC, 0600);
    if (file < 0) return false;
    off_t size = lseek(file, 0, SEEK_END);
    int error = 0;
    for (; size < kReserve && error == 0; size += kReserveStep) {
      error = posix_fallocate(file, size, kReserveStep);
    }
    close(file);
    return error != ENOSPC && error != EDQUOT;
  }

  absl::Status Error() {
    const int code = sqlite3_errcode(handle_);
    if (code == SQLITE_FULL || code == SQLITE_IOERR) was_full_ = is_full_ = true;
    return absl::UnavailableError(sqlite3_errmsg(handle_));
  }

  const std::string path_;
  std::atomic<bool>& was_full_;
  bool is_full_ = false;
  sqlite3* handle_ = nullptr;
};

class SqliteDatabase : public Database {
 public:
  explicit SqliteDatabase(std::string path) : path_(std::move(path)) {}
  ~SqliteDatabase() override {
    if (lock_file_ >= 0) close(lock_file_);
  }

  Dialect dialect() const override {
    return {.begin_read = "BEGIN",
            .begin_write = "BEGIN IMMEDIATE",
            .has_schema = "SELECT count(*) FROM sqlite_master WHERE name = 'arctour_migrations'",
            .lock_schema = "SELECT 1",
            .now = "(CAST((julianday('now') - 2440587.5) * 86400000 AS INTEGER) * 1000)",
            .greatest = "max",
            .blob = "BLOB",
            .skip_locked = "",
            .listed = "SELECT value FROM json_each($3)"};
  }

  absl::StatusOr<std::unique_ptr<Connection>> Connect() override {
    std::unique_lock lock(mutex_);
    std::error_code error;
    const std::filesystem::path folder = std::filesystem::path(path_).parent_path();
    if (!folder.empty()) std::filesystem::create_directories(folder, error);
    if (error) return absl::UnavailableError(absl::StrCat(folder.native(), ": ", error.message()));
    // Made here so that only its owner can read it.
    const int file = open(path_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0600);
    if (file < 0 && errno != EEXIST) return SystemError(path_);
    if (file >= 0) close(file);
    lock.unlock();
    auto connection = std::make_unique<SqliteConnection>(path_, was_full_);
    if (const absl::Status status = connection->Open(); !status.ok()) {
      return absl::UnavailableError(absl::StrCat(path_, ": ", status.message()));
    }
    return connection;
  }

  // Every user holds a shared lock, which the system drops when the process dies.
  absl::Status Join(const std::function<void()>& if_alone) override {
    const std::lock_guard lock(mutex_);
    if (lock_file_ >= 0) return absl::OkStatus();
    const std::string name = path_ + "-lock";
    lock_file_ = open(name.c_str(), O_CREAT | O_RDWR | O_CLOEXEC, 0600);
    if (lock_file_ < 0) return SystemError(name);
    if (flock(lock_file_, LOCK_EX | LOCK_NB) == 0) if_alone();
    return flock(lock_file_, LOCK_SH) == 0 ? absl::OkStatus() : SystemError(name);
  }

  bool FreeReserve() override {
    if (!was_full_.exchange(false)) return false;
    std::error_code absent;
    std::filesystem::resize_file(path_ + "-reserve", 0, absent);
    return true;
  }

 private:
  static absl::Status SystemError(const std::string& name) {
    return absl::UnavailableError(absl::StrCat(name, ": ", std::generic_category().message(errno)));
  }

  const std::string path_;
  std::mutex mutex_;  // Closing any descriptor of a file drops all of SQLite's locks on it.
  int lock_file_ = -1;
  std::atomic<bool> was_full_ = false;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Database>> Sqlite(const std::string& path) {
  if (path.empty() || path == ":memory:" || path.starts_with("file:")) {
    return absl::InvalidArgumentError("--store: sqlite: must be followed by the path of a file");
  }
  return std::make_unique<SqliteDatabase>(path);
}

}  // namespace arctour::sql
