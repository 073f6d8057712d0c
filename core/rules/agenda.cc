#include "core/rules/agenda.h"

#include <algorithm>
#include <cmath>

namespace arctour::rules {
namespace {

// A `latest` of this or more is a way to write "none".
constexpr double kNoLatest = 0x1p53;
// Times that had to be rounded may overrun a window by this share, as their own sums would.
constexpr double kTimeNoise = 1e-13;

// The last time at which a window closes, of those that a route could miss; nothing if none.
std::optional<double> Horizon(const Request& request, std::span<const double> durations) {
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

double Agenda::Entry(std::span<const double> entries, std::size_t width, Visit from,
                     Visit to) const {
  const Stop tail = stop_of(from), head = stop_of(to);
  if (tail == head) return HUGE_VAL;
  if (from == gate()) return start_ == kNoNode || head == start_ ? 0 : HUGE_VAL;
  if (to == gate()) return end_ == kNoNode || tail == end_ ? 0 : HUGE_VAL;
  if (head == start_ || tail == end_) return HUGE_VAL;
  if (tail == start_ && head == home_) return 0;
  return entries[in_table_[from] * width + in_table_[to]];
}

bool Agenda::ScaleCosts(const Request& request, StopCheck stopped) {
  const auto affordable = [&](double cost) { return cost <= request.ceiling && cost < HUGE_VAL; };
  std::vector<double> skips(stop_count_ + 1, HUGE_VAL);
  for (Stop stop = 0; stop < request.rules.size(); ++stop) {
    if (stop != start_ && stop != end_)
      skips[stop] = request.rules[stop].skip_cost.value_or(HUGE_VAL);
  }
  {
    std::vector<double> all;
    all.reserve(request.table.costs.size() + skips.size());
    std::ranges::copy_if(request.table.costs, std::back_inserter(all), affordable);
    is_dense_ =
        10 * (all.size() + 2 * request.table.stop_of.size()) >= 9 * request.table.costs.size();
    std::ranges::copy_if(skips, std::back_inserter(all), affordable);
    for (const double cost : all) dearest_ = std::max(dearest_, cost);
    // The bounds split stops in two and put tolls on headings, and a route of missing legs must
    // still fit a Cost.
    const double size = 2.0 * (stop_count_ + 1);
    cost_scale_ = CostScale(all, size * std::max(has_headings() ? 8.0 : 1.0, size / 256));
  }
  missing_ = (dearest_units() + 1) * (stop_count_ + 1);
  for (const double skip : skips) {
    skip_costs_.push_back(affordable(skip) ? cost_scale_.ToUnits(skip) : kInfiniteCost);
    has_skips_ |= affordable(skip);
  }
  costs_.reserve(std::size_t{visit_count_} * visit_count_);
  for (Visit from = 0; from < visit_count_; ++from) {
    if (stopped()) return false;
    for (Visit to = 0; to < visit_count_; ++to) {
      const double cost = Entry(request.table.costs, request.table.stop_of.size(), from, to);
      costs_.push_back(affordable(cost) ? cost_scale_.ToUnits(cost) : missing_);
    }
  }
  return true;
}

bool Agenda::ScaleTimes(const Request& request, StopCheck stopped) {
  const LegTable& table = request.table;
  const std::span<const double> durations = table.durations.empty() ? table.costs : table.durations;
  windows_.resize(visit_count_);
  const std::optional<double> horizon = Horizon(request, durations);
  if (!horizon) return true;
  // All times beyond the horizon miss the same windows, so they need not blur the scale.
  const double beyond = 2 * *horizon + (*horizon == 0 ? 1 : 0);
  {
    std::vector<double> all = {beyond};
    all.reserve(durations.size() + 3 * request.rules.size() + 1);
    const auto add = [&](double time) {
      if (time < beyond) all.push_back(time);
    };
    std::ranges::for_each(durations, add);
    for (const Rule& rule : request.rules) {
      for (const auto time : {rule.earliest, rule.latest, rule.service}) add(time.value_or(0));
    }
    time_scale_ = CostScale(all, 4 + stop_count_ / 16.0);
  }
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
    for (Visit to = 0; to < visit_count_; ++to) {
      const bool exists = cost(from, to) != missing_;
      times_.push_back(service +
                       (exists ? units(Entry(durations, table.stop_of.size(), from, to)) : 0));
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

Cost Agenda::CostOfTurning(Visit visit) const {
  Cost most = 0;
  for (Visit to = 0; to < visit_count_; ++to) {
    const Cost own = cost(visit, to), turned = cost(mate(visit), to);
    if (own > turned) most = std::max(most, own == missing_ ? missing_ : own - turned);
  }
  return most;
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
