#include "core/monitor/monitor.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace arctour {
namespace {

// After passing a tour on, the monitor waits this many times as long as that took, so that
// listeners cost the search about 1%...
constexpr double kQuietFactor = 100;
// ...and within these limits, which trade fresh news against a flood of it.
constexpr Seconds kShortestQuiet{0.005}, kLongestQuiet{2};
// Early tours differ most, so a wait is never more than this share of the solve so far.
constexpr double kQuietShare = 0.5;
constexpr Seconds kBoundInterval{0.05}, kTickInterval{0.5};
// A discount of one part in this many is not worth a new search, short of a proof.
constexpr Cost kTrifle = 10'000;

}  // namespace

Monitor::Monitor(StopRules rules, Listeners listeners)
    : rules_(std::move(rules)), listeners_(std::move(listeners)) {}

bool Monitor::ShouldStop() {
  if (stop_reason_ != StopReason::kNone) return true;
  if (whole_ != nullptr) {
    if (whole_->ShouldStop() || (discount_ > 0 && bound_ >= best_cost_)) return true;
  } else {
    const Seconds now = elapsed();
    stop_reason_ = RuleThatHolds(now);
    if (stop_reason_ != StopReason::kNone) return true;
    PassOnNews(now);
  }
  return pause_at_ && iterations_ >= *pause_at_;
}

bool Monitor::Interrupted() const {
  if (whole_ != nullptr) return whole_->Interrupted();
  return rules_.cancel.stop_requested() || (rules_.time_limit && elapsed() >= *rules_.time_limit);
}

void Monitor::Stop(StopReason reason) {
  if (stop_reason_ == StopReason::kNone) stop_reason_ = reason;
}

void Monitor::Settle() {
  if (discount_ > best_cost_ / kTrifle) return Stop(StopReason::kSettled);
  if (whole_ != nullptr) whole_->Settle();
  if (rules_.until_settled && !ShouldStop()) Stop(StopReason::kSettled);
}

void Monitor::CountIterations(std::uint64_t count) {
  iterations_ += count;
  if (whole_ != nullptr) whole_->CountIterations(count);
}

void Monitor::OfferTour(std::span<const Node> order, Cost cost) {
  if (cost >= best_cost_) return;
  best_tour_.assign(order.begin(), order.end());
  best_cost_ = cost;
  if (groups_ != nullptr) {
    const std::vector<Node> tour = groups_->Expand(order);
    discount_ = groups_->FrontageOf(groups_->Last(order)).discount;
    whole_->OfferTour(
        tour, groups_->cost_of ? groups_->cost_of(tour) : cost + groups_->extra_cost + discount_);
  }
  found_at_ = elapsed();
  tour_is_news_ = true;
  if (listeners_.on_each_tour) listeners_.on_each_tour(*this);
  PassOnNews(found_at_);
}

void Monitor::RaiseBound(Cost bound) {
  if (bound <= bound_) return;
  bound_ = bound;
  bound_is_news_ = true;
  if (groups_ != nullptr) whole_->RaiseBound(bound + groups_->extra_cost);
  if (listeners_.on_each_bound) listeners_.on_each_bound(*this);
}

std::vector<Node> Monitor::DiscountedStreet() const {
  if (discount_ == 0) return {};
  const Node last = groups_->Last(best_tour_);
  std::vector<Node> street = groups_->members[last];
  const std::vector<Node>& rest = groups_->members[groups_->frontages[last].partner];
  street.insert(street.end(), rest.begin(), rest.end());
  return street;
}

std::uint64_t Monitor::iterations_left() const {
  if (whole_ != nullptr) return whole_->iterations_left();
  if (!rules_.iteration_limit) return std::numeric_limits<std::uint64_t>::max();
  return *rules_.iteration_limit - std::min(iterations_, *rules_.iteration_limit);
}

// Rules that repeat come before those that rest on a clock.
StopReason Monitor::RuleThatHolds(Seconds now) const {
  if (has_tour()) {
    if (bound_ >= best_cost_) return StopReason::kProven;
    if (rules_.target_cost && best_cost_ <= *rules_.target_cost) return StopReason::kTargetCost;
    if (rules_.target_gap && static_cast<double>(best_cost_ - bound_) <=
                                 *rules_.target_gap * static_cast<double>(best_cost_)) {
      return StopReason::kTargetGap;
    }
    if (iterations_left() == 0) return StopReason::kIterationLimit;
    if (rules_.stall_limit && now - found_at_ >= *rules_.stall_limit) return StopReason::kStalled;
  }
  if (rules_.cancel.stop_requested()) return StopReason::kCancelled;
  if (rules_.time_limit && now >= *rules_.time_limit) return StopReason::kTimeLimit;
  return StopReason::kNone;
}

void Monitor::PassOnNews(Seconds now) {
  if (tour_is_news_ && now >= next_tour_news_) {
    tour_is_news_ = false;
    if (listeners_.on_tour) listeners_.on_tour(*this);
    const Seconds done = elapsed();
    const Seconds quiet = std::min((done - now) * kQuietFactor, done * kQuietShare);
    next_tour_news_ = done + std::clamp(quiet, kShortestQuiet, kLongestQuiet);
  }
  if (now - last_progress_ >= (bound_is_news_ ? kBoundInterval : kTickInterval)) {
    bound_is_news_ = false;
    last_progress_ = now;
    if (listeners_.on_progress) listeners_.on_progress(*this);
  }
}

}  // namespace arctour
