#include "core/formats/table/table.h"

#include "core/formats/table/margins.h"

namespace arctour::formats {

std::size_t SampleRow::filled() const {
  std::size_t count = cells.size();
  while (count > 0 && cells[count - 1].empty()) --count;
  return count;
}

void Table::CheckWidth(std::size_t width) const {
  if (size() < width && RanIntoTheEnd()) {
    Fail(line_, "the file is cut short: its last row has ", size(), " of ", width, " cells");
  }
  for (std::size_t column = width; column < size(); ++column) {
    if (cells_[column].empty()) continue;
    Fail(line_, "the row has ", size(), " cells, but the table has ", width, " columns",
         sample_.separator == ',' ? ". A name or a number with a comma in it needs quotes" : "");
  }
}

void Table::SetSample(Sample sample) {
  sample_ = std::move(sample);
  const std::optional<std::size_t> units = FindUnitsRow(sample_.rows);
  if (!units) return;
  units_ = sample_.rows[*units];
  sample_.rows.erase(sample_.rows.begin() + *units);
  Note(Concat(Where(units_->line), " is skipped as a row of units"));
}

}  // namespace arctour::formats
