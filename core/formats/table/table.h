// Rows of text cells, whatever they came from: CSV, a sheet, or the records of JSON or GraphML.
// What a table holds is judged from a sample of its first rows, and then it is read once.

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/formats/text/read_error.h"

namespace arctour::formats {

using Column = std::optional<std::size_t>;

inline constexpr std::size_t kSampleRows = 60;
inline constexpr std::size_t kMostCells = 100'000;  // In a row.

struct SampleRow {
  std::uint64_t line;
  std::vector<std::string> cells;

  // Empty past the end of the row.
  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
  }
  // Without empty cells at the end.
  std::size_t filled() const;
};

using Rows = std::span<const SampleRow>;

struct Sample {
  char separator = 0;     // If the table is text.
  char decimal_mark = 0;  // If it is known.
  std::vector<SampleRow> rows;
  std::size_t width = 0;  // The commonest number of cells, not counting rows of one.
  bool complete = false;  // Whether the table has no more rows.
};

// Rows with nothing in them are skipped, and so is a row of units below a header.
class Table {
 public:
  virtual ~Table() = default;

  const Sample& sample() const { return sample_; }

  // What the row of units says of a column, if the table has one.
  std::string_view UnitOf(std::size_t column) const { return units_ ? (*units_)[column] : ""; }

  // Skips what stands above a row of the sample. Call it once, before Next.
  virtual void Seek(std::uint64_t line) = 0;

  bool Next() { return Advance() && (!units_ || line_ != units_->line || Advance()); }

  std::size_t size() const { return cells_.size(); }
  // Empty past the end of the row.
  std::string_view operator[](std::size_t column) const {
    return column < size() ? cells_[column] : std::string_view();
  }
  // The number by which the user finds the row. It rises from row to row.
  std::uint64_t line() const { return line_; }

  // Fails if the row has text past `width` cells, or is the short end of a file that was cut.
  void CheckWidth(std::size_t width) const;

  // Such as "line 7" or "row 7".
  std::string Where(std::uint64_t line) const { return Concat(unit_, " ", line); }

  // Returns read(), whose failures then name their place in this table's terms.
  template <typename Read>
  auto Reading(Read read) {
    try {
      return read();
    } catch (ReadError& error) {
      error.unit = unit_;
      error.cause += failure_hint_;
      throw;
    }
  }

  // What such a failure should end with.
  void set_failure_hint(std::string hint) { failure_hint_ = std::move(hint); }

  // Tells the user of something that was assumed about the table.
  void Note(std::string note) {
    constexpr std::size_t kMostNotes = 20;  // Rows may each have one.
    if (notes_.size() < kMostNotes) notes_.push_back(std::move(note));
  }
  const std::vector<std::string>& notes() const { return notes_; }

 protected:
  // `unit` is what messages call a row.
  explicit Table(const char* unit) : unit_(unit) {}

  void SetSample(Sample sample);
  // Sets `cells_` and `line_`, or returns false at the end.
  virtual bool Advance() = 0;
  virtual bool RanIntoTheEnd() const { return false; }

  std::span<const std::string_view> cells_;
  std::uint64_t line_ = 0;

 private:
  const char* unit_;
  Sample sample_;
  std::optional<SampleRow> units_;
  std::vector<std::string> notes_;
  std::string failure_hint_;
};

}  // namespace arctour::formats
