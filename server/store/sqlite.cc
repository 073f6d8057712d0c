#include <fcntl.h>
#include <sqlite3.h>
#include <sys/file.h>
#include <unistd.h>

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

constexpr int kBusyMilliseconds = 10'000;  // How long to wait for another writer.

// A commit is on the disk when it returns, and readers never wait.
constexpr const char* kSettings[] = {
    "PRAGMA journal_mode = WAL",
    "PRAGMA synchronous = FULL",
    "PRAGMA foreign_keys = ON",
    "PRAGMA journal_size_limit = 16777216",
};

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
  ~SqliteConnection() override { sqlite3_close(handle_); }

  absl::Status Open(const std::string& path) {
    if (sqlite3_open_v2(path.c_str(), &handle_, SQLITE_OPEN_READWRITE, nullptr) != SQLITE_OK) {
      return Error();
    }
    sqlite3_busy_timeout(handle_, kBusyMilliseconds);
    for (const char* setting : kSettings) {
      if (absl::Status status = Run(setting, {}).status(); !status.ok()) return status;
    }
    return absl::OkStatus();
  }

  absl::StatusOr<Rows> Run(const std::string& text, const Parameters& parameters) override {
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
  absl::Status Error() const { return absl::UnavailableError(sqlite3_errmsg(handle_)); }

  sqlite3* handle_ = nullptr;
};

class SqliteDatabase : public Database {
 public:
  explicit SqliteDatabase(std::string path) : path_(std::move(path)) {}
  ~SqliteDatabase() override {
    if (lock_file_ >= 0) close(lock_file_);
  }

  Dialect dialect() const override {
    return {.begin = "BEGIN IMMEDIATE",
            .lock_schema = "SELECT 1",
            .now = "(CAST((julianday('now') - 2440587.5) * 86400000 AS INTEGER) * 1000)",
            .greatest = "max",
            .blob = "BLOB",
            .skip_locked = ""};
  }

  absl::StatusOr<std::unique_ptr<Connection>> Connect() override {
    const std::lock_guard lock(mutex_);
    std::error_code error;
    const std::filesystem::path folder = std::filesystem::path(path_).parent_path();
    if (!folder.empty()) std::filesystem::create_directories(folder, error);
    if (error) return absl::UnavailableError(absl::StrCat(folder.native(), ": ", error.message()));
    // Made here so that only its owner can read it.
    const int file = open(path_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0600);
    if (file < 0 && errno != EEXIST) return SystemError(path_);
    if (file >= 0) close(file);
    auto connection = std::make_unique<SqliteConnection>();
    if (const absl::Status status = connection->Open(path_); !status.ok()) {
      return absl::UnavailableError(absl::StrCat(path_, ": ", status.message()));
    }
    return connection;
  }

  // Every user holds a shared lock, which the system drops when the process dies.
  absl::Status Join(const std::function<void()>& if_alone) override {
    const std::string name = path_ + "-lock";
    if (lock_file_ < 0) lock_file_ = open(name.c_str(), O_CREAT | O_RDWR | O_CLOEXEC, 0600);
    if (lock_file_ < 0) return SystemError(name);
    if (flock(lock_file_, LOCK_EX | LOCK_NB) == 0) if_alone();
    return flock(lock_file_, LOCK_SH) == 0 ? absl::OkStatus() : SystemError(name);
  }

 private:
  static absl::Status SystemError(const std::string& name) {
    return absl::UnavailableError(absl::StrCat(name, ": ", std::generic_category().message(errno)));
  }

  const std::string path_;
  std::mutex mutex_;  // Closing any descriptor of a file drops all of SQLite's locks on it.
  int lock_file_ = -1;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Database>> Sqlite(const std::string& path) {
  if (path.empty() || path == ":memory:" || path.starts_with("file:")) {
    return absl::InvalidArgumentError("--store: sqlite: must be followed by the path of a file");
  }
  return std::make_unique<SqliteDatabase>(path);
}

}  // namespace arctour::sql
