#include "core/formats/table/node_list.h"

#include <algorithm>

#include "core/formats/problem/stop_finder.h"
#include "core/formats/table/csv.h"
#include "core/formats/table/header.h"
#include "core/formats/table/margins.h"
#include "core/formats/table/node_column.h"
#include "core/formats/table/numbers.h"
#include "core/formats/table/other_columns.h"
#include "core/formats/table/rule_cells.h"
#include "core/formats/text/csv_text.h"

namespace arctour::formats {
namespace {

class NodeListReader {
 public:
  NodeListReader(Table& table, const NodeNames& names, const ReadOptions& options, ListUse use)
      : table_(table), sample_(table.sample()), names_(names), options_(options), use_(use) {
    if (use.kind == ListUse::kRules) stops_.emplace(names.problem());
  }

  // `lines` are those of the table, of which none has been taken.
  NodeFile ReadText(LineReader& lines) && {
    const std::vector<std::string_view> opening = FirstLines(lines.Peek(1), 1);
    const bool opens_with_node = !opening.empty() && Find(ToUtf8(opening[0]));
    const SampleRow* header = opens_with_node ? nullptr : FindHeader();
    if (header && sample_.separator == ' ' && header->cells.size() != sample_.width)
      header = nullptr;
    if (header && header->cells.size() > 1) {
      ReadColumn(*header);
    } else if (use_.kind == ListUse::kRules) {
      FailWithoutRules(header);
    } else if (header) {
      table_.Seek(header->line + 1);
      ReadLines(lines, ',');
    } else if (!opens_with_node && IsOneRow()) {
      ReadCells();
    } else {
      ReadLines(lines, sample_.separator == ' ' ? ',' : sample_.separator);
    }
    return Finish();
  }

  NodeFile ReadTable() && {
    if (const SampleRow* header = FindHeader()) {
      ReadColumn(*header);
    } else if (use_.kind == ListUse::kRules) {
      FailWithoutRules(nullptr);
    } else {
      ReadCells();
    }
    return Finish();
  }

 private:
  // Our own CSV puts an apostrophe before a label that looks like a formula.
  std::optional<Node> Find(std::string_view name) const {
    const std::optional<Node> node = stops_ ? stops_->Find(name) : names_.Find(name);
    return !node && name.starts_with('\'') && IsFormula(name.substr(1))
               ? names_.Find(name.substr(1))
               : node;
  }

  void Add(std::string_view name, std::uint64_t line) {
    const std::optional<Node> node = Find(name);
    if (!node) Fail(line, names_.Explain(name));
    CheckLimit(line, file_.nodes.size() + 1, options_.limits.max_nodes, "nodes or more");
    file_.nodes.push_back(*node);
  }

  // Only text that names no node can be a title or a header. One in unknown words is the row above
  // the first that names a node, if both have several cells.
  const SampleRow* FindHeader() const {
    const auto is_node = [&](const std::string& cell) { return Find(cell).has_value(); };
    for (const SampleRow& row : sample_.rows) {
      if (IsNodeHeader(row, options_)) return &row;
      if (Find(row[0])) break;
    }
    const auto first = std::ranges::find_if(sample_.rows, [&](const SampleRow& row) {
      return std::ranges::any_of(row.cells, is_node);
    });
    if (first == sample_.rows.begin() || first == sample_.rows.end() || sample_.separator == ' ')
      return nullptr;
    const SampleRow& above = first[-1];
    const bool fits = above.filled() > 1 && above.cells.size() == first->cells.size() &&
                      !above[0].starts_with('#') && std::ranges::none_of(above.cells, IsNumber);
    return fits ? &above : nullptr;
  }

  bool IsOneRow() const {
    return sample_.complete && sample_.rows.size() == 1 && Find(sample_.rows[0][0]);
  }

  [[noreturn]] void FailWithoutRules(const SampleRow* header) const {
    Fail(header ? header->line : 0,
         "found no rules: they need a header with the column node, and any of earliest, latest, "
         "service, after and skip_cost",
         header ? ". " + ListColumns(*header) : "");
  }

  void ReadColumn(const SampleRow& header) {
    const Column column = FindNodeColumn(table_, header, names_, options_);
    if (!column)
      Fail(header.line, "cannot tell which column names the nodes: give --node-column. ",
           ListColumns(header));
    OtherColumns others(header, {column}, options_.limits);
    if (use_.file) rules_.emplace(table_, header, options_.limits);
    if (use_.kind == ListUse::kRules && rules_->columns() == RuleColumns())
      FailWithoutRules(&header);
    // Our own table of a route lists the skipped stops too, with no position.
    const bool is_route = header[0] == "position" && FindColumn(header, {"legcost"});
    table_.Seek(header.line);
    for (table_.Next(); table_.Next();) {
      if (is_route && !rules_ && table_[0].empty() && FindColumn(header, {"skipped"})) continue;
      const bool is_node = !table_[*column].empty() && Find(table_[*column]);
      // A sum of node numbers may be a node's number too, but then the label is in another column.
      if ((!is_node || (*column > 0 && IsTotalLabel(table_[0]) &&
                        IsNumber(sample_.rows[&header - sample_.rows.data() + 1][0]))) &&
          SkipAsTotals(table_))
        continue;
      table_.CheckWidth(header.cells.size());
      Add(table_[*column], table_.line());
      others.Add(file_.nodes.back(), table_);
      if (rules_) rules_->Add(file_.nodes.back());
    }
    file_.attributes = std::move(others).Finish();
    if (rules_) {
      std::vector<Column> used(rules_->columns().begin(), rules_->columns().end());
      used.push_back(column);
      NoteUnusedRules(table_, header, used, use_.kind == ListUse::kRules);
    } else if (!is_route) {
      NoteUnheededColumns(header, table_);
    }
  }

  void ReadCells() {
    const bool one_row = IsOneRow();
    if (sample_.rows.empty()) return;
    for (table_.Seek(sample_.rows[0].line); table_.Next();) {
      for (std::size_t column = 0; column < table_.size(); ++column) {
        if (column > 0 && table_[column].empty()) continue;
        if (column > 0 && !one_row)
          Fail(table_.line(),
               "cannot tell which column names the nodes: call it \"node\" in a header");
        Add(table_[column], table_.line());
      }
    }
  }

  // A line may hold anything, separators too.
  void ReadLines(LineReader& lines, char separator) {
    std::string decoded;
    for (std::string_view line; lines.Next(line);) {
      if (Trim(line).empty()) continue;
      line = DecodeLine(line, lines.number(), decoded);
      if (!Find(line)) line = Trim(line);
      RowSplitter splitter(separator);
      if (!Find(line)) {
        if (line.starts_with('#') || line.starts_with("```")) continue;
        // A spreadsheet may have added quotes, or empty cells.
        if (splitter.Feed(line)) {
          if (splitter.blank()) continue;
          const auto& cells = splitter.cells();
          if (std::ranges::count(cells, "") + 1 == std::ssize(cells) && !cells[0].empty())
            line = cells[0];
        }
      }
      Add(line, lines.number());
    }
  }

  NodeFile Finish() {
    if (file_.nodes.empty()) Fail(0, "the file lists no nodes");
    if (use_.kind == ListUse::kStops) {
      Problem& problem = use_.file->problem;
      problem.stops = {file_.nodes};
      if (!file_.attributes.columns.empty()) problem.attributes = std::move(file_.attributes);
    }
    if (rules_) std::move(*rules_).Finish(*use_.file);
    file_.notes = table_.notes();
    return std::move(file_);
  }

  Table& table_;
  const Sample& sample_;
  const NodeNames& names_;
  const ReadOptions& options_;
  const ListUse use_;
  std::optional<StopFinder> stops_;  // For a table of rules.
  std::optional<RuleCells> rules_;
  NodeFile file_;
};

}  // namespace

NodeFile ReadNodeList(LineReader& lines, const NodeNames& names, const ReadOptions& options,
                      ListUse use) {
  CsvTable table(lines, options, [&](const SampleRow& row) { return IsNodeHeader(row, options); });
  return NodeListReader(table, names, options, use).ReadText(lines);
}

NodeFile ReadNodeTable(Table& table, const NodeNames& names, const ReadOptions& options,
                       ListUse use) {
  return table.Reading([&] { return NodeListReader(table, names, options, use).ReadTable(); });
}

}  // namespace arctour::formats
