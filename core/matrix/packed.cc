#include "core/matrix/packed.h"

#include <algorithm>
#include <cstdlib>

#include "core/graph/lanes.h"

namespace arctour {
namespace {

constexpr Cost kDearest = Packed::kFar / 4 - 1;
// So many columns are made together, from one cache line of each row.
constexpr Node kColumnsAtOnce = 16;

std::size_t WidthOf(Node size) { return (size + kLanes - 1) / kLanes * kLanes; }

}  // namespace

Packed::Packed(Node size) : size_(size), width_(WidthOf(size)) {}

std::optional<Packed> Packed::Of(const Matrix& matrix, std::span<const Site> sites,
                                 StopCheck stop) {
  Packed packed(sites.size());
  const std::optional<Cost> most = packed.Load(matrix, sites, stop);
  if (!most) return std::nullopt;
  while (*most >> packed.shift_ > kDearest) ++packed.shift_;
  if (!packed.exact() && !packed.Load(matrix, sites, stop)) return std::nullopt;
  return packed;
}

std::vector<std::int32_t> Packed::RowOf(const Matrix& matrix, Node tail) {
  std::vector<std::int32_t> row(WidthOf(matrix.size()), kFar);
  for (Node head = 0; head < matrix.size(); ++head) {
    if (const Cost cost = matrix(tail, head); cost <= kDearest) {
      row[head] = static_cast<std::int32_t>(cost);
    }
  }
  return row;
}

std::optional<Cost> Packed::Load(const Matrix& matrix, std::span<const Site> sites,
                                 StopCheck stop) {
  Cost most = 0;
  const auto pack = [&most, shift = shift_](Cost cost) {
    most = std::max(most, std::abs(cost));
    return static_cast<std::int32_t>(-(-cost >> shift));
  };
  rows_.clear();
  rows_.reserve(size_ * width_);
  for (Node a = 0; a < size_; ++a) {
    if (stop()) return std::nullopt;
    rows_.resize(rows_.size() + width_, kFar);
    std::int32_t* const row = &rows_[a * width_];
    const Node tail = sites[a].node;
    for (std::size_t b = 0; b < sites.size(); ++b) {
      if (const Cost cost = matrix(tail, sites[b].node); cost != Matrix::kMissing)
        row[b] = pack(cost);
    }
    row[a] = pack(sites[a].stay);
  }
  return most;
}

std::vector<std::int32_t> Packed::GatherColumn(Node head) const {
  if (has_columns()) return {Column(head).begin(), Column(head).end()};
  std::vector<std::int32_t> column(width_, kFar);
  for (Node tail = 0; tail < size_; ++tail) column[tail] = Row(tail)[head];
  return column;
}

bool Packed::AddColumns(StopCheck stop) {
  if (has_columns()) return true;
  columns_.reserve(rows_.size());
  for (Node first = 0; first < size_; first += kColumnsAtOnce) {
    if (stop()) return false;
    const std::size_t end = std::min(first + kColumnsAtOnce, size_);
    columns_.resize(end * width_, kFar);
    for (std::size_t a = 0; a < size_; ++a) {
      for (std::size_t b = first; b < end; ++b) columns_[b * width_ + a] = rows_[a * width_ + b];
    }
  }
  return true;
}

}  // namespace arctour
