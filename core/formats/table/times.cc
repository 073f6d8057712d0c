#include "core/formats/table/times.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/time/civil_time.h"
#include "core/formats/table/header.h"
#include "core/formats/table/numbers.h"

namespace arctour::formats {
namespace {

constexpr double kMinute = 60, kHour = 3600, kDay = 86'400;
constexpr std::size_t kLongestTime = 60;
// A spreadsheet counts days from here.
constexpr absl::CivilDay kSpreadsheetEpoch(1899, 12, 30);

bool IsAmong(std::string_view word, Names words) { return std::ranges::count(words, word) > 0; }

// In lower case, and with plain spaces. Empty if it is too long to be a time.
std::string PlainTime(std::string_view cell) {
  if (cell.size() > kLongestTime) return "";
  return std::string(Trim(absl::StrReplaceAll(Lower(cell), {{"\u00A0", " "}, {"\u202F", " "}})));
}

// Takes the characters for which `belongs` holds off the front of `rest`.
template <typename Belongs>
std::string_view TakeRun(std::string_view& rest, Belongs belongs) {
  const std::string_view run =
      rest.substr(0, std::ranges::find_if_not(rest, belongs) - rest.begin());
  rest.remove_prefix(run.size());
  return run;
}

bool IsPartOfNumber(char c) { return IsDigit(c) || c == '.' || c == ','; }

double UnitOfWord(std::string_view word) {
  if (IsAmong(word, {"s", "sec", "secs", "second", "seconds", "sek"})) return 1;
  if (IsAmong(word, {"min", "mins", "minute", "minutes", "minuten"})) return kMinute;
  return IsAmong(word, {"h", "hr", "hrs", "hour", "hours", "std"}) ? kHour : 0;
}

std::optional<std::int64_t> DayNumber(std::uint64_t year, std::uint64_t month, std::uint64_t day) {
  if (year > 9999 || month > 12 || day > 31) return std::nullopt;
  const absl::CivilDay date(year < 100 ? 2000 + year : year, month, day);
  if (date.month() != static_cast<int>(month) || date.day() != static_cast<int>(day))
    return std::nullopt;
  return date - absl::CivilDay(1970, 1, 1);
}

std::optional<Date> ParseDate(std::string_view text) {
  constexpr std::string_view kMonths[] = {"jan", "feb", "mar", "apr", "may", "jun",
                                          "jul", "aug", "sep", "oct", "nov", "dec"};
  const std::vector<std::string> parts =
      absl::StrSplit(std::string(text), absl::ByAnyChar(" ,-./"), absl::SkipEmpty());
  if (parts.size() != 3) return std::nullopt;
  std::uint64_t numbers[3] = {};
  std::optional<int> named;  // The part that is a month's name.
  for (int i = 0; i < 3; ++i) {
    if (ParseWhole(parts[i], numbers[i])) continue;
    const auto* month = std::ranges::find(kMonths, parts[i].substr(0, 3));
    if (month == std::end(kMonths) || named || i == 2) return std::nullopt;
    numbers[i] = month - kMonths + 1;
    named = i;
  }
  const auto [a, b, c] = numbers;
  Date date = {DayNumber(c, b, a), DayNumber(c, a, b)};
  if (named != 0 && parts[0].size() == 4) {
    date.day_first = date.month_first = DayNumber(a, b, c);
  } else if (named == 0) {
    date.day_first = date.month_first;
  } else if (named || text.find('.') != std::string_view::npos) {
    date.month_first = date.day_first;
  }
  return date.day_first || date.month_first ? std::optional(date) : std::nullopt;
}

// What stands before the time of day: a date, or a count of days as pandas and Python write it.
bool ReadDay(std::string_view text, ClockTime& time) {
  if (text.empty()) return true;
  if (!text.ends_with(' ') && !text.ends_with('t')) return false;
  text.remove_suffix(1);
  std::string_view rest = text;
  if (std::uint64_t days = 0; TakeWhole(rest, days) && IsAmong(Fold(rest), {"day", "days"})) {
    time.seconds = kDay * static_cast<double>(days);
    return true;
  }
  time.date = ParseDate(text);
  return time.date.has_value();
}

// Takes `mark` and two digits below 60, and adds that many `unit`s.
bool TakeSixtieths(std::string_view& rest, char mark, double unit, double& seconds) {
  if (rest.size() < 3 || rest[0] != mark || !IsDigit(rest[1]) || !IsDigit(rest[2]) || rest[1] > '5')
    return false;
  seconds += unit * (10 * (rest[1] - '0') + (rest[2] - '0'));
  rest.remove_prefix(3);
  return true;
}

// Takes any zone off the end of `rest`.
std::string TakeZone(std::string_view& rest) {
  for (const std::string_view utc : {"z", "utc", "gmt"}) {
    if (!rest.ends_with(utc)) continue;
    rest.remove_suffix(utc.size());
    return "+0000";
  }
  const std::size_t sign = rest.find_first_of("+-");
  if (sign == std::string_view::npos) return "";
  std::string zone = rest[sign] + Fold(rest.substr(sign));
  if (zone.size() == 3) zone += "00";
  if (zone.size() != 5 || !std::ranges::all_of(zone.substr(1), IsDigit)) return "";
  rest = rest.substr(0, sign);
  return zone;
}

}  // namespace

std::optional<ClockTime> ParseClockTime(std::string_view cell) {
  const std::string text = PlainTime(cell);
  std::size_t first = text.find(':') == std::string::npos ? 0 : text.find(':');
  while (first > 0 && IsDigit(text[first - 1])) --first;
  std::string_view rest = std::string_view(text).substr(first);
  ClockTime time;
  std::uint64_t hours = 0;
  if (!ReadDay(text.substr(0, first), time) || !ParseWhole(TakeRun(rest, IsDigit), hours))
    return std::nullopt;
  const bool has_mark = TakeSixtieths(rest, ':', kMinute, time.seconds) ||
                        TakeSixtieths(rest, 'h', kMinute, time.seconds);
  if (!has_mark) {
    TakeSixtieths(rest, '.', kMinute, time.seconds);
  } else if (TakeSixtieths(rest, ':', 1, time.seconds) && rest.starts_with('.')) {
    const std::optional<double> fraction = ParseReal(TakeRun(rest, IsPartOfNumber));
    if (!fraction) return std::nullopt;
    time.seconds += *fraction;
  }
  // Without a date, 09:00-11:00 would pass for a time and its zone.
  if (time.date) time.zone = TakeZone(rest);
  if (rest.find_first_of("+-:?") != std::string_view::npos) return std::nullopt;
  const std::string suffix = Fold(rest);
  if (suffix == "am" || suffix == "pm") {
    if (hours > 12) return std::nullopt;
    hours = hours % 12 + (suffix == "pm" ? 12 : 0);
  } else if (suffix != "uhr" && !(has_mark && (suffix.empty() || suffix == "h"))) {
    return std::nullopt;
  }
  time.seconds += kHour * static_cast<double>(hours);
  return time;
}

bool IsBareDate(std::string_view cell) { return ParseDate(PlainTime(cell)).has_value(); }

std::optional<TimeSpan> ParseTimeSpan(std::string_view cell) {
  if (const std::optional<ClockTime> time = ParseClockTime(cell)) {
    const bool is_dated =
        time->date && time->date->day_first != kSpreadsheetEpoch - absl::CivilDay(1970, 1, 1);
    return is_dated ? std::nullopt : std::optional(TimeSpan{time->seconds});
  }
  const std::string text = PlainTime(cell);
  std::string_view rest = std::string_view(text).substr(text.starts_with("pt") ? 2 : 0);
  if (rest.empty()) return std::nullopt;
  TimeSpan span = {.unit = kDay};
  while (!rest.empty()) {
    const std::optional<CsvNumber> count = ParseCsvNumber(TakeRun(rest, IsPartOfNumber));
    TakeRun(rest, IsBlank);
    const std::string_view word = TakeRun(rest, [](char c) { return absl::ascii_isalpha(c); });
    const double unit = word == "m" ? kMinute : UnitOfWord(word);
    if (!count || count->unsure_mark == ',' || unit == 0 || unit >= span.unit) return std::nullopt;
    span = {span.seconds + count->value * unit, unit};
    TakeRun(rest, [](char c) { return IsBlank(c) || c == '.'; });
  }
  return span;
}

double UnitOfName(std::string_view name) {
  std::vector<std::string> words = WordsOf(name);
  if (words.size() > 1 && words.back().empty()) words.pop_back();
  return UnitOfWord(words.back());
}

std::string_view UnitName(double seconds) {
  return seconds == kHour ? "hours" : seconds == kMinute ? "minutes" : "seconds";
}

}  // namespace arctour::formats
