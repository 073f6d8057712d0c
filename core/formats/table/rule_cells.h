// Gathers the rules in a table of rules, stops or places.
//
// What a cell means may depend on a later one: 5 is in the unit of the costs, but a clock time
// makes every time seconds. So the cells are kept as written, and judged together at the end.

#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/formats/input.h"
#include "core/formats/table/numbers.h"
#include "core/formats/table/rule_columns.h"
#include "core/formats/table/times.h"

namespace arctour::formats {

class RuleCells {
 public:
  // `header` is a row of the table's sample, or else names no rule.
  RuleCells(Table& table, const SampleRow& header, const ReadLimits& limits);

  const RuleColumns& columns() const { return columns_; }

  // Takes the table's row, which is about `node`.
  void Add(Node node);

  // Adds the rules to those that `file` has. Its nodes must have their names, and its stops be set.
  void Finish(ProblemFile& file) &&;

 private:
  struct Cell {
    Node node;
    RuleKind kind;
    std::uint64_t line;
    std::string text;
    // For a time: the seconds in its value's unit, and in the one that it was written in. Both are
    // 0 for a plain number.
    double unit = 0, written_unit = 0;
    bool is_clock = false;
    std::optional<Date> date{};

    bool is_window() const { return kind == kEarliest || kind == kLatest; }
  };

  double ReadValue(Cell& cell);
  double ReadTime(Cell& cell);
  void SettleDates(const Problem& problem);
  void DoubtCountsOfDays();
  void RefuseMixedTimes(const ProblemFile& file, const Cell* clock);
  void SettleUnits(ProblemFile& file);
  void Merge(Problem& problem);

  Table& table_;
  const ReadLimits& limits_;
  RuleColumns columns_;
  std::array<double, kRuleNames.size()> column_units_{};  // As the header gives them, or 0.
  DecimalJudge judge_;
  std::vector<Cell> cells_;
  std::vector<double> values_;  // One for each cell.
  std::optional<std::string> zone_;
};

// Notes what the problem's time windows make of its costs, where that may not be what was meant.
void NoteTimeAssumptions(ProblemFile& file);

}  // namespace arctour::formats
