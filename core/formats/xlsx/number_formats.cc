#include "core/formats/xlsx/number_formats.h"

#include <cmath>
#include <map>

#include "absl/strings/str_format.h"
#include "absl/time/civil_time.h"
#include "core/formats/text/words.h"

namespace arctour::formats {
namespace {

constexpr std::int64_t kSecondsPerDay = 86'400;
constexpr double kLastDay = 2'958'465;   // 31 December 9999.
constexpr double kLongestDays = 10'000;  // More is a date, even in a cell that shows only its time.
constexpr std::size_t kMostStyles = 65'536, kLongestCode = 20;

// Of the formats that a workbook need not spell out, those of dates and times.
std::string_view BuiltInCode(double id) {
  if (id >= 14 && id <= 17) return "d-m-y";
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return "h:mm";
  return id == 22 ? "d-m-y h:mm" : "";
}

}  // namespace

NumberFormats::Style NumberFormats::StyleOf(std::string_view code) {
  Style style;
  if (code.size() <= kLongestCode && code.find_first_not_of('0') == std::string_view::npos)
    style.least_digits = code.size();
  const std::string lower = Lower(code);
  for (std::size_t i = 0; i < lower.size(); ++i) {
    const std::string_view rest = std::string_view(lower).substr(i);
    const bool elapsed =
        rest.starts_with("[h") || rest.starts_with("[m]") || rest.starts_with("[mm]");
    style.has_time = style.has_time || elapsed || rest[0] == 'h' || rest[0] == 's';
    style.has_date = style.has_date || rest[0] == 'd' || rest[0] == 'y';
    // Quoted and escaped text, colours and currencies say nothing about the number.
    if (rest[0] == '\\' || rest[0] == '_' || rest[0] == '*') ++i;
    if (rest[0] == '"' || rest[0] == '[')
      i = std::min(lower.find(rest[0] == '"' ? '"' : ']', i + 1), lower.size());
  }
  // Digits make it a number with a unit, as in `0 s`. Only the seconds of a time may have them.
  const bool has_digits = lower.find_first_of("0#") < lower.find_first_of("[hsdy");
  return has_digits ? Style{.least_digits = style.least_digits} : style;
}

void NumberFormats::Read(Zip& zip, const std::string& member) {
  std::map<double, Style> custom;
  const auto on_begin = [&](const XmlTag& tag) {
    const double id = ParseReal(tag["numFmtId"]).value_or(0);
    if (tag.parent == "numFmts") custom[id] = StyleOf(tag["formatCode"]);
    if (tag.parent == "cellXfs")
      styles_.push_back(custom.contains(id) ? custom[id] : StyleOf(BuiltInCode(id)));
    CheckLimit(0, std::max(styles_.size(), custom.size()), kMostStyles, "styles or more");
  };
  zip.Parse(member, on_begin, [](std::string_view, std::string_view) {});
}

std::string NumberFormats::Spell(double number, std::size_t style_index) const {
  const Style style = style_index < styles_.size() ? styles_[style_index] : Style();
  if ((style.has_date || style.has_time) && number >= 0 && number <= kLastDay) {
    const std::int64_t milliseconds = std::llround(number * kSecondsPerDay * 1000);
    std::int64_t seconds = milliseconds / 1000;
    std::string text;
    if (style.has_date || number > kLongestDays) {
      const auto epoch = from_1904_ ? absl::CivilDay(1904, 1, 1) : absl::CivilDay(1899, 12, 30);
      text = absl::FormatCivilTime(epoch + seconds / kSecondsPerDay) + (style.has_time ? " " : "");
      seconds %= kSecondsPerDay;
    }
    if (!style.has_time) return text;
    absl::StrAppendFormat(&text, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if (milliseconds % 1000 != 0) absl::StrAppendFormat(&text, ".%03d", milliseconds % 1000);
    return text;
  }
  std::string text = Concat(number);
  if (std::uint64_t whole; ParseWhole(text, whole) && text.size() < style.least_digits)
    text.insert(0, style.least_digits - text.size(), '0');
  // Beside a text cell with a decimal comma, 1.234 would pass for a thousand and more.
  if (text.size() > 4 && text[text.size() - 4] == '.' && text.find('e') == text.npos) text += '0';
  return text;
}

}  // namespace arctour::formats
