#include "core/formats/table/rule_columns.h"

#include <algorithm>

#include "core/formats/table/header.h"
#include "core/formats/table/numbers.h"
#include "core/formats/table/times.h"

namespace arctour::formats {
namespace {

bool AnyCellBelow(const Table& table, const SampleRow& header, std::size_t column,
                  bool (*holds)(std::string_view)) {
  return std::ranges::any_of(table.sample().rows, [&](const SampleRow& row) {
    return row.line > header.line && holds(row[column]);
  });
}

bool HasDigit(std::string_view cell) { return std::ranges::any_of(cell, IsDigit); }
bool IsFilled(std::string_view cell) { return !IsVoid(cell); }

// A time of day, or a range of them.
bool HoldsClockTime(std::string_view cell) {
  return ParseClockTime(cell) || ParseClockTime(cell.substr(0, cell.find('-'))) ||
         ParseClockTime(cell.substr(0, cell.find("–")));
}

bool SuggestsStopRule(std::string_view name) {
  return SuggestsRule(name) ||
         HasWord(name,
                 {"ready",    "open",     "opens",    "opening", "close",       "closes",
                  "closing",  "tw",       "early",    "late",    "until",       "service",
                  "dwell",    "duration", "time",     "hours",   "predecessor", "predecessors",
                  "precedes", "follows",  "pickup",   "dropoff", "penalty",     "prize",
                  "priority", "required", "mandatory"});
}

}  // namespace

std::optional<RuleKind> RuleKindOf(std::string_view name) {
  if (Fold(name) == "skipcost") return kSkipCost;
  if (Fold(name) == "after") return kAfter;
  if (HasDigit(name)) return std::nullopt;  // As a second window's "latest 2" has.
  std::vector<std::string> words = WordsOf(name);
  std::erase(words, "");
  if (UnitOfName(name) > 0) words.pop_back();
  std::string stem;
  for (const std::string& word : words) stem += word;
  for (const RuleKind kind : {kEarliest, kLatest, kService}) {
    const std::string_view more = std::string_view(stem).substr(
        stem.starts_with(kRuleNames[kind]) ? kRuleNames[kind].size() : 0);
    if (more.size() < stem.size() && (more.empty() || more == "time" || more == "hhmm" ||
                                      more == "in" || (kind == kService && more == "duration")))
      return kind;
  }
  return std::nullopt;
}

RuleColumns FindRuleColumns(const Table& table, const SampleRow& header) {
  RuleColumns columns;
  for (std::size_t column = 0; column < std::min(header.cells.size(), kWidestHeader); ++column) {
    const std::optional<RuleKind> kind = RuleKindOf(header[column]);
    if (!kind || (kind == kService && AnyCellBelow(table, header, column, IsFilled) &&
                  !AnyCellBelow(table, header, column, HasDigit)))
      continue;
    if (const Column other = columns[*kind]) {
      Fail(header.line, "both ", CallColumn(&header, *other), " and ", CallColumn(&header, column),
           " give the rule ", Quote(kRuleNames[*kind]), ": keep one",
           kind == kAfter ? ", and name more stops in further rows" : "");
    }
    columns[*kind] = column;
  }
  return columns;
}

void NoteUnusedRules(Table& table, const SampleRow& header, std::vector<Column> used, bool all) {
  const std::string listed = ListColumnsIf(header, [&](std::size_t column) {
    if (std::ranges::count(used, Column(column)) > 0) return false;
    return all ? AnyCellBelow(table, header, column, IsFilled)
               : SuggestsStopRule(header[column]) ||
                     AnyCellBelow(table, header, column, HoldsClockTime);
  });
  if (listed.empty()) return;
  table.Note(Concat("the route takes no account of ", listed,
                    ". The columns for rules are earliest, latest, service, after and skip_cost"));
}

}  // namespace arctour::formats
