// Finding columns by their names.

#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/formats/table/table.h"

namespace arctour::formats {

using Names = std::initializer_list<std::string_view>;

inline constexpr std::size_t kWidestHeader = 1000;  // Columns past this are a matrix's.

// The column whose folded name is the earliest of `names`.
Column FindColumn(const SampleRow& header, Names names);

// A column that the user names: by name if the header has it, else by a number from 1 to `width`.
Column LookUpColumn(const SampleRow* header, std::size_t width, const std::string& name);

// In lower case: "travelTime (s)" has "travel", "time" and "s". There is at least one.
std::vector<std::string> WordsOf(std::string_view name);
bool HasWord(std::string_view name, Names words);

// Whether the column holds 0, 1, 2… or 1, 2, 3…, in two rows or more.
bool CountsRows(Rows rows, std::size_t column);

// For messages: its name in quotes, or else "column 3".
std::string CallColumn(const SampleRow* header, std::size_t column);
// "The columns are …".
std::string ListColumns(const SampleRow& header);
// The first few of the columns that are `wanted`, with commas between.
std::string ListColumnsIf(const SampleRow& header, absl::FunctionRef<bool(std::size_t)> wanted);

// Whether a column's name suggests something that a route should obey, as "closed" does.
bool SuggestsRule(std::string_view name);
// Notes all such columns, for a table from which no rules are taken.
void NoteUnheededColumns(const SampleRow& header, Table& table);

}  // namespace arctour::formats
