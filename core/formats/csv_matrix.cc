#include "core/formats/csv_matrix.h"

#include <algorithm>
#include <set>
#include <span>

#include "core/formats/arc_sink.h"
#include "core/formats/csv_columns.h"
#include "core/formats/csv_numbers.h"
#include "core/formats/node_names.h"

namespace arctour::formats {
namespace {

using Rows = std::span<const SampleRow>;

bool IsValue(std::string_view cell) { return IsVoid(cell) || ParseCsvNumber(cell); }

bool HasOnlyValues(const SampleRow& row, std::size_t first) {
  return first <= row.cells.size() &&
         std::all_of(row.cells.begin() + first, row.cells.end(), IsValue);
}

// Whether no cell of the diagonal could be an arc's cost: each is void or 0, or they are all the
// same, and either negative or the largest of their row, as 9999 is.
bool HasEmptyDiagonal(Rows rows, std::size_t first) {
  const auto value = [](std::string_view cell) {
    return ParseCsvNumber(cell).value_or(CsvNumber{}).value;
  };
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto& cells = rows[i].cells;
    if (first + i >= cells.size() || !IsValue(cells[first + i])) return false;
    const double own = value(cells[first + i]);
    if (own != value(rows[0][first])) return false;
    const auto dearer = [&](const std::string& cell) { return value(cell) > own; };
    if (own > 0 && std::any_of(cells.begin() + first, cells.end(), dearer)) return false;
  }
  return true;
}

// Whether each of `rows` starts with another of the labels in `header`.
bool LabelsMatch(const SampleRow& header, Rows rows, bool corner) {
  std::set<std::string> labels;
  for (std::size_t i = corner; i < header.filled(); ++i) labels.insert(Lower(header[i]));
  const std::size_t count = labels.size();
  const auto matches = std::ranges::count_if(
      rows, [&](const SampleRow& row) { return labels.erase(Lower(row[0])) == 1; });
  // One stray row is for the reader to name.
  return count >= 2 && matches > 0 &&
         static_cast<std::size_t>(matches) + (matches > 2) >= rows.size();
}

// Short arc lists make lookalikes: 1,2,3 above 2,3,1 and 3,1,2 is not a row of labels.
bool CouldBeArc(const SampleRow& header) {
  return ParseCsvNumber(header[0]) ||
         (!header[0].empty() && !IsValue(header[1]) && header.filled() == 3 && IsValue(header[2]));
}

// Whether the first of `rows` labels the columns: it has words alone, or is pandas' 0,1,2 above a
// square.
bool StartsWithHeader(Rows rows, bool complete) {
  if (rows.size() < 2) return false;
  const std::vector<std::string>& cells = rows[0].cells;
  if (!HasOnlyValues(rows[0], 1)) {
    return std::ranges::none_of(cells,
                                [](const auto& cell) { return ParseCsvNumber(cell).has_value(); });
  }
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] != Concat(i)) return false;
  }
  return HasEmptyDiagonal(rows.subspan(1), 0) && (!complete || rows.size() == cells.size() + 1);
}

// With no labels to match, a matrix is known by its diagonal or by being square. Three columns are
// an arc list unless both say otherwise.
bool HasMatrixShape(Rows rows, const MatrixLayout& layout, bool complete) {
  const std::size_t first = layout.has_row_labels;
  std::size_t filled = 0;
  for (const SampleRow& row : rows) filled = std::max(filled, row.filled());
  const std::size_t size = rows[0].cells.size() - first;
  if (rows.size() < 2 || size < 2) return false;
  const bool square = complete && (rows.size() == size || rows.size() + first == filled);
  const bool diagonal = HasEmptyDiagonal(rows.first(std::min(rows.size(), size)), first);
  if (filled <= 3) return square && diagonal;
  const auto numeric = [](const SampleRow& row) { return HasOnlyValues(row, 0); };
  return diagonal || (square && !layout.has_header && std::ranges::all_of(rows, numeric));
}

std::optional<MatrixLayout> FindLabelledMatrix(Rows rows, const ReadOptions& options) {
  constexpr std::size_t kLongestTitle = 12;
  for (std::size_t i = 0; i + 1 < rows.size() && i < kLongestTitle; ++i) {
    const SampleRow& header = rows[i];
    const Rows body = rows.subspan(i + 1);
    const bool corner =
        header.cells.size() + 1 != body[0].cells.size() || Lower(header[0]) != Lower(body[0][0]);
    if (!IsValue(body[0][1]) || !LabelsMatch(header, body, corner)) continue;
    if (options.format != Format::kMatrix && corner && CouldBeArc(header)) continue;
    return MatrixLayout{header.line, true, true, corner};
  }
  return std::nullopt;
}

class MatrixReader {
 public:
  MatrixReader(LineReader& lines, const Sample& sample, const MatrixLayout& layout,
               const ReadOptions& options)
      : layout_(layout),
        rows_(lines, sample.separator, layout.first_line, options.limits),
        arcs_(options, file_),
        costs_(options.decimal_mark, sample.separator) {
    if (!layout.has_header && layout.first_line > sample.rows[0].line) {
      file_.notes.push_back(
          Concat("the text above line ", layout.first_line, " is skipped as a title"));
    }
  }

  ProblemFile Read() && {
    if (!rows_.Next()) Fail(0, "the matrix has no rows");
    if (layout_.has_header) {
      ReadHeader();
      if (!rows_.Next()) Fail(rows_.line(), "there are no rows below this header");
    } else {
      columns_.resize(rows_.size() - layout_.has_row_labels);
    }
    Problem header;
    header.node_count = columns_.size();
    header.labels = file_.problem.labels;
    const NodeNames names(header);
    do {
      ReadRow(FindRow(names));
    } while (rows_.Next());
    DropSpareColumns();
    costs_.Settle(file_.problem.costs);
    return std::move(file_);
  }

 private:
  struct MatrixColumn {
    bool has_row = false;
    bool has_number = false;
    std::optional<ReadError> fault;  // Its first cell of text. A column of remarks may have those.
  };

  void ReadHeader() {
    std::vector<std::string>& labels = file_.problem.labels;
    for (std::size_t i = layout_.header_has_corner; i < rows_.size(); ++i)
      labels.emplace_back(rows_[i]);
    while (!labels.empty() && labels.back().empty()) labels.pop_back();
    std::set<std::string_view> seen;
    for (const std::string& label : labels) {
      if (label.empty()) Fail(rows_.line(), "a column of the matrix has no label");
      if (!seen.insert(label).second) Fail(rows_.line(), "two columns are called ", Quote(label));
    }
    if (labels.empty()) Fail(rows_.line(), "the matrix has no columns");
    columns_.resize(labels.size());
  }

  Node FindRow(const NodeNames& names) {
    std::vector<std::string>& labels = file_.problem.labels;
    if (row_count_ == columns_.size()) {
      Fail(rows_.line(), "the matrix has more rows than its ", columns_.size(), " columns");
    }
    Node node = row_count_++;
    if (layout_.has_row_labels) {
      const std::string_view label = rows_[0];
      const std::optional<Node> found = layout_.has_header ? names.Find(label) : node;
      if (!found || label.empty())
        Fail(rows_.line(), "no column is called ", Quote(label), ", as this row is");
      node = *found;
      if (!row_labels_.emplace(label).second || columns_[node].has_row)
        Fail(rows_.line(), "two rows are called ", Quote(label));
      labels.resize(columns_.size());
      labels[node] = label;
    }
    columns_[node].has_row = true;
    return node;
  }

  void ReadRow(Node row) {
    const std::size_t first = layout_.has_row_labels, width = first + columns_.size();
    rows_.CheckWidth(width);
    if (rows_.size() < width) {
      Fail(rows_.line(), "the row has ", rows_.size(), " cells, but the table has ", width,
           " columns");
    }
    for (Node column = 0; column < columns_.size(); ++column) {
      const std::string_view cell = rows_[first + column];
      if (column == row || IsVoid(cell)) continue;
      const std::optional<CsvNumber> cost = costs_.Read(cell, rows_.line());
      if (cost) {
        columns_[column].has_number = true;
        if (arcs_.AddCell(row, column, cost->value, rows_.line()))
          costs_.Stored(*cost, file_.problem.costs.size() - 1);
      } else if (!columns_[column].fault) {
        columns_[column].fault = {rows_.line(), Concat("cost ", Quote(cell), " in column ",
                                                       first + column + 1, " is not a number")};
      }
    }
  }

  // Columns at the right that have no row are spare if they hold no number: remarks, or under no
  // label nothing at all. Any other column without a row means that rows were lost.
  void DropSpareColumns() {
    while (!columns_.back().has_row && !columns_.back().has_number &&
           (columns_.back().fault || !layout_.has_header))
      columns_.pop_back();
    for (const MatrixColumn& column : columns_) {
      if (column.fault) Fail(column.fault->line, column.fault->cause);
    }
    std::vector<std::string>& labels = file_.problem.labels;
    for (Node node = 0; node < columns_.size(); ++node) {
      if (columns_[node].has_row) continue;
      Fail(rows_.line(), "the matrix ends after ", row_count_, " of its ", columns_.size(), " rows",
           layout_.has_header ? ", with none for " + Quote(labels[node]) : "");
    }
    if (!labels.empty()) labels.resize(columns_.size());
    arcs_.SetNodeCount(columns_.size(), layout_.first_line);
  }

  const MatrixLayout layout_;
  ProblemFile file_;
  CsvRows rows_;
  ArcSink arcs_;
  DecimalJudge costs_;
  std::vector<MatrixColumn> columns_;
  std::set<std::string> row_labels_;
  Node row_count_ = 0;
};

}  // namespace

std::optional<MatrixLayout> FindMatrix(const Sample& sample, const ReadOptions& options) {
  const bool told = options.format == Format::kMatrix;
  if (const auto layout = FindLabelledMatrix(sample.rows, options)) return layout;
  Rows rows = Rows(sample.rows).subspan(SkipTitle(sample));
  if (rows.empty() && told) Fail(0, "found no table of two columns or more");
  const auto heads_arcs = [&](const SampleRow& row) { return IsArcHeader(row, options); };
  if (rows.empty() || (!told && std::ranges::any_of(sample.rows, heads_arcs))) return std::nullopt;

  MatrixLayout layout{rows[0].line};
  const std::size_t width = rows[0].cells.size();
  layout.has_header = StartsWithHeader(rows, sample.complete);
  rows = rows.subspan(layout.has_header);
  layout.has_row_labels =
      std::ranges::none_of(rows, [](const SampleRow& row) { return IsValue(row[0]); });
  layout.header_has_corner =
      layout.has_header && layout.has_row_labels && width == rows[0].cells.size();
  if (told || HasMatrixShape(rows, layout, sample.complete)) return layout;
  return std::nullopt;
}

ProblemFile ReadCsvMatrix(LineReader& lines, const Sample& sample, const MatrixLayout& layout,
                          const ReadOptions& options) {
  return MatrixReader(lines, sample, layout, options).Read();
}

}  // namespace arctour::formats
