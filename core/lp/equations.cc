#include "core/lp/equations.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace arctour {
namespace {

class CutWriter {
 public:
  explicit CutWriter(const Program& program)
      : columns_(program.columns),
        first_(program.FirstColumns()),
        left_(columns_.size()),
        inside_(program.node_count()),
        listed_(program.node_count()) {}

  // Puts the columns' entries, and returns the limit. One unit leaves each tail, so any number may
  // be taken off all its arcs and off the limit. Taking off the most common leaves the fewest
  // entries, and changes no price but the tail's own.
  int Write(const Cut& cut, SparseLines& lines) {
    tails_.clear();
    for (const Border& border : cut.borders) {
      for (const Node node : border.inside()) inside_[node] = 1;
      for (const Node tail : border.tails) {
        if (std::exchange(listed_[tail], 1) == 0) tails_.push_back(tail);
        for (const Arc i : ColumnsOf(tail)) left_[i] += 1 - inside_[columns_[i].head];
      }
      for (const Node node : border.inside()) inside_[node] = 0;
    }
    int limit = cut.exits;
    for (const Node tail : tails_) {
      listed_[tail] = 0;
      std::array<int, 8> counts = {};
      for (const Arc i : ColumnsOf(tail)) ++counts[std::min(left_[i], 7)];
      const int common = static_cast<int>(std::ranges::max_element(counts) - counts.begin());
      limit -= common;
      for (const Arc i : ColumnsOf(tail)) lines.Put(i, std::exchange(left_[i], 0) - common);
    }
    return limit;
  }

 private:
  ArcRange ColumnsOf(Node tail) const { return {first_[tail], first_[tail + 1]}; }

  const std::vector<Column>& columns_;
  std::vector<Arc> first_;
  std::vector<int> left_;  // How many sets of the cut at hand each column leaves.
  std::vector<std::uint8_t> inside_, listed_;
  std::vector<Node> tails_;
};

}  // namespace

SparseLines SparseLines::Transposed(std::size_t line_count) const {
  SparseLines turned;
  std::vector<std::uint32_t>& next = turned.starts_;
  next.resize(line_count + 2);
  for (const Entry& entry : entries_) ++next[entry.index + 2];
  std::partial_sum(next.begin(), next.end(), next.begin());
  turned.entries_.resize(entries_.size());
  for (std::uint32_t line = 0; line < size(); ++line) {
    for (const auto [index, value] : (*this)[line])
      turned.entries_[next[index + 1]++] = {line, value};
  }
  next.pop_back();
  return turned;
}

Equations::Equations(const Program& program)
    : column_count(program.columns.size()), root(2 * program.node_count()) {
  for (const Column& column : program.columns) {
    ends.push_back({column.tail, program.node_count() + column.head});
  }
  CutWriter writer(program);
  for (const Row& row : program.rows) {
    limits.push_back(writer.Write(*row.cut, by_cut));
    by_cut.Put(ends.size(), -1);
    by_cut.EndLine();
    ends.push_back({root, root});
  }
  for (Node vertex = 0; vertex < root; ++vertex) ends.push_back({vertex, root});
  by_variable = by_cut.Transposed(ends.size());
}

}  // namespace arctour
