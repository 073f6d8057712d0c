#include "core/formats/table/other_columns.h"

#include <algorithm>

#include "core/formats/problem/spellings.h"

namespace arctour::formats {

OtherColumns::OtherColumns(const SampleRow& header, std::initializer_list<Column> used,
                           const ReadLimits& limits)
    : max_bytes_(limits.max_bytes) {
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    if (header[column].empty() || std::ranges::count(used, Column(column)) > 0) continue;
    sources_.push_back(column);
    attributes_.columns.push_back({header.cells[column], {}});
  }
}

void OtherColumns::Add(Node node, const Table& table) {
  if (sources_.empty()) return;
  const auto [row, fresh] = rows_.try_emplace(node, rows_.size());
  if (fresh) attributes_.nodes.push_back(node);
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    const std::string_view cell = table[sources_[i]];
    std::vector<std::string>& values = attributes_.columns[i].values;
    if (fresh) {
      values.emplace_back(cell);
    } else if (std::string& value = values[row->second];
               !cell.empty() && LooseSpelling(value) != LooseSpelling(cell)) {
      value.append(value.empty() ? "" : "; ").append(cell);
    }
    bytes_ += sizeof(std::string) + cell.size();
  }
  CheckLimit(table.line(), bytes_, max_bytes_, "bytes or more of cells");
}

}  // namespace arctour::formats
