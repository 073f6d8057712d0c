// A table with a row and a column for each node: the cell is the cost from its row to its column.
// Labels may stand above it, to its left, or both. With none, nodes count from 0.

#pragma once

#include <cstdint>
#include <optional>

#include "core/formats/csv_rows.h"
#include "core/formats/input.h"

namespace arctour::formats {

struct MatrixLayout {
  std::uint64_t first_line = 0;
  bool has_header = false;
  bool has_row_labels = false;
  bool header_has_corner = false;  // Whether a cell stands above the row labels. R writes none.
};

// Nothing if the sample is no matrix. With Format::kMatrix in `options` it always is one.
std::optional<MatrixLayout> FindMatrix(const Sample& sample, const ReadOptions& options);

ProblemFile ReadCsvMatrix(LineReader& lines, const Sample& sample, const MatrixLayout& layout,
                          const ReadOptions& options);

}  // namespace arctour::formats
