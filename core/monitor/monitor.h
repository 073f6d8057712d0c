// What every search shares: the stop rules, the best tour so far and the best bound.
//
// A search offers tours and bounds, counts its iterations, and asks ShouldStop() often:
//
//   while (!monitor.ShouldStop()) {
//     ...
//     monitor.CountIterations(1);
//     if (cost < monitor.best_cost()) monitor.OfferTour(order, cost);
//   }
//
// Only Interrupted() may be called from other threads than the solve's own.

#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stop_token>
#include <utility>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/groups.h"
#include "core/model/solution.h"

namespace arctour {

using Clock = std::chrono::steady_clock;

// The caller's options, in the search's own units. The iteration limit and the stall limit wait
// for a first tour.
struct StopRules {
  Clock::time_point start = Clock::now();
  std::optional<Seconds> time_limit;
  std::optional<std::uint64_t> iteration_limit;
  std::optional<Seconds> stall_limit;
  std::optional<Cost> target_cost;
  std::optional<double> target_gap;
  bool until_settled = false;
  std::stop_token cancel;
};

class Monitor {
 public:
  // Any may be empty. They read what they need from the monitor.
  struct Listeners {
    std::function<void(const Monitor&)> on_tour;      // Coalesced, but for the first.
    std::function<void(const Monitor&)> on_progress;  // A better bound, or a tick.
    std::function<void(Monitor&)> on_each_tour;       // Never coalesced; it may end the solve.
    std::function<void(Monitor&)> on_each_bound;      // Likewise.
  };

  explicit Monitor(StopRules rules, Listeners listeners = {});
  // For a search within the solve of `whole`, on a smaller graph. It stops when `whole` does and
  // counts its iterations there, but keeps its tours and bounds to itself...
  Monitor(Monitor* whole, Listeners listeners) : whole_(whole), listeners_(std::move(listeners)) {}
  // ...unless its nodes are `groups` of the whole's nodes. Both must outlive this. If its best tour
  // has a discount, it stops alone when that is proven or settled.
  Monitor(Monitor* whole, const Groups* groups) : whole_(whole), groups_(groups) {
    whole->RaiseBound(groups->extra_cost);
  }

  // Whether a stop rule holds; once true, always true, but for a pause. It reads the clock (some 30
  // ns), and passes on news that was held back.
  bool ShouldStop();
  // Whether the clock or a cancel ends the solve. Safe on any thread.
  bool Interrupted() const;
  // Ends the solve, unless it has ended already.
  void Stop(StopReason reason);
  // Tells that more search is unlikely to pay, which ends the solve if the caller asked for that.
  void Settle();
  // Makes a search return after `count` more iterations, though the solve goes on after Resume().
  void PauseAfter(std::uint64_t count) { pause_at_ = iterations_ + count; }
  void Resume() { pause_at_.reset(); }

  void CountIterations(std::uint64_t count);
  // Keeps a copy of the tour if it is strictly cheaper than the best.
  void OfferTour(std::span<const Node> order, Cost cost);
  // Promises that no tour costs less than `bound`.
  void RaiseBound(Cost bound);

  bool has_tour() const { return !best_tour_.empty(); }
  const std::vector<Node>& best_tour() const { return best_tour_; }
  Cost best_cost() const { return best_cost_; }        // kInfiniteCost with no tour.
  Seconds best_found_at() const { return found_at_; }  // Since the start.
  Cost bound() const { return bound_; }
  // If the best tour of the groups has a discount, the whole's nodes in the street that gave it.
  std::vector<Node> DiscountedStreet() const;
  std::uint64_t iterations() const { return iterations_; }
  // How many more the iteration limit allows; the largest number if there is none.
  std::uint64_t iterations_left() const;
  StopReason stop_reason() const { return stop_reason_; }
  Seconds elapsed() const { return Clock::now() - rules_.start; }

 private:
  StopReason RuleThatHolds(Seconds now) const;
  void PassOnNews(Seconds now);

  Monitor* whole_ = nullptr;
  const Groups* groups_ = nullptr;
  StopRules rules_;
  Listeners listeners_;
  std::vector<Node> best_tour_;
  Cost best_cost_ = kInfiniteCost;
  Cost bound_ = 0, discount_ = 0;
  std::uint64_t iterations_ = 0;
  std::optional<std::uint64_t> pause_at_;  // In iterations.
  StopReason stop_reason_ = StopReason::kNone;
  Seconds found_at_{0};
  bool tour_is_news_ = false, bound_is_news_ = false;
  Seconds next_tour_news_{0};  // No tour is passed on before this.
  Seconds last_progress_{0};
};

}  // namespace arctour
