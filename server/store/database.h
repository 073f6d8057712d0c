// The little that the store needs of an SQL database, and all that differs between the two kinds.

#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"

namespace arctour::sql {

struct Blob {
  std::string_view bytes;
};

// A statement calls its parameters $1, $2 and so on.
using Parameters = std::vector<std::variant<std::int64_t, std::string_view, Blob>>;

// NULL reads as zero and as empty.
struct Cell {
  std::int64_t number = 0;
  std::string bytes;
};
using Row = std::vector<Cell>;
using Rows = std::vector<Row>;

// For one thread at a time. Closing it rolls back what is not committed.
class Connection {
 public:
  virtual ~Connection() = default;

  virtual absl::StatusOr<Rows> Run(const std::string& statement, const Parameters& parameters) = 0;
  // Whether the other end has gone away since the last statement.
  virtual bool IsStale() const { return false; }
};

// What stands for each {placeholder} in the store's statements.
struct Dialect {
  const char* begin;        // Starts a transaction that will write.
  const char* lock_schema;  // Keeps others from migrating until this transaction ends.
  const char* now;          // Microseconds since 1970 by the database's clock, which all share.
  const char* greatest;
  const char* blob;
  const char* skip_locked;
};

class Database {
 public:
  virtual ~Database() = default;

  virtual Dialect dialect() const = 0;
  virtual absl::StatusOr<std::unique_ptr<Connection>> Connect() = 0;
  // Counts this process among the database's users. If it is surely the only one, `if_alone` runs
  // before any other can join.
  virtual absl::Status Join(const std::function<void()>& /*if_alone*/) { return absl::OkStatus(); }
};

// Neither touches the database. InvalidArgument for a malformed name.
absl::StatusOr<std::unique_ptr<Database>> Sqlite(const std::string& path);
absl::StatusOr<std::unique_ptr<Database>> Postgresql(const std::string& url);

}  // namespace arctour::sql
