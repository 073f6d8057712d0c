#include "core/formats/table/margins.h"

#include <algorithm>

#include "core/formats/table/numbers.h"
#include "core/formats/table/rule_columns.h"

namespace arctour::formats {
namespace {

bool IsUnit(std::string_view cell) {
  constexpr std::string_view kUnits[] = {
      "m",           "km",      "mi",         "ft",         "meter", "meters",
      "metre",       "metres",  "kilometers", "kilometres", "miles", "s",
      "sec",         "secs",    "seconds",    "min",        "mins",  "minutes",
      "h",           "hr",      "hrs",        "hours",      "kmh",   "mph",
      "eur",         "usd",     "gbp",        "€",          "£",     "kg",
      "deg",         "degrees", "°",          "°n",         "°e",    "degreesnorth",
      "degreeseast", "hhmm"};
  const bool bracketed = (cell.starts_with('(') && cell.ends_with(')')) ||
                         (cell.starts_with('[') && cell.ends_with(']'));
  return bracketed || cell == "$" || cell == "%" || std::ranges::count(kUnits, Fold(cell)) > 0;
}

// What stands in a row of units above a column that has none.
bool IsFiller(std::string_view cell) {
  constexpr std::string_view kWords[] = {"id", "name", "text", "node", "unit", "units", "yesno"};
  return IsVoid(cell) || std::ranges::count(kWords, Fold(cell)) > 0;
}

}  // namespace

std::size_t SkipTitle(const Sample& sample) {
  const auto in_table = [&](const SampleRow& row) {
    const auto filled =
        std::ranges::count_if(row.cells, [](const auto& cell) { return !cell.empty(); });
    const auto is_value = [](const std::string& cell) { return IsVoid(cell) || IsNumber(cell); };
    if (row.cells.size() > 1 && std::ranges::all_of(row.cells, is_value)) return true;
    return filled >= 2 && !row[0].starts_with("# ") &&
           (row.cells.size() == sample.width || (filled > 2 && IsNumber(row[2])));
  };
  return std::ranges::find_if(sample.rows, in_table) - sample.rows.begin();
}

std::optional<std::size_t> FindUnitsRow(Rows rows) {
  for (std::size_t i = 1; i + 1 < rows.size() && i <= kLongestTitle; ++i) {
    const SampleRow &row = rows[i], &below = rows[i + 1];
    if (rows[i - 1].filled() < 2) continue;
    const bool below_header = std::ranges::none_of(rows[i - 1].cells, IsNumber);
    bool above_number = false, fits = true;
    for (std::size_t column = 0; fits && column < row.cells.size(); ++column) {
      // A header's names may be units too, but it has nothing above them.
      const bool unit = IsUnit(row[column]) && !rows[i - 1][column].empty();
      fits = unit || IsFiller(row[column]);
      above_number = above_number || (unit && RuleKindOf(rows[i - 1][column])) ||
                     ((unit || (below_header && row[column] == "-")) && IsNumber(below[column]));
    }
    if (fits && above_number) return i;
  }
  return std::nullopt;
}

bool IsTotalLabel(std::string_view text) {
  constexpr std::string_view kWords[] = {
      "total",          "totals", "grandtotal", "subtotal", "sum",   "all", "summe", "gesamt",
      "gesamtergebnis", "totale", "totaal",     "suma",     "somme", "σ",   "Σ"};
  return std::ranges::count(kWords, Fold(text)) > 0;
}

Rows WithoutTotals(Rows rows) {
  const bool has_totals =
      !rows.empty() && StartsWithTotalLabel(rows.back(), rows.back().cells.size());
  return rows.first(rows.size() - has_totals);
}

bool SkipAsTotals(Table& table) {
  if (!StartsWithTotalLabel(table, table.size())) return false;
  table.Note(Concat(table.Where(table.line()), " is skipped as a row of totals"));
  return true;
}

}  // namespace arctour::formats
