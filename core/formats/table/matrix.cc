#include "core/formats/table/matrix.h"

#include <set>
#include <utility>

#include "core/formats/problem/matrix_sink.h"
#include "core/formats/problem/node_names.h"
#include "core/formats/table/header.h"
#include "core/formats/table/margins.h"
#include "core/formats/table/numbers.h"

namespace arctour::formats {
namespace {

class MatrixReader {
 public:
  MatrixReader(Table& table, const MatrixLayout& layout, const ReadOptions& options)
      : layout_(layout),
        guessed_(options.format != Format::kMatrix),
        table_(table),
        cells_(options, file_),
        costs_(table.sample().decimal_mark, table.sample().separator) {
    if (!layout.has_header && layout.first_line > table.sample().rows[0].line)
      table.Note(
          Concat("the text above ", table.Where(layout.first_line), " is skipped as a title"));
  }

  ProblemFile Read() && {
    table_.Seek(layout_.first_line);
    if (!table_.Next()) Fail(0, "the matrix has no rows");
    if (layout_.has_header) {
      ReadHeader();
      if (!table_.Next()) Fail(table_.line(), "there are no rows below this header");
    } else if (!layout_.is_triangle) {
      columns_.resize(table_.size() - layout_.has_row_labels);
    }
    Problem header;
    header.node_count = columns_.size();
    header.labels = file_.problem.labels;
    const NodeNames names(header);
    do {
      if (!SkipTotalsRow(names)) ReadRow(FindRow(names));
    } while (table_.Next());
    DropSpareColumns();
    if (row_count_ > 3 && diagonal_is_even_ && !last_is_even_)
      table_.Note(
          "the last row is read as a node, though its diagonal cell differs. If it holds totals, "
          "call it \"Total\"");
    if (guessed_ && !layout_.has_header && !diagonal_is_even_)
      table_.Note("this is read as a matrix, as it is square, though its diagonal is not empty");
    if (layout_.by_position) ChooseLabels(header.labels);
    if (guessed_ && columns_.size() == 3 && !layout_.has_header && !layout_.has_row_labels &&
        !layout_.is_triangle)
      table_.Note("this is read as a matrix. If it is three arcs, give --format arcs");
    costs_.Settle(file_.problem.costs);
    if (costs_.saw_duration()) {
      table_.Note(kDurationNote);
      file_.seconds_per_unit = 1;
    }
    cells_.Finish(columns_.size(), layout_.first_line);
    cells_.JudgeGaps();
    return std::move(file_);
  }

 private:
  struct MatrixColumn {
    bool has_row = false;
    bool has_number = false;
    std::optional<ReadError> fault;  // Its first cell of text. A column of remarks may have those.
  };

  // Counting from the side where the labels are.
  std::size_t Position(std::size_t i) const { return layout_.mirrored ? table_.size() - 1 - i : i; }
  std::string_view Cell(std::size_t i) const { return table_[Position(i)]; }

  void ReadHeader() {
    std::vector<std::string>& labels = file_.problem.labels;
    for (std::size_t i = layout_.header_has_corner; i < table_.size(); ++i)
      labels.emplace_back(Cell(i));
    while (!labels.empty() && labels.back().empty()) labels.pop_back();
    std::set<std::string_view> seen;
    for (const std::string& label : labels) {
      if (label.empty()) Fail(table_.line(), "a column of the matrix has no label");
      if (!seen.insert(label).second) Fail(table_.line(), "two columns are called ", Quote(label));
    }
    if (labels.empty()) Fail(table_.line(), "the matrix has no columns");
    columns_.resize(labels.size());
  }

  // A node may be called Total too. Its row then has a column, a diagonal cell like the others',
  // and no sum at its start.
  bool SkipTotalsRow(const NodeNames& names) {
    if (!layout_.has_row_labels || row_count_ < 2 || !IsTotalLabel(Cell(0))) return false;
    const std::optional<Node> column = layout_.has_header ? names.Find(Cell(0)) : std::nullopt;
    if (column) {
      const Problem& problem = file_.problem;
      double sum = 0;
      for (std::size_t arc = 0; arc < problem.costs.size(); ++arc)
        sum += problem.heads[arc] == 0 ? problem.costs[arc] : 0;
      const std::optional<CsvNumber> first = ParseCsvNumber(Cell(1));
      const bool is_sum = first && sum > 0 && IsSum(first->value, sum);
      if (Cell(1 + *column) == first_diagonal_ && !(is_sum && IsVoid(first_diagonal_)))
        return false;
    } else if (!layout_.has_header && row_count_ < columns_.size() &&
               Cell(1 + row_count_) == first_diagonal_) {
      return false;
    }
    table_.Note(Concat(table_.Where(table_.line()), " is skipped as a row of totals"));
    return true;
  }

  std::optional<Node> FindColumnOf(std::string_view label, const NodeNames& names) const {
    if (const std::optional<Node> found = names.Find(label)) return found;
    const Node in_turn = row_count_ - 1;
    if (LabelKey(label) == LabelKey(names.problem().labels[in_turn])) return in_turn;
    return std::nullopt;
  }

  Node FindRow(const NodeNames& names) {
    std::vector<std::string>& labels = file_.problem.labels;
    if (layout_.is_triangle) columns_.emplace_back();
    if (row_count_ == columns_.size()) {
      Fail(table_.line(), "the matrix has more rows than its ", columns_.size(), " columns");
    }
    Node node = row_count_++;
    if (layout_.has_row_labels) {
      const std::string_view label = Cell(0);
      const std::optional<Node> found =
          layout_.has_header && !layout_.by_position ? FindColumnOf(label, names) : node;
      if (label.empty()) Fail(table_.line(), "this row of the matrix has no label");
      if (!found) Fail(table_.line(), "no column is called ", Quote(label), ", as this row is");
      node = *found;
      if (!row_labels_.emplace(label).second || columns_[node].has_row)
        Fail(table_.line(), "two rows are called ", Quote(label));
      labels.resize(columns_.size());
      labels[node] = label;
    }
    columns_[node].has_row = true;
    return node;
  }

  // Rows may end at the diagonal or just before it, if all do.
  void CheckLength(Node row) {
    const std::size_t first = layout_.has_row_labels, width = first + columns_.size();
    if (row_count_ == 1) {
      const std::size_t cells = table_.size() - first;
      const bool is_short = layout_.is_triangle || (cells < columns_.size() && !layout_.mirrored);
      if (is_short && (cells <= 1 || (cells == 2 && Cell(first + 1).empty()))) stair_ = cells;
    }
    if (stair_) {
      if (row + 1 == row_count_ && table_.size() == first + row + *stair_)
        return table_.CheckWidth(std::min(width, table_.size()));
      Fail(table_.line(), "the row has ", table_.size(),
           " cells, but the rows above end at the diagonal");
    }
    table_.CheckWidth(width);
    if (table_.size() < width || (layout_.mirrored && table_.size() > width))
      Fail(table_.line(), "the row has ", table_.size(), " cells, but the table has ", width,
           " columns");
  }

  void ReadRow(Node row) {
    CheckLength(row);
    const std::size_t first = layout_.has_row_labels;
    if (row_count_ == 1) first_diagonal_ = Cell(first + row);
    diagonal_is_even_ =
        std::exchange(last_is_even_, Cell(first + row) == first_diagonal_) && diagonal_is_even_;
    for (Node column = 0; column < columns_.size(); ++column) {
      const std::string_view cell = Cell(first + column);
      if (column == row || IsVoid(cell)) continue;
      const std::optional<CsvNumber> cost = costs_.ReadCost(cell, table_.line());
      if (cost) {
        columns_[column].has_number = true;
        if (cells_.Add(row, column, cost->value, table_.line()))
          costs_.Stored(*cost, file_.problem.costs.size() - 1);
      } else if (!columns_[column].fault) {
        columns_[column].fault = {
            table_.line(), Concat("cost ", Quote(cell), " in column ", Position(first + column) + 1,
                                  " is not a number")};
      }
    }
  }

  // Columns at the right that have no row are spare if they hold totals or no number: remarks, or
  // under no label nothing at all. Any other column without a row means that rows were lost.
  void DropSpareColumns() {
    std::vector<std::string>& labels = file_.problem.labels;
    for (; !columns_.back().has_row; columns_.pop_back()) {
      const MatrixColumn& last = columns_.back();
      if (layout_.has_header && IsTotalLabel(labels[columns_.size() - 1])) {
        table_.Note(
            Concat(Quote(labels[columns_.size() - 1]), " is skipped as a column of totals"));
      } else if (last.has_number || (!last.fault && layout_.has_header)) {
        break;
      }
    }
    for (const MatrixColumn& column : columns_) {
      if (column.fault) Fail(column.fault->line, column.fault->cause);
    }
    for (Node node = 0; node < columns_.size(); ++node) {
      if (columns_[node].has_row) continue;
      Fail(table_.line(), "the matrix ends after ", row_count_, " of its ", columns_.size(),
           " rows", layout_.has_header ? ", with none for " + Quote(labels[node]) : "");
    }
    if (!labels.empty()) labels.resize(columns_.size());
  }

  // Names count for more than row numbers, unless they are only R's V1, V2….
  void ChooseLabels(const std::vector<std::string>& above) {
    std::vector<std::string>& beside = file_.problem.labels;
    const bool counts = beside.size() > 1 && ((beside[0] == "0" && beside[1] == "1") ||
                                              (beside[0] == "1" && beside[1] == "2"));
    if (counts && above[0].ends_with(beside[0]) && above[1].ends_with(beside[1])) return;
    table_.Note(Concat(
        "the rows and the columns have different labels, and are taken to be in the same order: ",
        Quote(beside[0]), " is ", Quote(above[0])));
    if (counts) beside.assign(above.begin(), above.begin() + std::ssize(beside));
  }

  const MatrixLayout layout_;
  const bool guessed_;  // Whether nobody said that this is a matrix.
  Table& table_;
  ProblemFile file_;
  MatrixSink cells_;
  DecimalJudge costs_;
  std::vector<MatrixColumn> columns_;
  std::set<std::string> row_labels_;
  Node row_count_ = 0;
  // Whether the diagonal is all one value above the last row, and in that row too.
  bool diagonal_is_even_ = true, last_is_even_ = true;
  // Of the first row.
  std::optional<std::size_t> stair_;  // If it is short, how many cells it has beside its label.
  std::string first_diagonal_;
};

}  // namespace

ProblemFile ReadMatrix(Table& table, const MatrixLayout& layout, const ReadOptions& options) {
  return MatrixReader(table, layout, options).Read();
}

}  // namespace arctour::formats
