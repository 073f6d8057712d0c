#include "core/formats/table/header.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "core/formats/text/words.h"

namespace arctour::formats {
namespace {

constexpr std::size_t kMostListed = 20;

}  // namespace

Column FindColumn(const SampleRow& header, Names names) {
  Column best;
  auto best_name = names.end();
  for (std::size_t column = 0; column < std::min(header.cells.size(), kWidestHeader); ++column) {
    const std::string folded = Fold(header[column]);
    const auto name = std::find(names.begin(), best_name, folded);
    if (name == best_name || folded.empty()) continue;
    best = column;
    best_name = name;
  }
  return best;
}

Column LookUpColumn(const SampleRow* header, std::size_t width, const std::string& name) {
  if (header) {
    const auto exact = std::ranges::find(header->cells, name);
    if (exact != header->cells.end()) return exact - header->cells.begin();
    if (const Column column = FindColumn(*header, {Fold(name)})) return column;
  }
  if (std::uint64_t number; ParseWhole(name, number) && number - 1 < width) return number - 1;
  return std::nullopt;
}

std::vector<std::string> WordsOf(std::string_view name) {
  std::vector<std::string> words(1);
  for (std::size_t i = 0; i < name.size(); ++i) {
    const bool letter = absl::ascii_isalpha(name[i]);
    const bool hump = i > 0 && absl::ascii_isupper(name[i]) && absl::ascii_islower(name[i - 1]);
    if ((!letter || hump) && !words.back().empty()) words.emplace_back();
    if (letter) words.back() += absl::ascii_tolower(name[i]);
  }
  return words;
}

bool HasWord(std::string_view name, Names words) {
  const std::vector<std::string> own = WordsOf(name);
  return std::ranges::find_first_of(own, words) != own.end();
}

bool CountsRows(Rows rows, std::size_t column) {
  if (rows.size() < 2) return false;
  const double first = ParseReal(rows[0][column]) == 0 ? 0 : 1;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (ParseReal(rows[i][column]) != first + static_cast<double>(i)) return false;
  }
  return true;
}

std::string CallColumn(const SampleRow* header, std::size_t column) {
  return header && !(*header)[column].empty() ? Quote((*header)[column])
                                              : Concat("column ", column + 1);
}

std::string ListColumns(const SampleRow& header) {
  std::string text = "The columns are ";
  for (std::size_t column = 0; column < std::min(header.filled(), kMostListed); ++column) {
    text += (column > 0 ? ", " : "") + CallColumn(&header, column);
  }
  return header.filled() > kMostListed ? text + " and more" : text;
}

std::string ListColumnsIf(const SampleRow& header, absl::FunctionRef<bool(std::size_t)> wanted) {
  std::string listed;
  for (std::size_t column = 0, count = 0; column < header.cells.size() && count < kMostListed;
       ++column) {
    if (wanted(column)) listed += (count++ > 0 ? ", " : "") + CallColumn(&header, column);
  }
  return listed;
}

bool SuggestsRule(std::string_view name) {
  return HasWord(name, {"closed", "blocked", "forbidden", "earliest", "latest", "window", "due",
                        "deadline", "after", "before", "skip", "optional", "demand"}) ||
         FindColumn({0, {std::string(name)}}, {"service", "servicetime", "enabled", "active"});
}

void NoteUnheededColumns(const SampleRow& header, Table& table) {
  const std::string listed =
      ListColumnsIf(header, [&](std::size_t column) { return SuggestsRule(header[column]); });
  if (!listed.empty()) table.Note("the route takes no account of " + listed);
}

}  // namespace arctour::formats
