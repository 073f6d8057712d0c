// A copy of a matrix in 32 bits, for loops that read eight legs at once.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"
#include "core/matrix/matrix.h"

namespace arctour {

// A place of a matrix.
struct Site {
  Node node;      // It stands for the place.
  Cost stay = 0;  // If the place has several nodes, the cost from one to the next.
};

class Packed {
 public:
  // A row or a column, filled up to whole lanes with missing legs.
  using Line = std::span<const std::int32_t>;
  // A missing leg. No other costs a quarter as much.
  static constexpr std::int32_t kFar = 1 << 29;

  // The legs between the sites, with their stays on the diagonal. Nothing if stopped. O(n²).
  static std::optional<Packed> Of(const Matrix& matrix, std::span<const Site> sites,
                                  StopCheck stop);
  // A single row of a matrix, in which the legs that cost too much are missing.
  static std::vector<std::int32_t> RowOf(const Matrix& matrix, Node tail);

  Node size() const { return size_; }
  // If not, all costs have lost as many of their last bits, and are rounded up.
  bool exact() const { return shift_ == 0; }
  Line Row(Node tail) const { return {&rows_[tail * width_], width_}; }
  // A copy, which takes longer while the columns have not been added.
  std::vector<std::int32_t> GatherColumn(Node head) const;

  // Makes Column() work, in O(n²) the first time. False if stopped.
  bool AddColumns(StopCheck stop);
  Line Column(Node head) const { return {&columns_[head * width_], width_}; }

 private:
  explicit Packed(Node size);
  bool has_columns() const { return columns_.size() == rows_.size(); }
  // Returns the highest cost, or nothing if stopped.
  std::optional<Cost> Load(const Matrix& matrix, std::span<const Site> sites, StopCheck stop);

  Node size_;
  std::size_t width_;
  int shift_ = 0;
  std::vector<std::int32_t> rows_, columns_;
};

}  // namespace arctour
