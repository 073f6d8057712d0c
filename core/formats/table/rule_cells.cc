#include "core/formats/table/rule_cells.h"

#include <algorithm>
#include <cmath>

#include "absl/container/flat_hash_map.h"
#include "core/formats/problem/stop_finder.h"
#include "core/model/naming.h"

namespace arctour::formats {
namespace {

constexpr double kSecondsInDay = 86'400, kHoursInDay = 24;

constexpr std::optional<double> Rule::* kRuleValues[] = {&Rule::earliest, &Rule::latest,
                                                         &Rule::service, nullptr, &Rule::skip_cost};

bool HasWindow(const Rule& rule) { return rule.earliest || rule.latest; }

// Beside clock times, 9 may be hours, 540 minutes, 900 nine o'clock and 0.375 a share of a day.
bool CanOnlyBeSeconds(double time) {
  constexpr double kLatestWithoutColon = 2400;
  return time == 0 || (time > kLatestWithoutColon && time == std::floor(time));
}

// 0830 or 08.30.
bool LacksItsColon(std::string_view text) {
  return text.size() == 4 + (text.find('.') == 2) && text[0] == '0' && IsDigit(text[1]) &&
         ParseReal(text) > 0;
}

// For a problem that gets its first clock time.
void TurnIntoSeconds(Problem& problem, double unit) {
  problem.clock_times = true;
  if (unit == 1) return;
  if (problem.durations.empty()) problem.durations = problem.costs;
  for (double& duration : problem.durations) duration *= unit;
  for (Rule& rule : problem.rules) {
    if (rule.service) *rule.service *= unit;
  }
}

}  // namespace

RuleCells::RuleCells(Table& table, const SampleRow& header, const ReadLimits& limits)
    : table_(table),
      limits_(limits),
      columns_(FindRuleColumns(table, header)),
      judge_(table.sample().decimal_mark, table.sample().separator) {
  for (const RuleKind kind : {kEarliest, kLatest, kService}) {
    if (!columns_[kind]) continue;
    column_units_[kind] =
        UnitOfName(Concat(header[*columns_[kind]], " ", table.UnitOf(*columns_[kind])));
  }
}

void RuleCells::Add(Node node) {
  for (const RuleKind kind : {kEarliest, kLatest, kService, kAfter, kSkipCost}) {
    const std::string_view text = columns_[kind] ? table_[*columns_[kind]] : "";
    if (kind == kAfter ? text.empty() : IsVoid(text)) continue;  // A stop may be called NA.
    CheckLimit(table_.line(), 2 * (cells_.size() + 1), limits_.max_arcs, "parts of rules or more");
    Cell cell = {node, kind, table_.line(), std::string(text)};
    const double value = kind == kAfter ? 0 : ReadValue(cell);
    if (std::isinf(value)) continue;
    cells_.push_back(std::move(cell));
    values_.push_back(value);
  }
}

// Infinity is no rule.
double RuleCells::ReadValue(Cell& cell) {
  const auto refuse = [&](std::string_view cause) {
    Fail(cell.line, kRuleNames[cell.kind], " ", Quote(cell.text), " ", cause);
  };
  const std::optional<CsvNumber> number = judge_.Read(cell.text, cell.line);
  if (!number && cell.kind == kSkipCost) refuse("is not a number");
  if (!number) return ReadTime(cell);
  if (number->value < 0) refuse("is negative");
  if (std::isinf(number->value) && (cell.kind == kLatest || cell.kind == kSkipCost))
    return number->value;
  if (number->value > 1e90) refuse("is too large");
  if (cell.is_window() && LacksItsColon(cell.text))
    refuse("may be a clock time or a number: write it with a colon, or without its first 0");
  cell.unit = cell.written_unit = column_units_[cell.kind];
  judge_.Stored(*number, values_.size());
  return number->value;
}

double RuleCells::ReadTime(Cell& cell) {
  cell.unit = cell.written_unit = 1;
  if (const auto clock = cell.is_window() ? ParseClockTime(cell.text) : std::nullopt) {
    if (clock->date && clock->zone != zone_.value_or(clock->zone))
      Fail(cell.line, Quote(cell.text), " is not in the time zone of the times above it");
    if (clock->date) zone_ = clock->zone;
    cell.is_clock = true;
    cell.date = clock->date;
    return clock->seconds;
  }
  const std::optional<TimeSpan> span = ParseTimeSpan(cell.text);
  if (!span) {
    Fail(cell.line, kRuleNames[cell.kind], " ", Quote(cell.text),
         !cell.is_window()       ? " is no length of time, such as 300, 5 min or 0:05:00"
         : IsBareDate(cell.text) ? " is a date with no time of day"
                                 : " is neither a number nor a time such as 08:30 or 8:30 AM");
  }
  cell.written_unit = span->unit;
  if (std::ranges::count(cell.text, ':') == 1 &&
      std::ranges::none_of(cells_, [](const Cell& other) { return other.kind == kService; }))
    table_.Note(Concat("service ", Quote(cell.text), " is read as hours and minutes"));
  return span->seconds;
}

// Times count from the midnight before the first date.
void RuleCells::SettleDates(const Problem& problem) {
  const auto dated = std::ranges::find_if(cells_, [](const Cell& c) { return c.date.has_value(); });
  if (dated == cells_.end()) return;
  // For each cell, the days since that midnight; none if some date has no such reading.
  const auto days_by = [&](std::optional<std::int64_t> Date::* reading) {
    std::vector<std::int64_t> days;
    for (const Cell& cell : cells_) {
      const std::optional<std::int64_t> day = cell.date.value_or(*dated->date).*reading;
      if (!day) return std::vector<std::int64_t>();
      days.push_back(*day);
    }
    const std::int64_t first = std::ranges::min(days);
    for (std::int64_t& day : days) day -= first;
    return days;
  };
  const std::vector<std::int64_t> day_first = days_by(&Date::day_first),
                                  month_first = days_by(&Date::month_first);
  if (day_first.empty() == month_first.empty() && (day_first.empty() || day_first != month_first)) {
    Fail(dated->line, "cannot tell whether dates such as ", Quote(dated->text),
         " have the day or the month first: write them as 2031-01-05 08:30");
  }
  if (std::ranges::any_of(problem.rules, HasWindow)) {
    Fail(dated->line, Quote(dated->text),
         " has a date, but the problem has windows from another table: put them all in one");
  }
  const std::vector<std::int64_t>& days = day_first.empty() ? month_first : day_first;
  if (std::ranges::max(days) == 0) return;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const Cell& cell = cells_[i];
    if (cell.is_clock && !cell.date)
      Fail(cell.line, Quote(cell.text), " has no date, but the other times are on several days");
    if (cell.date) values_[i] += kSecondsInDay * static_cast<double>(days[i]);
  }
  table_.Note("the times are on several days, and count from the midnight that begins the first");
}

// A spreadsheet's cell that has lost its format holds days: 08:30 is 0.354, or with a date
// 47853.354.
void RuleCells::DoubtCountsOfDays() {
  constexpr double kYear1990 = 32'874, kYear2100 = 73'051, kWeek = 7;
  const Cell* fraction = nullptr;
  double least = INFINITY, most = 0;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    if (!cells_[i].is_window() || cells_[i].unit > 0) continue;
    least = std::min(least, values_[i]);
    most = std::max(most, values_[i]);
    if (!fraction && values_[i] != std::floor(values_[i])) fraction = &cells_[i];
  }
  if (!fraction) return;
  const std::string time = Concat(kRuleNames[fraction->kind], " ", Quote(fraction->text));
  if (least > kYear1990 && most < kYear2100 && most - least < kWeek) {
    Fail(fraction->line, time,
         " looks like a spreadsheet's count of days: format the column as a date and a time");
  }
  if (most <= 1) {
    table_.Note(Concat(
        time,
        " is read as a plain number. If it is a share of a day, format the column as a time"));
  }
}

// `clock` is the table's first clock time, or null if only an earlier table had any.
void RuleCells::RefuseMixedTimes(const ProblemFile& file, const Cell* clock) {
  const auto is_sure = [&](double time) {
    return time == 0 || (file.seconds_per_unit <= 1 && CanOnlyBeSeconds(time));
  };
  constexpr char kAdvice[] = ": write every earliest and latest as a clock time, or none";
  bool noted = false;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const Cell& cell = cells_[i];
    if (!cell.is_window() || cell.unit > 0) continue;
    const std::string number = Concat(kRuleNames[cell.kind], " ", Quote(cell.text));
    if (!is_sure(values_[i])) {
      Fail(cell.line, number, " is a plain number, but ",
           clock ? Concat(table_.Where(clock->line), " has the clock time ", Quote(clock->text))
                 : "the problem has clock times",
           kAdvice);
    }
    if (values_[i] > 0 && !std::exchange(noted, true))
      table_.Note(Concat("plain numbers such as ", number, " are read as seconds since midnight"));
  }
  if (file.problem.clock_times) return;
  for (const Rule& rule : file.problem.rules) {
    if (is_sure(rule.earliest.value_or(0)) && is_sure(rule.latest.value_or(0))) continue;
    Fail(clock->line, Quote(clock->text), " is a clock time, but the window of ",
         NameOf(file.problem, rule.node), " is in plain numbers", kAdvice);
  }
}

// Puts every time into seconds if there are clock times, and otherwise into the unit of the legs.
void RuleCells::SettleUnits(ProblemFile& file) {
  Problem& problem = file.problem;
  double& plain = file.seconds_per_unit;
  const auto clock = std::ranges::find_if(cells_, &Cell::is_clock);
  if (clock != cells_.end() || problem.clock_times) {
    RefuseMixedTimes(file, clock == cells_.end() ? nullptr : &*clock);
    if (!problem.clock_times) TurnIntoSeconds(problem, std::max(plain, 1.0));
  }
  const auto named = std::ranges::find_if(cells_, [](const Cell& cell) { return cell.unit > 0; });
  if (!problem.clock_times && plain == 0 && named != cells_.end()) {
    plain = named->written_unit;
    table_.Note(Concat(kRuleNames[named->kind], " is in ", UnitName(plain),
                       ", so the legs and all other times are read as ", UnitName(plain), " too"));
  }
  const double usual = std::max(plain, 1.0), wanted = problem.clock_times ? 1 : usual;
  bool noted = !problem.clock_times;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const Cell& cell = cells_[i];
    if (!cell.is_window() && cell.kind != kService) continue;
    const double unit = cell.unit > 0 ? cell.unit : usual;
    if (unit != wanted) values_[i] = values_[i] * unit / wanted;
    if (cell.kind != kService || cell.unit > 0 || values_[i] == 0 || std::exchange(noted, true))
      continue;
    table_.Note(Concat("service ", Quote(cell.text), " is read as ", UnitName(usual),
                       ". For another unit, write it in the cell or the header, as in 5 ",
                       usual == 1 ? "min" : "s"));
  }
}

void RuleCells::Merge(Problem& problem) {
  const StopFinder stops(problem);
  absl::flat_hash_map<Node, std::size_t> indices;
  for (std::size_t i = 0; i < problem.rules.size(); ++i) indices.emplace(problem.rules[i].node, i);
  absl::flat_hash_map<std::pair<Node, RuleKind>, const Cell*> sources;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const Cell& cell = cells_[i];
    const std::string name = NameOf(problem, cell.node);
    if (cell.kind == kAfter && IsVoid(cell.text) && !stops.Find(cell.text)) continue;
    stops.RequireStop(cell.node, cell.line);
    const auto [index, fresh] = indices.try_emplace(cell.node, problem.rules.size());
    if (fresh) problem.rules.push_back({.node = cell.node});
    Rule& rule = problem.rules[index->second];
    if (cell.kind == kAfter) {
      for (const Node before : stops.RequireList(cell.text, cell.line)) {
        if (before == cell.node) Fail(cell.line, name, " cannot come after itself");
        rule.after.push_back(before);
      }
      continue;
    }
    const auto told = [&](RuleKind kind) {
      const auto source = sources.find(std::pair(cell.node, kind));
      if (source == sources.end()) return Concat(*(rule.*kRuleValues[kind]), " in another file");
      const auto& [text, line] = std::tie(source->second->text, source->second->line);
      return line == cell.line ? Quote(text) : Concat(Quote(text), " in ", table_.Where(line));
    };
    std::optional<double>& value = rule.*kRuleValues[cell.kind];
    if (value && value != values_[i]) {
      Fail(cell.line, name, " has two values for ", kRuleNames[cell.kind], ": ", Quote(cell.text),
           " here, and ", told(cell.kind));
    }
    value = values_[i];
    sources.emplace(std::pair(cell.node, cell.kind), &cell);
    if (cell.is_window() && rule.latest && rule.earliest > rule.latest) {
      Fail(cell.line, "the window of ", name, " closes at ", told(kLatest), ", before it opens at ",
           told(kEarliest), cell.is_clock ? ". For 2 AM on the next day, write 26:00" : "");
    }
  }
}

void RuleCells::Finish(ProblemFile& file) && {
  if (cells_.empty()) return;
  judge_.Settle(values_);
  SettleDates(file.problem);
  DoubtCountsOfDays();
  SettleUnits(file);
  Merge(file.problem);
}

void NoteTimeAssumptions(ProblemFile& file) {
  const Problem& problem = file.problem;
  if (std::ranges::none_of(problem.rules, HasWindow)) return;
  const auto note = [&](const auto&... parts) { file.notes.push_back(Concat(parts...)); };
  const bool has_roads = problem.places.empty() || IsOnNetwork(problem);
  if (!file.unused_time_column.empty()) {
    note("a leg takes as long as it costs. To take its time from ", Quote(file.unused_time_column),
         ", give --duration-column");
  } else if (!has_roads && (problem.clock_times || problem.places[0].latitude)) {
    note("with no roads, a leg takes as long as it is: 1000 in length take 1000",
         problem.clock_times ? " seconds" : "", ". For driving times, give --network");
  } else if (problem.clock_times && file.seconds_per_unit == 0) {
    note("clock times count seconds, so the ",
         IsOnNetwork(problem)        ? "network's times"
         : problem.durations.empty() ? "costs"
                                     : "durations",
         " are read as seconds",
         IsOnNetwork(problem)
             ? ", unless its arc list named another unit"
             : ". For another unit, end their column's name with it, as in time_min");
  }
  const auto fits_hours = [](const Rule& rule) {
    return std::max(rule.earliest, rule.latest) <= kHoursInDay;
  };
  if (!problem.clock_times && IsOnNetwork(problem) && file.seconds_per_unit == 1 &&
      std::ranges::all_of(problem.rules, fits_hours))
    note("earliest and latest are read as seconds. For times of day, write 09:00");
  const bool has_listed_stops = problem.stops && !problem.stops->nodes.empty();
  const Node start = problem.start.value_or(has_listed_stops ? problem.stops->nodes[0] : 0);
  const auto sets_off = [&](const Rule& rule) { return rule.node == start && rule.earliest; };
  if (problem.clock_times && std::ranges::none_of(problem.rules, sets_off))
    note("the route sets off at 00:00. To start later, give its start an earliest time");
}

}  // namespace arctour::formats
