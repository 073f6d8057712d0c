#include "core/osm/tags.h"

#include <algorithm>
#include <charconv>
#include <initializer_list>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"

namespace arctour::osm {
namespace {

using Factors = std::initializer_list<std::pair<std::string_view, double>>;

// Takes a number off the front of `rest`, with the blanks after it. Its decimal mark may be a
// comma.
std::optional<double> TakeNumber(std::string_view& rest) {
  constexpr std::size_t kMostDigits = 12;
  std::string digits(rest.substr(0, std::min(rest.find_first_not_of("0123456789.,"), kMostDigits)));
  std::ranges::replace(digits, ',', '.');
  double number = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  if (error != std::errc()) return std::nullopt;
  rest.remove_prefix(end - digits.data());
  while (rest.starts_with(' ')) rest.remove_prefix(1);
  return number;
}

// The sum of numbers that each have one of these units, as in 6'6". The first that fits is taken.
std::optional<double> ParseSum(std::string_view rest, Factors units) {
  double sum = 0;
  for (rest = rest.substr(0, rest.find(';')); !rest.empty();) {
    const std::optional<double> number = TakeNumber(rest);
    const auto unit = std::ranges::find_if(units, [&](const auto& entry) {
      return entry.first.empty() ? rest.empty() : rest.starts_with(entry.first);
    });
    if (!number || unit == units.end()) return std::nullopt;
    sum += *number * unit->second;
    rest.remove_prefix(unit->first.size());
    while (rest.starts_with(' ')) rest.remove_prefix(1);
  }
  return sum > 0 ? std::optional(sum) : std::nullopt;
}

}  // namespace

std::vector<std::string_view> PartsOf(std::string_view value) {
  std::vector<std::string_view> parts;
  for (const auto part : absl::StrSplit(absl::string_view(value.data(), value.size()),
                                        absl::ByAnyChar("; "), absl::SkipEmpty())) {
    parts.emplace_back(part.data(), part.size());
  }
  return parts;
}

std::optional<double> ParseKmPerHour(std::string_view value) {
  // The usual limit of each kind of road, after a country's code.
  static constexpr std::pair<std::string_view, double> kImplied[] = {
      {"none", 140},      {"walk", 7},       {"living_street", 7}, {"bicycle_road", 30},
      {"zone20", 20},     {"zone:20", 20},   {"zone30", 30},       {"zone:30", 30},
      {"urban", 50},      {"rural", 90},     {"trunk", 110},       {"motorway", 130},
      {"nsl_single", 97}, {"nsl_dual", 113},
  };
  const std::string_view kind = value.substr(value.find(':') + 1);
  for (const auto& [word, limit] : kImplied) {
    if (kind == word) return limit;
  }
  return ParseSum(
      value, {{"", 1}, {"km/h", 1}, {"kmh", 1}, {"kph", 1}, {"mph", 1.609344}, {"knots", 1.852}});
}

std::optional<double> ParseMetres(std::string_view value) {
  return ParseSum(value, {{"", 1},
                          {"m", 1},
                          {"cm", 0.01},
                          {"'", 0.3048},
                          {"ft", 0.3048},
                          {"\"", 0.0254},
                          {"in", 0.0254}});
}

std::optional<double> ParseTonnes(std::string_view value) {
  return ParseSum(value,
                  {{"", 1}, {"t", 1}, {"kg", 0.001}, {"st", 0.907185}, {"lbs", 0.000453592}});
}

std::optional<double> ParseSeconds(std::string_view value) {
  if (value.starts_with('P')) {
    const std::size_t time = std::min(value.find('T'), value.size());
    const double seconds =
        ParseSum(value.substr(1, time - 1), {{"D", 86400}}).value_or(0) +
        ParseSum(value.substr(std::min(time + 1, value.size())), {{"H", 3600}, {"M", 60}, {"S", 1}})
            .value_or(0);
    return seconds > 0 ? std::optional(seconds) : std::nullopt;
  }
  // Minutes, or hours and minutes, or those and seconds.
  double seconds = 0;
  int unit = value.find(':') == std::string_view::npos ? 60 : 3600;
  for (; !value.empty() && unit >= 1; unit /= 60) {
    const std::optional<double> number = TakeNumber(value);
    if (!number) return std::nullopt;
    seconds += *number * unit;
    if (value.starts_with(':')) value.remove_prefix(1);
  }
  return value.empty() && seconds > 0 ? std::optional(seconds) : std::nullopt;
}

}  // namespace arctour::osm
