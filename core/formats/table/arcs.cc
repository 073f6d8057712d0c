#include "core/formats/table/arcs.h"

#include <cmath>
#include <numeric>

#include "absl/container/flat_hash_map.h"
#include "core/formats/problem/arc_sink.h"
#include "core/formats/problem/node_positions.h"
#include "core/formats/problem/spellings.h"
#include "core/formats/table/arc_columns.h"
#include "core/formats/table/arc_doubts.h"
#include "core/formats/table/directions.h"
#include "core/formats/table/header.h"
#include "core/formats/table/margins.h"
#include "core/formats/table/numbers.h"
#include "core/formats/table/times.h"

namespace arctour::formats {
namespace {

class ArcTableReader {
 public:
  ArcTableReader(Table& table, const ReadOptions& options)
      : options_(options),
        table_(table),
        columns_(FindArcColumns(table, options)),
        arcs_(options, file_),
        costs_(table.sample().decimal_mark, table.sample().separator),
        durations_(table.sample().decimal_mark, table.sample().separator),
        ends_(table.sample().decimal_mark, table.sample().separator) {
    if (columns_.header && !options.directed && !options.undirected)
      directions_ = Directions::Find(*columns_.header);
  }

  ProblemFile Read(std::span<const std::string> nodes) && {
    for (const std::string& label : nodes) nodes_.try_emplace(label, nodes_.size());
    reads_places_ = !columns_.ends.empty() && nodes.empty();
    table_.Seek(columns_.first_line);
    if (columns_.header) table_.Next();
    while (table_.Next()) ReadRow();
    Problem& problem = file_.problem;
    arcs_.SetNodeCount(nodes_.size(), table_.line());
    problem.labels.resize(nodes_.size());
    for (const auto& [label, node] : nodes_) problem.labels[node] = label;
    costs_.Settle(problem.costs);
    durations_.Settle(problem.durations);
    if (costs_.saw_duration() || durations_.saw_duration()) table_.Note(kDurationNote);
    file_.seconds_per_unit = TimeUnit();
    file_.unused_time_column = columns_.unused_time;
    if (reads_places_) MakeCoordinates();
    if (nodes.empty()) MergeSpellings(file_);
    if (columns_.guessed_ends && columns_.cost && options_.format != Format::kArcList &&
        !options_.undirected && IsNumber(problem.labels.back()) && LeadsNowhere(problem))
      FailAsUnnamedPlaces(columns_.first_line);
    if (directions_ && !HasCostsBothWays()) directions_->Apply(options_, file_, table_);
    NoteDoubts(options_,
               directions_ || HasCostsBothWays() || options_.directed || options_.undirected,
               file_);
    return std::move(file_);
  }

 private:
  bool HasCostsBothWays() const { return columns_.reverse_cost || columns_.forward_gate; }

  // In seconds, or 0 if the table does not tell.
  double TimeUnit() const {
    if ((columns_.duration ? durations_ : costs_).saw_duration()) return 1;
    const Column column = columns_.duration ? columns_.duration : columns_.cost;
    if (!column || !columns_.header) return 0;
    return UnitOfName(Concat((*columns_.header)[*column], " ", table_.UnitOf(*column)));
  }

  void ReadRow() {
    const std::string_view tail = table_[columns_.from], head = table_[columns_.to];
    if ((tail.empty() || head.empty() || head == "-") && (SkipAsTotals(table_) || SkipAsSum()))
      return;
    table_.CheckWidth(columns_.width);
    const Node from = ToNode(columns_.from, "start", 0), to = ToNode(columns_.to, "end", 2);
    const CsvNumber cost = columns_.cost ? ToCost(*columns_.cost) : CsvNumber{1};
    if (!HasCostsBothWays()) {
      if (Add(from, to, cost, columns_.duration) && directions_) directions_->Add(table_);
      return;
    }
    const bool forth = columns_.reverse_cost ? cost.value >= 0 : IsOpenWay(*columns_.forward_gate);
    const bool back =
        IsOpenWay(columns_.reverse_cost ? *columns_.reverse_cost : *columns_.backward_gate);
    if (forth) Add(from, to, cost, columns_.duration);
    if (back) {
      Add(to, from, columns_.reverse_cost ? ToCost(*columns_.reverse_cost) : cost,
          columns_.reverse_duration ? columns_.reverse_duration : columns_.duration);
    }
    if (forth && back && directions_ && directions_->SaysOneWay(table_)) {
      table_.Note(
          Concat(table_.Where(table_.line()), " is one-way by ",
                 CallColumn(&*columns_.header, directions_->column()),
                 ", but has a cost each way. The costs decide: a negative one closes its way"));
      directions_.reset();
    }
  }

  // A sum below the costs may have no label.
  bool SkipAsSum() {
    if (!columns_.cost || !table_[columns_.from].empty() || !table_[columns_.to].empty() ||
        saw_sum_)
      return false;
    const std::optional<CsvNumber> cell = ParseCsvNumber(table_[*columns_.cost]);
    const std::vector<double>& costs = file_.problem.costs;
    const double sum = std::accumulate(costs.begin(), costs.end(), 0.0);
    saw_sum_ = cell && costs.size() > 1 && IsSum(cell->value, sum);
    if (saw_sum_)
      table_.Note(Concat(table_.Where(table_.line()), " is skipped as a row of totals"));
    return saw_sum_;
  }

  // `first_end` is where in `columns_.ends` the node's coordinates are.
  Node ToNode(std::size_t column, const char* role, std::size_t first_end) {
    const std::string_view label = table_[column];
    if (label.empty())
      Fail(table_.line(), "the arc has no ", role, ": column ", column + 1, " is empty");
    const auto [entry, fresh] =
        nodes_.try_emplace(absl::string_view(label.data(), label.size()), nodes_.size());
    if (fresh) {
      CheckLimit(table_.line(), nodes_.size(), options_.limits.max_nodes, "nodes or more");
      if (reads_places_) ReadPlace(first_end);
    }
    return entry->second;
  }

  void ReadPlace(std::size_t first_end) {
    for (const std::size_t end : {first_end, first_end + 1}) {
      const CsvNumber number =
          ends_.Read(table_[columns_.ends[end]], table_.line()).value_or(CsvNumber{NAN});
      ends_.Stored(number, places_.size());
      places_.push_back(number.value);
    }
  }

  CsvNumber ToCost(std::size_t column) {
    const std::string_view cell = table_[column];
    const std::optional<CsvNumber> cost = costs_.ReadCost(cell, table_.line());
    if (cell.empty()) Fail(table_.line(), "the cost is missing: column ", column + 1, " is empty");
    if (!cost) Fail(table_.line(), "cost ", Quote(cell), " is not a number");
    return *cost;
  }

  bool IsOpenWay(std::size_t column) {
    if (column >= table_.size()) Fail(table_.line(), "the row ends before column ", column + 1);
    return !IsVoid(table_[column]) && ToCost(column).value >= 0;
  }

  bool Add(Node tail, Node head, const CsvNumber& cost, Column duration) {
    if (!arcs_.Add(tail, head, cost.value, table_.line())) return false;
    costs_.Stored(cost, file_.problem.costs.size() - 1);
    if (duration) AddDuration(table_[*duration]);
    return true;
  }

  void AddDuration(std::string_view cell) {
    const std::optional<CsvNumber> duration = durations_.ReadCost(cell, table_.line());
    if (cell.empty()) Fail(table_.line(), "the duration is missing");
    if (!duration || duration->value < 0 || std::isinf(duration->value))
      Fail(table_.line(), "duration ", Quote(cell), " is not a number of 0 or more");
    durations_.Stored(*duration, file_.problem.durations.size());
    file_.problem.durations.push_back(duration->value);
  }

  // Nobody asked for these columns, so a fault in them costs only the map.
  void MakeCoordinates() {
    try {
      ends_.Settle(places_);
      Coordinates at;
      for (std::size_t i = 0; i < places_.size(); ++i) {
        if (!std::isfinite(places_[i]))
          Fail(0, Quote(file_.problem.labels[i / 2]), " has no numbers there");
        (i % 2 == 0 ? at.x : at.y).push_back(places_[i]);
      }
      at.geographic = LooksLikeDegrees(at);
      file_.problem.coordinates = std::move(at);
    } catch (const ReadError& error) {
      file_.notes.push_back("x1, y1, x2 and y2 are not used: " + error.cause);
    }
  }

  const ReadOptions& options_;
  Table& table_;
  ProblemFile file_;
  const ArcColumns columns_;
  std::optional<Directions> directions_;
  bool reads_places_ = false, saw_sum_ = false;
  ArcSink arcs_;
  DecimalJudge costs_, durations_, ends_;
  absl::flat_hash_map<std::string, Node> nodes_;
  std::vector<double> places_;  // Each node's x and y.
};

}  // namespace

ProblemFile ReadArcs(Table& table, const ReadOptions& options, std::span<const std::string> nodes) {
  return ArcTableReader(table, options).Read(nodes);
}

}  // namespace arctour::formats
