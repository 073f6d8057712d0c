// Which columns of a table hold rules, and which only look as if they did.

#pragma once

#include <array>
#include <string_view>

#include "core/formats/table/table.h"

namespace arctour::formats {

enum RuleKind { kEarliest, kLatest, kService, kAfter, kSkipCost };

// What each kind's column is called.
inline constexpr std::array<std::string_view, 5> kRuleNames = {"earliest", "latest", "service",
                                                               "after", "skip_cost"};

using RuleColumns = std::array<Column, kRuleNames.size()>;  // By kind.

// The kind that a name stands for. A time's name may go on with "time" or a unit: "Service (min)".
std::optional<RuleKind> RuleKindOf(std::string_view name);

// `header` is a row of the table's sample. Fails if two columns are of one kind. A column
// "service" that holds only words, such as "express", is no rule.
RuleColumns FindRuleColumns(const Table& table, const SampleRow& header);

// Notes the columns that are not `used`, although their names or their clock times suggest a rule.
// With `all`, it notes every one.
void NoteUnusedRules(Table& table, const SampleRow& header, std::vector<Column> used, bool all);

}  // namespace arctour::formats
