#include "core/rules/agenda.h"

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "core/model/rules.h"

namespace arctour::rules {
namespace {

// A `latest` of this or more is a way to write "none".
constexpr double kNoLatest = 0x1p53;
// Times that had to be rounded may overrun a window by this share, as their own sums would.
constexpr double kTimeNoise = 1e-13;

// The share of the stops whose windows are few.
constexpr double kFewWindows = 0.1;

// The last time at which a window closes, of those that a route could miss; nothing if none.
std::optional<double> Horizon(const Request& request, std::span<const double> durations) {
  if (!AnyCloses(request.rules)) return std::nullopt;
  const std::size_t width = request.table.stop_of.size();
  double last_opening = 0, longest_day = 0;
  for (const Rule& rule : request.rules) {
    last_opening = std::max(last_opening, rule.earliest.value_or(0));
    longest_day += rule.service.value_or(0);
  }
  for (std::size_t from = 0; from < width; ++from) {
    double longest = 0;
    for (const double duration : durations.subspan(from * width, width)) {
      if (duration > longest && duration < HUGE_VAL) longest = duration;
    }
    longest_day += longest;
  }
  const double safe = std::min(2 * (last_opening + longest_day), kNoLatest);
  std::optional<double> horizon;
  for (const Rule& rule : request.rules) {
    if (rule.latest && *rule.latest < safe) horizon = std::max(horizon, rule.latest);
  }
  return horizon;
}

}  // namespace

std::optional<Agenda> Agenda::Of(const Request& request, StopCheck stop) {
  Agenda agenda;
  agenda.NumberVisits(request);
  if (!agenda.ScaleCosts(request, stop) || !agenda.ScaleTimes(request, stop)) return std::nullopt;
  agenda.Order(request);
  return agenda;
}

void Agenda::NumberVisits(const Request& request) {
  stop_count_ = request.rules.size();
  start_ = request.start.value_or(kNoNode);
  end_ = request.end.value_or(kNoNode);
  if (!request.open) end_ = home_ = stop_count_++;
  in_table_.assign(stop_count_ + 1, kNoNode);
  for (Visit visit = 0; visit <= stop_count_; ++visit) mates_.push_back(visit);
  const auto add = [&](Stop stop, Node in_table) {
    if (in_table_[stop] == kNoNode) {
      in_table_[stop] = in_table;
      return;
    }
    mates_[stop] = mates_.size();
    mates_.push_back(stop);
    in_table_.push_back(in_table);
  };
  for (Node in_table = 0; const Stop stop : request.table.stop_of) {
    add(stop, in_table);
    if (stop == start_ && home_ != kNoNode) add(home_, in_table);
    ++in_table;
  }
  visit_count_ = mates_.size();
}

std::vector<double> Agenda::Row(std::span<const double> entries, std::size_t width,
                                Visit from) const {
  const Stop tail = stop_of(from);
  std::vector<double> row(visit_count_, from == gate() && start_ == kNoNode ? 0 : HUGE_VAL);
  const auto set = [&](Stop head, double entry) {
    if (head != kNoNode) row[head] = row[mate(head)] = entry;
  };
  if (from != gate() && tail != end_) {
    const std::span<const double> own = entries.subspan(in_table_[from] * width, width);
    for (Visit to = 0; to < visit_count_; ++to) row[to] = own[to == gate() ? 0 : in_table_[to]];
  }
  set(gate(), end_ == kNoNode || tail == end_ ? 0 : HUGE_VAL);
  set(start_, from == gate() ? 0 : HUGE_VAL);
  if (tail == start_) set(home_, 0);
  set(tail, HUGE_VAL);
  return row;
}

bool Agenda::ScaleCosts(const Request& request, StopCheck stopped) {
  std::vector<double> skips(stop_count_ + 1, HUGE_VAL);
  for (Stop stop = 0; stop < request.rules.size(); ++stop) {
    if (stop != start_ && stop != end_)
      skips[stop] = request.rules[stop].skip_cost.value_or(HUGE_VAL);
  }
  // The bounds split stops in two and put tolls on headings, and a route of missing legs must
  // still fit a Cost.
  const double size = 2.0 * (stop_count_ + 1), ceiling = std::min(request.ceiling, DBL_MAX);
  const CostScale scale({request.table.costs, skips}, ceiling,
                        size * std::max(has_headings() ? 8.0 : 1.0, size / 256));
  cost_scale_ = scale;
  missing_ = (dearest_units() + 1) * (stop_count_ + 1);
  for (const double skip : skips) {
    skip_costs_.push_back(skip <= ceiling ? scale.ToUnits(skip) : kInfiniteCost);
    has_skips_ |= skip <= ceiling;
  }
  const std::size_t width = request.table.stop_of.size();
  const std::size_t legs =
      std::ranges::count_if(request.table.costs, [&](double cost) { return cost <= ceiling; });
  is_dense_ = 10 * (legs + 2 * width) >= 9 * width * width;
  turning_.resize(visit_count_);
  costs_.reserve(std::size_t{visit_count_} * visit_count_);
  for (Visit from = 0; from < visit_count_; ++from) {
    if (stopped()) return false;
    costs_.resize(costs_.size() + visit_count_);
    std::ranges::transform(Row(request.table.costs, width, from), costs_.end() - visit_count_,
                           [&, missing = missing_](double cost) {
                             return cost <= ceiling ? scale.ToUnits(cost) : missing;
                           });
    if (mate(from) < from) PriceTurning(mate(from), from);
  }
  return true;
}

void Agenda::PriceTurning(Visit one, Visit other) {
  Cost most_from_one = 0, most_from_other = 0;
  for (Visit to = 0; to < visit_count_; ++to) {
    const Cost a = cost(one, to), b = cost(other, to);
    const Cost more = a != b && std::max(a, b) == missing_ ? missing_ : std::abs(a - b);
    most_from_one = std::max(most_from_one, a > b ? more : 0);
    most_from_other = std::max(most_from_other, a > b ? 0 : more);
  }
  turning_[one] = most_from_one;
  turning_[other] = most_from_other;
}

bool Agenda::ScaleTimes(const Request& request, StopCheck stopped) {
  const LegTable& table = request.table;
  const std::span<const double> durations = table.durations.empty() ? table.costs : table.durations;
  windows_.resize(visit_count_);
  const std::optional<double> horizon = Horizon(request, durations);
  if (!horizon) return true;
  // All times beyond the horizon miss the same windows, so they need not blur the scale.
  const double beyond = 2 * *horizon + (*horizon == 0 ? 1 : 0);
  std::vector<double> of_rules = {beyond};
  for (const Rule& rule : request.rules) {
    for (const auto time : {rule.earliest, rule.latest, rule.service})
      of_rules.push_back(time.value_or(0));
  }
  time_scale_ = CostScale({durations, of_rules}, beyond, 4 + stop_count_ / 16.0);
  const auto units = [&](double time) { return time_scale_.ToUnits(std::min(time, beyond)); };
  const double noise = time_scale_.exact() ? 1 : 1 + kTimeNoise;

  times_.reserve(costs_.size());
  for (Visit from = 0; from < visit_count_; ++from) {
    if (stopped()) return false;
    const Stop stop = stop_of(from);
    Time service = 0;
    if (from != gate()) {
      const Rule& rule = request.rules[stop == home_ ? start_ : stop];
      if (rule.latest && rule.latest <= horizon)
        windows_[from].latest = units(*rule.latest * noise);
      if (stop != home_) {
        windows_[from].earliest = units(rule.earliest.value_or(0));
        service = units(rule.service.value_or(0));
      }
    }
    for (Visit to = 0; const double duration : Row(durations, table.stop_of.size(), from)) {
      times_.push_back(service + (cost(from, to++) != missing_ ? units(duration) : 0));
    }
  }
  return true;
}

void Agenda::Order(const Request& request) {
  earlier_ = later_ = StopSets(stop_count_);
  for (Stop stop = 0; stop < stop_count_; ++stop) {
    if (start_ != kNoNode && stop != start_) Put(earlier_[stop], start_);
    if (end_ != kNoNode && stop != end_) Put(earlier_[end_], stop);
    if (stop == home_) continue;
    for (const Stop before : request.rules[stop].after) Put(earlier_[stop], before);
    has_order_ |= !request.rules[stop].after.empty();
  }
  Close(earlier_);
  next_earlier_.resize(stop_count_);
  next_later_.resize(stop_count_);
  for (Stop stop = 0; stop < stop_count_; ++stop) {
    const std::vector<Word> far = FarEarlier(earlier_, stop);
    ForEachIn(earlier_[stop], [&](Stop before) {
      Put(later_[before], stop);
      if (Has(far, before)) return;
      next_earlier_[stop].push_back(before);
      next_later_[before].push_back(stop);
    });
  }
}

bool Agenda::has_few_windows() const {
  std::vector<Time> closings;
  for (Stop stop = 0; stop < stop_count_; ++stop) {
    if (stop != start_ && stop != end_) closings.push_back(windows_[stop].latest);
  }
  if (!closings.empty()) std::erase(closings, std::ranges::max(closings));
  return static_cast<double>(closings.size()) <= kFewWindows * stop_count_;
}

// Warshall's method.
void Agenda::Close(StopSets& order) const {
  for (Stop middle = 0; middle < stop_count_; ++middle) {
    for (Stop stop = 0; is_required(middle) && stop < stop_count_; ++stop) {
      if (Has(order[stop], middle)) Unite(order[stop], order[middle]);
    }
  }
}

std::vector<Word> Agenda::FarEarlier(const StopSets& order, Stop stop) const {
  std::vector<Word> far(order.words());
  ForEachIn(order[stop], [&](Stop middle) {
    if (is_required(middle) && !Has(far, middle)) Unite(far, order[middle]);
  });
  return far;
}

}  // namespace arctour::rules
