#include "core/formats/table/place_names.h"

#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "core/formats/table/header.h"
#include "core/formats/table/numbers.h"
#include "core/formats/table/rule_columns.h"

namespace arctour::formats {
namespace {

using Values = std::vector<std::string>;

// Whether a column's name says that it names the places. The likelier come first.
constexpr bool (*kNameTests[])(std::string_view) = {
    [](std::string_view name) { return Fold(name) == "name"; },
    [](std::string_view name) { return HasWord(name, {"name", "label", "title"}); },
    [](std::string_view name) { return HasWord(name, {"node", "stop", "place", "id", "osmid"}); }};

bool TellsApart(const Values& values) {
  absl::flat_hash_set<std::string_view> seen = {""};
  return std::ranges::all_of(values,
                             [&](const std::string& value) { return seen.insert(value).second; });
}

// "Bakery", "Bakery (2)"; and a number for a place that has no name.
void MakeDistinct(Values& names) {
  absl::flat_hash_map<std::string, std::uint64_t> uses;
  for (const std::string& name : names) uses.emplace(name, 0);
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string name = names[i].empty() ? Concat(i) : names[i];
    if (names[i].empty() ? uses.emplace(name, 1).second : uses[name]++ == 0) {
      names[i] = name;
      continue;
    }
    for (std::uint64_t count = uses[name];
         !uses.emplace(names[i] = Concat(name, " (", count, ")"), 1).second;)
      count = ++uses[name];
  }
}

}  // namespace

Column FindNameColumn(const SampleRow& header) {
  for (const auto is_likely : kNameTests) {
    const auto found = std::ranges::find_if(header.cells, is_likely);
    if (found != header.cells.end()) return found - header.cells.begin();
  }
  return std::nullopt;
}

Values TakeNames(Attributes& attributes, Table& table) {
  std::vector<Attributes::Column>& columns = attributes.columns;
  std::vector<std::size_t> likely;
  for (const auto is_likely : kNameTests) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (is_likely(columns[i].name) && !RuleKindOf(columns[i].name)) likely.push_back(i);
    }
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const auto& [name, values] = columns[i];
    if (!IsVoid(values[0]) && !IsNumber(values[0]) && !RuleKindOf(name) && Fold(name) != "kerb")
      likely.push_back(i);
  }
  if (likely.empty()) return {};
  const auto apart =
      std::ranges::find_if(likely, [&](std::size_t i) { return TellsApart(columns[i].values); });
  if (apart != likely.end()) {
    Values names = std::move(columns[*apart].values);
    columns.erase(columns.begin() + *apart);
    return names;
  }
  Values names = columns[likely[0]].values;
  MakeDistinct(names);
  table.Note(Concat("the names under ", Quote(columns[likely[0]].name),
                    " do not tell all places apart, so some are numbered"));
  return names;
}

}  // namespace arctour::formats
