// Times of day and lengths of time, as people type them and spreadsheets write them.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace arctour::formats {

// In days since 1970. 1/2/2031 has two readings, and 13/2/2031 only the first.
struct Date {
  std::optional<std::int64_t> day_first, month_first;
};

struct ClockTime {
  double seconds = 0;  // Since midnight. 25:30 is half past one on the next day.
  std::optional<Date> date{};
  std::string zone{};  // Such as "+0100", or empty.
};

// 08:30, 8:30:00, 8:30 AM, 8am, 8h30, 8.30 Uhr, 2031-01-05T08:30:00Z, 5 Jan 2031 8:30 and the like.
std::optional<ClockTime> ParseClockTime(std::string_view cell);

// Whether the cell is a date with no time of day.
bool IsBareDate(std::string_view cell);

struct TimeSpan {
  double seconds = 0;
  double unit = 1;  // The smallest that it is written in, in seconds.
};

// 5 min, 90s, 1 h 30 min, PT5M, or 0:05 and 0:05:00 as a clock shows them. A bare number is none.
std::optional<TimeSpan> ParseTimeSpan(std::string_view cell);

// The seconds in the unit that a column's name ends with, as "service (min)" does; or 0.
double UnitOfName(std::string_view name);

// "seconds", "minutes" or "hours".
std::string_view UnitName(double seconds);

}  // namespace arctour::formats
