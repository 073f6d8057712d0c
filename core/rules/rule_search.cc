#include "core/rules/rule_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/rules/beam.h"
#include "core/rules/deductions.h"
#include "core/rules/excesses.h"
#include "core/rules/free_tours.h"
#include "core/rules/plan_pool.h"
#include "core/rules/schedule.h"
#include "core/rules/tabu_walk.h"

namespace arctour::rules {
namespace {

// Budgets are in iterations of the tabu search, mostly for each stop, so that a seed repeats.

// The first round's; each round has twice the last one's.
constexpr std::uint64_t kFirstRound = 2;
// The pool comes into play in the first round of this many, with so many plans, and grows with the
// root of the round's length.
constexpr std::uint64_t kFirstPoolRound = 8;
constexpr double kFirstPlans = 4;
constexpr std::size_t kMostPlans = 100;
// After the pool, the best plan alone is walked for one part in this many of the round's length.
constexpr std::uint64_t kFinishingShare = 4;
// A new plan for the pool gets so many for each stop, and a child so many in all.
constexpr double kNewPlanIterations = 0.5;
constexpr std::uint64_t kChildIterations = 10;
// The bounds take about an iteration's time for so many legs. They wait until the search has had as
// much.
constexpr std::uint64_t kLegsPerIteration = 100;
// The beam may try so many legs for each iteration: a quarter of the time, or most of it while it
// may be all that can help.
constexpr std::uint64_t kBeamWork = 1500;
constexpr std::uint64_t kUrgentBeamWork = 8000;
// How much it prefers beginnings that are sooner, likewise.
constexpr double kHaste = 0.1, kUrgentHaste = 1;
constexpr std::size_t kFirstWidth = 64;
constexpr Arc kMostBeamLegs = 400'000;
// The assignment's prices guide the moves if its bound is at least this share of the cost.
constexpr double kTellingBound = 0.6;
// The search has settled when so many iterations a stop have not gained this share. With no route,
// it tries for longer.
constexpr std::uint64_t kSettlingIterations = 40;
constexpr std::uint64_t kHopelessIterations = 400;
constexpr double kSettledGain = 0.001;

class RuleSearch {
 public:
  RuleSearch(const Agenda& agenda, const EngineTask& task, Monitor& monitor, OfferOrder offer)
      : agenda_(agenda),
        task_(task),
        monitor_(monitor),
        offer_(offer),
        stop_{monitor},
        random_(task.seed),
        reach_(agenda),
        deductions_(agenda, reach_, stop_),
        neighbours_(deductions_.legs(), std::vector<Cost>(agenda.visit_count())),
        walk_(agenda, neighbours_, task.parts, random_, monitor),
        best_(agenda, {}) {}

  Outcome Run(std::span<const Stop> warm_start, const FindOrders& free_orders) {
    Begin(warm_start, free_orders);
    for (std::uint64_t length = kFirstRound; !Done(); length *= 2) {
      const std::uint64_t iterations = length * agenda_.stop_count();
      if (length >= kFirstPoolRound && task_.parts.elite_pool) {
        Breed(std::min<std::size_t>(kFirstPlans * std::sqrt(length / kFirstPoolRound), kMostPlans),
              iterations);
        Walk(best_, iterations / kFinishingShare);
      } else {
        Walk(best_, iterations);
      }
      if (!best_.obeys() && !Done()) conflict_ = FindConflict(best_, reach_, stop_);
      if (!excesses_ && walked_ >= deductions_.legs().arc_count() / kLegsPerIteration) Bound();
      if (excesses_) PriceNeighbours();
      if (beam_) Sweep(iterations);
    }
    if (best_.obeys()) return {};
    std::vector<Stop> misfits = Misfits(best_);
    if (exhausted_ && !conflict_) conflict_ = {Conflict::Cause::kExhausted, misfits};
    return {std::move(conflict_), std::move(misfits)};
  }

 private:
  struct MonitorCheck {
    Monitor& monitor;
    bool operator()() const { return monitor.ShouldStop(); }
  };

  bool Done() const { return conflict_ || exhausted_ || stop_(); }

  void Begin(std::span<const Stop> warm_start, const FindOrders& free_orders) {
    if (warm_start.empty()) {
      best_ = walk_.BuildByTime(deductions_);
      Keep(best_);
    } else {
      best_ = Plan(agenda_, BestSchedule(agenda_, warm_start).visits);
    }
    if (!agenda_.has_few_windows() || Done()) return;
    if (NeedsTheEngine()) return Bound();
    if (free_orders) MendFreeOrders(free_orders);
  }

  // The first order comes at once, and the others from the engine. Windows that bind leave little
  // of any, so a short walk does not wait for those. The last gets one too, or it could
  // hardly beat the plan that has had one.
  void MendFreeOrders(const FindOrders& free_orders) {
    const std::uint64_t short_walk = kNewPlanIterations * agenda_.stop_count();
    bool obeyed = false;
    std::optional<Plan> last;
    free_orders([&](std::span<const Stop> order) {
      obeyed = KeepIfObeyed(order);
      Keep(last.emplace(walk_.Mend(order, Plan(agenda_, {}))));
      if (walked_ == 0 && !obeyed) Walk(best_, short_walk);
    });
    if (last && !obeyed) Walk(*last, short_walk);
    // Rules that the last order obeys by chance may well not bind at all.
    if (obeyed && best_.last() > agenda_.stop_count()) Bound();
  }

  // Where most legs are missing, the hard part is to find tours at all, which the engine does best.
  bool NeedsTheEngine() const {
    return !agenda_.is_dense() && !agenda_.has_skips() && agenda_.has_few_windows();
  }

  Plan Walk(const Plan& from, std::uint64_t iterations) {
    Keep(from);
    Plan plan = walk_.Run(from, iterations, [&](const Plan& better) {
      Keep(better);
      return true;
    });
    walked_ += iterations;
    if (best_.obeys() &&
        static_cast<double>(best_.cost()) < (1 - kSettledGain) * static_cast<double>(last_gain_)) {
      last_gain_ = best_.cost();
      gained_at_ = walked_;
    }
    if (walked_ - gained_at_ >=
        (best_.obeys() ? kSettlingIterations : kHopelessIterations) * agenda_.stop_count()) {
      monitor_.Settle();
    }
    return plan;
  }

  // A pool that gained nothing in its last round has become all alike, and starts afresh. It then
  // meets the best plan only halfway through, so that it can first find a way of its own.
  void Breed(std::size_t size, std::uint64_t iterations) {
    const bool stale = best_.cost() == bred_from_;
    bred_from_ = best_.cost();
    const std::uint64_t start = walked_;
    stale ? void(pool_ = {}) : pool_.Offer(best_);
    while (pool_.size() < size && !Done()) {
      pool_.Add(Walk(walk_.BuildAtRandom(Descent::Skip::kNever),
                     kNewPlanIterations * agenda_.stop_count()));
    }
    for (const std::uint64_t end : {start + iterations / 2, start + iterations}) {
      while (walked_ < end && !Done()) {
        const PlanPool::Child child = pool_.Cross(random_);
        pool_.Offer(Walk(walk_.Mend(child.order, child.like), kChildIterations));
      }
      pool_.Offer(best_);
    }
  }

  void Bound() {
    if (Done()) return;
    if (!agenda_.has_skips()) SearchFreeTours();
    if (Done()) return;
    excesses_ = Assign(agenda_, deductions_.legs(), stop_);
    exhausted_ = !excesses_ && !stop_();
    if (!excesses_) return;
    monitor_.RaiseBound(excesses_->BoundAbove(0));
    if (agenda_.has_skips()) SearchFreeTours();
    if (deductions_.legs().arc_count() <= kMostBeamLegs && task_.parts.beam) {
      beam_.emplace(agenda_, deductions_, *excesses_);
    }
  }

  void PriceNeighbours() {
    const auto bound = static_cast<double>(excesses_->BoundAbove(0));
    if (priced_ || bound < kTellingBound * static_cast<double>(best_.cost())) return;
    neighbours_ = Neighbours(deductions_.legs(), excesses_->head_prices);
    priced_ = true;
  }

  // The engine gets one round. If its best tour obeys the rules, it goes on for as long as that
  // holds.
  void SearchFreeTours() {
    const Cost least_with_a_skip =
        agenda_.has_skips() ? excesses_->BoundAbove(std::ranges::min(excesses_->of_skips))
                            : kInfiniteCost;
    FreeTours tours(deductions_.legs(), best_);
    if (!(tours.has_tour() || NeedsTheEngine()) || Done()) return;
    const auto on_bound = [&](Cost bound) {
      monitor_.RaiseBound(std::min(bound, least_with_a_skip));
    };
    bool first_round = true, obeyed = false;
    const auto on_order = [&](std::span<const Stop> order, std::span<const Visit> /*visits*/,
                              Cost cost) {
      obeyed = KeepIfObeyed(order);
      return first_round || obeyed || cost >= monitor_.best_cost();
    };
    EngineTask task = task_;
    task.last_pool = kFirstPool;
    tours.Search(task, monitor_, on_order, on_bound);
    first_round = false;
    if (!tours.has_tour() || Done()) return;
    if (NeedsTheEngine() && tours.best_cost() < monitor_.best_cost()) {
      Walk(walk_.Mend(tours.BestOrder(), Plan(agenda_, {})), kFirstRound * agenda_.stop_count());
    }
    if ((obeyed || tours.best_cost() >= monitor_.best_cost()) &&
        tours.best_cost() <= least_with_a_skip) {
      tours.Search(task_, monitor_, on_order, on_bound);
    }
  }

  // Runs ever wider beams, for as long as their work keeps in step with the tabu search's.
  void Sweep(std::uint64_t iterations) {
    beam_credit_ += iterations * (best_.obeys() && !beam_gains_ ? kBeamWork : kUrgentBeamWork);
    for (; beam_credit_ >= last_beam_work_ && width_ <= beam_->widest() && !Done(); width_ *= 2) {
      const double haste =
          agenda_.timed() ? (best_.obeys() ? kHaste : kUrgentHaste) * walk_.cost_of_time() : 0;
      const std::optional<Beam::Result> result =
          beam_->Search(width_, haste, monitor_.best_cost(), stop_);
      if (!result) return;
      beam_credit_ -= std::min(beam_credit_, result->work);
      last_beam_work_ = 2 * result->work;
      beam_gains_ = !result->visits.empty();
      if (beam_gains_) Keep(Plan(agenda_, result->visits));
      exhausted_ = result->bound == kInfiniteCost;
      if (!exhausted_) monitor_.RaiseBound(result->bound);
    }
  }

  bool KeepIfObeyed(std::span<const Stop> order) {
    const Schedule schedule = BestSchedule(agenda_, order);
    if (schedule.fault != Schedule::Fault::kNone) return false;
    Keep(Plan(agenda_, schedule.visits));
    return true;
  }

  void Keep(const Plan& plan) {
    if (plan.last() > 1 && (best_.last() == 1 || plan.IsBetterThan(best_))) best_ = plan;
    if (!best_.obeys() || best_.cost() >= monitor_.best_cost()) return;
    const std::vector<Stop> order = best_.Order();
    if (agenda_.has_headings()) best_ = Plan(agenda_, BestSchedule(agenda_, order).visits);
    offer_(order, best_.cost());
  }

  const Agenda& agenda_;
  const EngineTask& task_;
  Monitor& monitor_;
  OfferOrder offer_;
  MonitorCheck stop_;
  Random random_;
  Reach reach_;
  const Deductions deductions_;
  Neighbours neighbours_;
  TabuWalk walk_;
  PlanPool pool_;
  Cost bred_from_ = kInfiniteCost;  // The best cost when its last round began.
  Plan best_;  // The monitor's route, or until there is one the closest to a route.
  std::uint64_t walked_ = 0, gained_at_ = 0;  // In iterations.
  Cost last_gain_ = kInfiniteCost;            // The cost at `gained_at_`.

  std::optional<Excesses> excesses_;
  bool priced_ = false;  // Whether `neighbours_` has their prices.
  std::optional<Beam> beam_;
  std::size_t width_ = kFirstWidth;
  std::uint64_t beam_credit_ = 0, last_beam_work_ = 0;
  bool beam_gains_ = false;  // Whether the last beam found a better route.

  std::optional<Conflict> conflict_;
  bool exhausted_ = false;  // Whether it is proven that no route exists.
};

}  // namespace

Outcome SearchUnderRules(const Agenda& agenda, std::span<const Stop> warm_start,
                         const EngineTask& task, Monitor& monitor, OfferOrder offer,
                         const FindOrders& free_orders) {
  return RuleSearch(agenda, task, monitor, offer).Run(warm_start, free_orders);
}

}  // namespace arctour::rules
